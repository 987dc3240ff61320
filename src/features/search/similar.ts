// similar: the authorities around the pages that link to a given one (Kleinberg 1998, section 4).

import { type Options, resolveSettings } from '../../core/settings.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import type { LinkSource, Relevance } from '../rank/index.js';
import { BaseSetBuilder, insideSiteWeight, similarSettings, Topic, type TopicRanking } from '../rank/index.js';

export interface SimilarResult extends TopicRanking {
  /** The page asked about, as the snapshot spells it. It is left out of the lists. */
  url: string;
}

/**
 * A root page has relevance 1. Any other page p has (root pages that cite p - 1) / sqrt(in-degree of p), divided by
 * the largest such value: nearly the cosine between the root set and the pages that cite p.
 */
function relevanceByCoCitation(snapshot: Snapshot, links: LinkSource, root: number[], subject: number): Relevance {
  const cosines = new Map<number, number>();
  for (const page of root) for (const cited of links.cited(page)) cosines.set(cited, (cosines.get(cited) ?? 0) + 1);
  let best = 0;
  for (const [page, citations] of cosines) {
    // One shared link is chance.
    const cosine = citations === 1 ? 0 : (citations - 1) / Math.sqrt(snapshot.inRows.degree(page));
    cosines.set(page, cosine);
    if (page !== subject) best = Math.max(best, cosine);
  }
  const isRoot = new Set(root);
  return (page) => (isRoot.has(page) ? 1 : Math.min(1, (cosines.get(page) ?? 0) / (best || 1)));
}

export async function similar(
  run: StoredRun,
  url: string,
  options: Options<typeof similarSettings> = {},
): Promise<SimilarResult> {
  const settings = resolveSettings(similarSettings, options);
  const snapshot = run.view(Snapshot);
  const topic = new Topic(run, settings);
  const subject = snapshot.page(url);
  const citing = (ownSite: boolean) => {
    const rules = { maxCiting: settings.rootSize, maxCited: 0, maxCoCiting: 0, ownSite };
    const pages = new BaseSetBuilder(topic.links).build({ root: [subject] }, rules);
    return [...pages].filter((page) => page !== subject && !topic.isStopped(page));
  };
  const preferred = citing(insideSiteWeight(settings) > 0);
  const root = preferred.length > 0 ? preferred : citing(true);
  const ranking = await topic.rank({
    root,
    subject,
    relevance: relevanceByCoCitation(snapshot, topic.links, root, subject),
  });
  const shown = snapshot.url(subject);
  if (root.length === 0) ranking.notes.unshift(`No page links to ${shown}, so none can be found that is like it`);
  else if (ranking.authorities.length === 0 && ranking.links > 0)
    ranking.notes.push(`The pages that link to ${shown} cite nothing else that counts`);
  return { url: shown, ...ranking };
}
