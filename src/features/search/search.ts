// search: the hubs and authorities on a topic that is given by words, by example pages, or by both.
import { WebtrawlError } from '../../core/errors.js';
import { type Options, resolveSettings } from '../../core/settings.js';
import { topIndices } from '../../core/top.js';
import type { StoredRun } from '../../store/run.js';
import { type Matches, matchQuery } from '../../text/bm25.js';
import { type Clause, parseQuery } from '../../text/query.js';
import { isStopWord } from '../../text/stop-words.js';
import { hashOfTerm } from '../../text/tokens.js';
import { Snapshot } from '../load/index.js';
import type { QueryWords } from '../rank/index.js';
import { listPages, type RankedPage, searchSettings, Topic, type TopicRanking } from '../rank/index.js';
import type { IndexControl } from '../text-index/index.js';
import { textIndexOf } from '../text-index/index.js';

export interface SearchResult extends TopicRanking {
  query: string;
  /** How many pages match the query. */
  matched: number;
  /** The best pages of the root set by their text alone, with BM25 scores. */
  matches: RankedPage[];
}

/** With this many root pages that have more of the query's words, those with fewer would only blur the topic. */
const ENOUGH_ROOTS = 30;

/** The best matches: first those with the most clauses, and among them by score. */
function rootSet({ pages, scores, clauses }: Matches, size: number, isStopped: (page: number) => boolean): number[] {
  const order = new Float64Array(pages.length);
  for (let k = 0; k < pages.length; k++) order[k] = clauses[pages[k]] + scores[pages[k]] / (1 + scores[pages[k]]);
  let root: number[] = [];
  for (let asked = size; root.length < size; asked *= 4) {
    root = topIndices(order, asked)
      .map((k) => pages[k])
      .filter((page) => !isStopped(page));
    if (asked >= pages.length) break;
  }
  const fewest = root.length > ENOUGH_ROOTS ? clauses[root[ENOUGH_ROOTS - 1]] : 0;
  return root.slice(0, size).filter((page) => clauses[page] >= fewest);
}

function wordsOf(clauses: Clause[], { inText }: Matches): QueryWords {
  const terms = clauses.flatMap(({ phrase, need }) => (need === 'not' ? [] : phrase.map(({ term }) => term)));
  return {
    hashes: new Set(terms.filter((term) => !isStopWord(term)).map(hashOfTerm)),
    mayOccurIn: (page) => inText[page] === 1,
  };
}

/** The query may be empty if there are examples. One that matches nothing gives empty lists and a note. */
export async function search(
  run: StoredRun,
  query: string,
  options: Options<typeof searchSettings> = {},
  control: IndexControl = {},
): Promise<SearchResult> {
  const settings = resolveSettings(searchSettings, options);
  const snapshot = run.view(Snapshot);
  const topic = new Topic(run, settings);
  const clauses = parseQuery(query);
  if (!clauses.some(({ need }) => need !== 'not')) {
    if (topic.hasExamples) return { query, matched: 0, matches: [], ...(await topic.rank({ root: [] })) };
    throw new WebtrawlError(
      'usage',
      `the query ${JSON.stringify(query)} has no word to look for. Give one, or --example-hub or --example-authority`,
    );
  }
  const matches = matchQuery(await textIndexOf(run, control), clauses);
  control.signal?.throwIfAborted();
  const root = rootSet(matches, settings.rootSize, (page) => topic.isStopped(page));
  const words = settings.anchorWeights && !settings.raw ? wordsOf(clauses, matches) : undefined;
  const best = root.reduce((most, page) => Math.max(most, matches.scores[page]), 0);
  const relevance = (page: number) => (matches.scores[page] > 0 ? Math.min(1, matches.scores[page] / best) : 0);
  const ranking = await topic.rank({ root, words, relevance });
  if (root.length === 0) {
    const where = matches.pages.length > 0 ? ' outside the stop-sites' : '';
    ranking.notes.unshift(`No page${where} matches ${query.trim()}. Try fewer or other words`);
  }
  const byText = { pages: Uint32Array.from(root), scores: Float64Array.from(root, (page) => matches.scores[page]) };
  return { query, matched: matches.pages.length, matches: listPages(snapshot, byText, settings.top), ...ranking };
}
