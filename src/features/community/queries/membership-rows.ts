// Every page's communities and themes, as one long table in the order of the pages.
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { curatedThemes } from './curated-themes.js';
import { type MemberRole, type PageRole, PageRoles } from './roles.js';

export interface MembershipRow {
  url: string;
  /** 0 for a community, and 1 to 5 for a theme. */
  level: number;
  /** The id of the community or the theme. */
  group: number;
  /** `member` in a theme. A page that is both a hub and an authority has the role in which it scores higher. */
  role: MemberRole | 'member';
  score: number;
}

/** Of two roles in one community, which are neighbours in the list, the one with the higher score. */
const isMainRole = ({ community, score }: PageRole, k: number, roles: PageRole[]) =>
  !(roles[k - 1]?.community === community && roles[k - 1].score > score) &&
  !(roles[k + 1]?.community === community && roles[k + 1].score >= score);

/** A run without themes has level 0 alone, and no affiliates. */
export function* membershipRows(run: StoredRun, { includeOut = false } = {}): Generator<MembershipRow> {
  const [snapshot, roles, themes] = [run.view(Snapshot), new PageRoles(run, includeOut), curatedThemes(run)];
  for (let page = 0; page < snapshot.pages; page++) {
    const inCommunities = roles.of(page).filter(isMainRole);
    const inThemes = themes?.ofPage(page) ?? [];
    if (inCommunities.length + inThemes.length === 0) continue;
    const url = snapshot.url(page);
    for (const { community, role, score } of inCommunities) yield { url, level: 0, group: community + 1, role, score };
    for (const { level, theme, score } of inThemes) yield { url, level, group: theme + 1, role: 'member', score };
  }
}
