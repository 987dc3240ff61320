// The hubs and authorities of a node that is described by a query or by example pages.

import { resolveSettings } from '../../core/settings.js';
import { topIndices } from '../../core/top.js';
import type { StoredRun } from '../../store/run.js';
import { matchQuery, type Searchable } from '../../text/bm25.js';
import { type Clause, parseQuery } from '../../text/query.js';
import { hashOfTerm } from '../../text/tokens.js';
import { Snapshot } from '../load/index.js';
import type { RankedPage } from '../rank/index.js';
import { similarSettings, Topic } from '../rank/index.js';
import type { IndexControl } from '../text-index/index.js';
import { textIndexOf } from '../text-index/index.js';
import type { Scored } from './standing.js';
import { contextOf, type PlacedNode, withSingulars } from './taxonomy.js';

export interface Description {
  readonly query: string | undefined;
  readonly exampleHub: string[];
  readonly exampleAuthority: string[];
  readonly stopSite: string[];
}

export interface Described {
  readonly authorities: Scored[];
  readonly hubs: Scored[];
  /** The pages that match at least half of the query, and the root set, best first. */
  readonly matches: Uint32Array;
  readonly root: Scored[];
  readonly notes: string[];
}

/** A page with all that the nodes above ask for counts this many times more. */
const CONTEXT_WEIGHT = 2;
/** As in `search`: once this many pages have more of the query's words, those with fewer only blur the topic. */
const ENOUGH_ROOTS = 30;
/** Ranked pages to choose from; rejections and the limit for each site use some up. */
const CANDIDATES = 400;
/** Without a query, this many of the examples' best hubs are the root set, and so bring in what else they cite. */
const EXAMPLE_ROOTS = 20;
/** A page that scores under this share of the best is in the base set by accident. */
const FAINT = 0.01;

const isExclusion = ({ need }: Clause) => need === 'not';

/** A page must match the node's own query. The words above it say which of those pages are meant; exclusions hold. */
function matchInContext(index: Searchable, query: string, context: string[]) {
  const [own, above] = [parseQuery(query), context.flatMap(parseQuery)];
  const matches = matchQuery(index, [...own, ...above.filter(isExclusion)]);
  const hints = above.filter((clause) => !isExclusion(clause)).map((clause): Clause => ({ ...clause, need: 'may' }));
  const { pages, scores, clauses } = matches;
  if (hints.length > 0) {
    const hinted = matchQuery(index, hints).scores;
    const most = pages.reduce((best, page) => Math.max(best, hinted[page]), 0);
    if (most > 0) for (const page of pages) scores[page] *= 1 + (CONTEXT_WEIGHT * hinted[page]) / most;
  }
  const leading = topIndices(clauses, ENOUGH_ROOTS);
  const fewest = leading.length === ENOUGH_ROOTS ? clauses[leading[ENOUGH_ROOTS - 1]] : 0;
  const terms = own.flatMap((clause) => (isExclusion(clause) ? [] : clause.phrase.map(({ term }) => hashOfTerm(term))));
  const words = { hashes: new Set(terms), mayOccurIn: (page: number) => matches.inText[page] === 1 };
  const half = own.filter((clause) => !isExclusion(clause)).length / 2;
  const having = (count: number) => pages.filter((page) => clauses[page] >= count);
  return { fullest: having(fewest), about: having(Math.min(fewest, half)), scores, words };
}

async function rankQuery(topic: Topic, index: Searchable, query: string, placed: PlacedNode) {
  const asWritten = matchInContext(index, query, contextOf(placed));
  const isRareName = placed.node.query === undefined && asWritten.fullest.length < ENOUGH_ROOTS;
  const { fullest, about, scores, words } = isRareName
    ? matchInContext(index, withSingulars(query), contextOf(placed))
    : asWritten;
  const open = fullest.filter((page) => !topic.isStopped(page));
  const openScores = Float32Array.from(open, (page) => scores[page]);
  const root = topIndices(openScores, similarSettings.rootSize.default).map((k) => open[k]);
  const relevance = (page: number) => Math.min(1, scores[page] / (scores[root[0]] ?? 1));
  const ranking = await topic.rank({ root, words, relevance });
  if (root.length === 0) ranking.notes.unshift(`No page matches ${query}. Try other words`);
  return { ranking, matches: about, root: root.map((page) => ({ page, score: scores[page] })) };
}

async function rankExamples(topic: Topic, snapshot: Snapshot) {
  const { hubs } = await topic.rank({ root: [] });
  const root = hubs.slice(0, EXAMPLE_ROOTS).map(({ url }) => snapshot.find(url));
  return { ranking: await topic.rank({ root }), matches: new Uint32Array(0), root: [] };
}

export async function rankDescribed(
  run: StoredRun,
  placed: PlacedNode,
  { query, ...examples }: Description,
  { method, top }: { method: 'hits' | 'salsa'; top: number },
  control: IndexControl,
): Promise<Described> {
  const snapshot = run.view(Snapshot);
  const topic = new Topic(run, resolveSettings(similarSettings, { ...examples, method, top: CANDIDATES + top }));
  const { ranking, matches, root } = query
    ? await rankQuery(topic, await textIndexOf(run, control), query, placed)
    : await rankExamples(topic, snapshot);
  const scored = (ranked: RankedPage[]) =>
    ranked
      .filter(({ score }) => score >= FAINT * ranked[0].score)
      .map(({ url, score }) => ({ page: snapshot.find(url), score }));
  return { authorities: scored(ranking.authorities), hubs: scored(ranking.hubs), matches, root, notes: ranking.notes };
}
