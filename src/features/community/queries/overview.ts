// The first screen of a run's results. It reads only the rows that it lists, however many there are.
import type { StoredRun } from '../../../store/run.js';
import { type CommunityHead, countCommunities, listCommunities } from './communities.js';
import { type ListedTheme, listThemes } from './themes.js';

export interface Overview {
  /** The best few communities of kind `topic`, and of kind `copied`. */
  best: CommunityHead[];
  bestCopied: CommunityHead[];
  /** The largest of the top themes. */
  bestThemes: ListedTheme[];
  /** How many there are of each, less the communities that a curator marked out. */
  totals: { topics: number; copied: number; themes: number };
}

const COPIED = 3;

export function overviewOf(run: StoredRun, { communities = 10, themes = 20 } = {}): Overview {
  if (!run.has('expand'))
    return { best: [], bestCopied: [], bestThemes: [], totals: { topics: 0, copied: 0, themes: 0 } };
  const top = listThemes(run, undefined, { limit: themes });
  return {
    best: listCommunities(run, { kind: 'topic', limit: communities }),
    bestCopied: listCommunities(run, { kind: 'copied', limit: Math.min(COPIED, communities) }),
    bestThemes: top.rows,
    totals: { topics: countCommunities(run, 'topic'), copied: countCommunities(run, 'copied'), themes: top.total },
  };
}
