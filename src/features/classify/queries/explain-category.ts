// Says which words and which neighbours gave a page its category.

import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { categoryIn, entriesOf, isEmpty, shareIn } from '../beliefs.js';
import { type Neighbour, neighbourEffects, type WordEffect, wordEffects } from '../explain.js';
import { ADJACENT_REACH, ENOUGH_NEIGHBOURS, eachAdjacentPage, pageWeightOf } from '../links/weighted-graph.js';
import type { Model } from '../model.js';
import { fillBagWithAnchors, hasWords } from '../page-words.js';
import { upTo } from '../sparse.js';
import { Categories } from '../stored.js';
import { StoredModel } from '../stored-model.js';
import { TextScorer } from '../text/scorer.js';
import { isWithin } from '../tree.js';
import { categoryRow, rounded } from './categories.js';
import { curatedCategories } from './curated-categories.js';

export interface Likelihood {
  category: string;
  probability: number;
}

export interface NeighbourEffect {
  url: string;
  title: string;
  /** `in`: it links to the page. `out`: the page links to it. `cocited`: others link to both. `coupled`: both link to the same pages. */
  relation: 'in' | 'out' | 'cocited' | 'coupled' | 'site';
  category?: string;
  labelled: boolean;
  /** In log-odds; negative if it speaks against. */
  weight: number;
}

export interface CategoryExplanation {
  url: string;
  /** Absent if there is nothing to go by, or the guess is under --min-confidence. */
  category?: string;
  confidence?: number;
  also?: string[];
  decidedBy: 'curator' | 'label' | 'model' | 'nothing';
  /** The likeliest categories in the end, and by the page's words alone; before calibration. */
  candidates: Likelihood[];
  byWords: Likelihood[];
  /** Those that speak most for the category, or for the likeliest if it has none; then those most against. */
  words: WordEffect[];
  neighbours: NeighbourEffect[];
}

const SHOWN = { candidates: 3, for: 8, against: 3 };
/** Less than this, in log-odds, decides nothing. */
const LEAST_WEIGHT = 0.005;
/** Pages two links away are looked for through so many neighbours, and so many behind each. */
const SIBLINGS = 12;
const RELATIONS = {
  in: 'in',
  inSite: 'in',
  out: 'out',
  outSite: 'out',
  cocited: 'cocited',
  coupled: 'coupled',
  adjacent: 'site',
  spread: 'site',
} as const;

export function explainCategory(run: StoredRun, typed: string): CategoryExplanation {
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(typed);
  const categories = curatedCategories(run);
  const { model } = run.view(StoredModel);
  const belief = run.view(Categories).beliefIn(page);
  const answer = categoryRow(categories, snapshot.url(page), page) ?? { url: snapshot.url(page) };
  const unexplained = { ...answer, candidates: [], byWords: [], words: [], neighbours: [] };
  if (categories.corrected.has(page)) return { ...unexplained, decidedBy: 'curator' };
  if (categories.confidenceOf(page) === 1) return { ...unexplained, decidedBy: 'label' };
  if (isEmpty(belief, 0)) return { ...unexplained, decidedBy: 'nothing' };

  const likeliest = (row: Uint32Array): Likelihood[] =>
    entriesOf(row, 0)
      .slice(0, SHOWN.candidates)
      .map((entry) => ({ category: model.categories[categoryIn(entry)], probability: rounded(shareIn(entry)) }));
  const candidates = likeliest(belief);
  const target = categories.categoryOf(page) ?? candidates[0].category;
  const own = model.categories.map((category) => isWithin(category, target));
  const scorer = new TextScorer(model.vocabulary, own.length);
  scorer.bag.spellings = new Map();
  fillBagWithAnchors(scorer.bag, snapshot, page);
  scorer.read();
  const byWords = new Uint32Array(belief.length);
  scorer.predict(model.text, byWords, 0);
  return {
    ...answer,
    decidedBy: 'model',
    candidates,
    byWords: likeliest(byWords),
    words: strongest(wordEffects(scorer, model.vocabulary.keys, model.text, own)),
    neighbours: decidingNeighbours(run, model, page, scorer.bag.hasText, own),
  };
}

