// known-for: the topics on which a page has a reputation, and the pages that have one on a topic
// (Rafiei and Mendelzon 2000). Reputation is always that of the graph as loaded.

import { type Options, resolveSettings, type Settings } from '../../core/settings.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import {
  type Convergence,
  EXACT,
  ending,
  type HubsAndAuthorities,
  type InfluenceRules,
  influenceOn,
  knownForSettings,
  listPages,
  oneLevelWalk,
  type RankedPage,
  reputedSettings,
  twoLevelWalk,
  wholeGraph,
  withGraphSource,
} from '../rank/index.js';
import type { IndexControl } from '../text-index/index.js';
import { pagesWithTerm, textIndexOf } from '../text-index/index.js';
import { type KnownTopic, topicsOf } from './known-topics.js';

export interface KnownFor {
  url: string;
  title: string;
  model: Settings<typeof knownForSettings>['model'];
  /** In the two-level model, what the page is an authority on. */
  topics: KnownTopic[];
  /** In the two-level model, what it is a hub for. */
  hubTopics?: KnownTopic[];
  /** False if the page has more neighbours than were read, so that the reputations are too low. */
  complete: boolean;
  notes: string[];
}

/** `pages` in the one-level model; in the two-level model `hubs` and `authorities`, which sum to 1 together. */
export type Reputed = Convergence & { term: string; matched: number; notes: string[] } & (
    | { model: 'one-level'; pages: RankedPage[] }
    | ({ model: 'two-level' } & HubsAndAuthorities)
  );

/** Pages that are not read still pass reputation on, so a level keeps this many for each that may be read. */
const WIDTH_PER_PAGE = 5;
/** The local approximation, which reads only the page's neighbourhood. */
export async function knownFor(
  run: StoredRun,
  url: string,
  options: Options<typeof knownForSettings> = {},
  control: IndexControl = {},
): Promise<KnownFor> {
  const settings = resolveSettings(knownForSettings, options);
  const { model, damping, depth, maxPages } = settings;
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(url);
  const index = await textIndexOf(run, control);
  let complete = true;
  const reputation = (kind: InfluenceRules['kind']) => {
    const influence = influenceOn(page, snapshot, { kind, damping, depth, width: WIDTH_PER_PAGE * maxPages });
    complete &&= influence.complete && influence.weights.pages.size <= maxPages;
    return topicsOf(snapshot, index, influence.weights.top(maxPages), settings);
  };
  const lists =
    model === 'one-level'
      ? { topics: reputation('one-level') }
      : { topics: reputation('authority'), hubTopics: reputation('hub') };
  const shown = snapshot.url(page);
  const notes: string[] = [];
  if (lists.topics.length === 0) notes.push(`Neither ${shown} nor the pages that lead to it have any telling words`);
  else if (snapshot.inRows.degree(page) === 0) notes.push(`No page links to ${shown}, so these are its own words`);
  return { url: shown, title: snapshot.title(page), model, ...lists, complete, notes };
}

/** The exact walk over the whole graph for one word or phrase. */
export async function reputedFor(
  run: StoredRun,
  term: string,
  options: Options<typeof reputedSettings> = {},
  control: IndexControl = {},
): Promise<Reputed> {
  const settings = resolveSettings(reputedSettings, options);
  const { model, top } = settings;
  const snapshot = run.view(Snapshot);
  const { marks, count: matched, notes } = await pagesWithTerm(run, term, control);
  if (matched === 0) {
    const empty = model === 'one-level' ? { model, pages: [] } : { model, hubs: [], authorities: [] };
    return { term, matched, ...empty, ...EXACT, notes };
  }
  return withGraphSource(run, { name: 'known-for', keepsMarked: true }, control, async (source) => {
    const graph = await wholeGraph(source);
    const walk = { ...settings, jumps: marks };
    const list = (scores: Float64Array) => listPages(snapshot, { scores }, top);
    if (model === 'one-level') {
      const result = await oneLevelWalk(graph, walk);
      return { term, matched, model, pages: list(result.scores), ...ending([result]) };
    }
    const result = await twoLevelWalk(graph, walk);
    return {
      term,
      matched,
      model,
      hubs: list(result.hubs),
      authorities: list(result.authorities),
      ...ending([result]),
    };
  });
}
