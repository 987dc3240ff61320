// Label spreading (Zhou, Bousquet, Lal, Weston and Schölkopf 2004) over links taken both ways, for a fixed number of
// steps. Unlike the paper, guesses from text spread too, each weighted by its distance from the mean guess, and the result is
// measured against its own mean: far from a few labels, all pages are nearly alike, and the little by which they
// differ is the evidence. Where like does not link to like, the link model learns to give it no weight.

import { type Beliefs, CategorySums, categoryIn, isEmpty, shareIn, WIDTH } from '../beliefs.js';
import type { RowCursor } from './row-cursor.js';
import type { Means, RelaxationState } from './state.js';

export const SPREAD_STEPS = 16;
/** The paper's alpha: the part of a page's value that comes from its neighbours. */
const ALPHA = 0.93;
/** What the surest guess weighs beside a label. */
const GUESS_WEIGHT = 0.5;
/** Sharpening brings the average distance from the mean belief to about this. */
const CONTRAST = 0.35;
const MAX_POWER = 16;

/** The mean of the rows that are not empty. */
export function meanBelief(beliefs: Beliefs, categories: number): Float64Array {
  const sums = new CategorySums(categories);
  for (let page = 0; page < beliefs.length / WIDTH; page++) sums.addRow(beliefs, page, 1);
  return sums.sums.map((sum) => sum / Math.max(1, sums.rows));
}

/** Total variation: from 0 for a row that equals `mean`, to 1 for a row that has nothing in common with it. */
function distance(beliefs: Beliefs, page: number, mean: Float64Array): number {
  let sum = 0;
  for (let at = page * WIDTH; at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
    sum += Math.max(0, shareIn(beliefs[at]) - mean[categoryIn(beliefs[at])]);
  }
  return sum;
}

/** Adds the spread values of a page's neighbours, each by its weight. */
export function addSpread(sums: CategorySums, { graph, spread }: RelaxationState, page: number, scale: number): void {
  const add = (rows: RowCursor) => {
    for (let k = rows.seek(page), { targets, end } = rows; k < end; k++) {
      const other = targets[k];
      sums.addRow(spread.beliefs, other, scale * graph.pageWeight[other] * spread.weight[other]);
    }
  };
  add(graph.in);
  add(graph.out);
}

/** One step, from `state.spread` into `into`. `mean` is the mean guess from text. */
export function spreadStep(state: RelaxationState, mean: Float64Array, into: Means, from: number, to: number): void {
  const { graph, known, beliefs } = state;
  const sums = new CategorySums(state.categories);
  for (let page = from; page < to; page++) {
    if (graph.pageWeight[page] === 0) continue;
    sums.addRow(beliefs, page, (1 - ALPHA) * (known[page] ? 1 : GUESS_WEIGHT * distance(beliefs, page, mean)));
    addSpread(sums, state, page, ALPHA * graph.pageWeight[page]);
    into.weight[page] = sums.weight;
    sums.moveTo(into.beliefs, page);
  }
}

export interface Contrast {
  readonly mean: Float64Array;
  readonly power: number;
}

export function contrastOf({ spread: { beliefs }, categories }: RelaxationState): Contrast {
  const mean = meanBelief(beliefs, categories);
  let total = 0;
  let pages = 0;
  for (let page = 0; page < beliefs.length / WIDTH; page++) {
    total += distance(beliefs, page, mean);
    if (!isEmpty(beliefs, page)) pages++;
  }
  return { mean, power: total > 0 ? Math.min(MAX_POWER, Math.max(1, (CONTRAST * pages) / total)) : 1 };
}

/** Raises the ratio of each spread share to the mean share to a power. */
export function sharpen(
  { spread: { beliefs }, categories }: RelaxationState,
  { mean, power }: Contrast,
  from: number,
  to: number,
): void {
  const sums = new CategorySums(categories);
  for (let page = from; page < to; page++) {
    for (let at = page * WIDTH; at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
      const category = categoryIn(beliefs[at]);
      sums.add(category, (shareIn(beliefs[at]) / mean[category]) ** power * mean[category]);
    }
    sums.moveTo(beliefs, page);
  }
}