function strongest<T extends { weight: number }>(effects: T[]): T[] {
  const sorted = effects.toSorted((a, b) => b.weight - a.weight);
  return [
    ...sorted.filter(({ weight }) => weight >= LEAST_WEIGHT).slice(0, SHOWN.for),
    ...sorted.filter(({ weight }) => weight <= -LEAST_WEIGHT).slice(-SHOWN.against),
  ].map((effect) => ({ ...effect, weight: rounded(effect.weight) }));
}

function decidingNeighbours(
  run: StoredRun,
  model: Model,
  page: number,
  hasText: boolean,
  own: boolean[],
): NeighbourEffect[] {
  if (!model.links) return [];
  const snapshot = run.view(Snapshot);
  const categories = curatedCategories(run);
  const neighbours = neighboursOf(run, page);
  const effects = neighbourEffects(model.links.model, hasText, neighbours, own);
  const byPage = new Map<number, { other: number; relation: NeighbourEffect['relation']; weight: number }>();
  for (const [k, { other, channel }] of neighbours.entries()) {
    const sum = byPage.get(other) ?? { other, relation: RELATIONS[channel], weight: 0 };
    byPage.set(other, { ...sum, weight: sum.weight + effects[k] });
  }
  return strongest([...byPage.values()]).map(({ other, relation, weight }) => ({
    url: snapshot.url(other),
    title: snapshot.title(other),
    relation,
    category: categories.categoryOf(other),
    labelled: categories.confidenceOf(other) === 1,
    weight,
  }));
}

/** A page's neighbours in each channel, nearest kinds first; of a long list, a sample. */
function neighboursOf(run: StoredRun, page: number): (Neighbour & { other: number })[] {
  const snapshot = run.view(Snapshot);
  const { inRows, outRows } = snapshot;
  const categories = curatedCategories(run);
  const pageWeight = (other: number) => {
    const isGiven = categories.confidenceOf(other) === 1 || hasWords(snapshot, other);
    return pageWeightOf(inRows.degree(other) + outRows.degree(other), isGiven);
  };
  const found: (Neighbour & { other: number })[] = [];
  const add = (channel: Neighbour['channel'], other: number, weight = pageWeight(other)) => {
    const belief = run.view(Categories).beliefIn(other);
    if (other !== page && weight > 0 && !isEmpty(belief, 0)) found.push({ other, channel, belief, pageWeight: weight });
  };
  const onSite = (other: number) => snapshot.siteNumber(other) === snapshot.siteNumber(page);
  for (const other of sampled(inRows.row(page), 4 * ENOUGH_NEIGHBOURS)) add(onSite(other) ? 'inSite' : 'in', other);
  for (const other of sampled(outRows.row(page), 4 * ENOUGH_NEIGHBOURS)) add(onSite(other) ? 'outSite' : 'out', other);
  // Adjacent pages are found in a window of the snapshot, which is all that is read of it.
  const first = Math.max(0, page - ADJACENT_REACH);
  const near = upTo(Math.min(snapshot.pages, page + ADJACENT_REACH + 1) - first).map((k) => first + k);
  const window = {
    siteOf: Uint32Array.from(near, (other) => snapshot.siteNumber(other)),
    pageWeight: Float32Array.from(near, (other) => pageWeight(other)),
  };
  eachAdjacentPage(window, page - first, (other) => add('adjacent', first + other, 1));
  for (const [channel, there, back] of [
    ['cocited', inRows, outRows],
    ['coupled', outRows, inRows],
  ] as const) {
    for (const between of sampled(there.row(page), SIBLINGS)) {
      const siblings = sampled(back.row(between), SIBLINGS);
      for (const other of siblings) add(channel, other, (pageWeight(between) * pageWeight(other)) / siblings.length);
    }
  }
  return found;
}

function sampled(pages: Uint32Array, limit: number): Uint32Array {
  const step = Math.ceil(pages.length / limit);
  return pages.filter((_, k) => k % step === 0);
}
