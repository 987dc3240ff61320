// Label spreading (Zhou, Bousquet, Lal, Weston and Schölkopf 2004) over links taken both ways, for a fixed number of
// steps. Unlike the paper, guesses from text spread too, each as far as it is out of the ordinary, and the result is
// measured against its own mean: far from a few labels, all pages are nearly alike, and the little by which they
// differ is the evidence. Where like does not link to like, the link model learns to give it no weight.
import type { Adjacency } from '../../../core/csr.js';
import { type Beliefs, categoryIn, isEmpty, shareIn, Tally, WIDTH } from '../beliefs.js';
import type { Field, Means } from './field.js';

export const SPREAD_STEPS = 16;
/** The part of a page's value that comes from its neighbours. */
const ONWARD = 0.93;
/** What the surest guess weighs beside a label. */
const GUESS_WEIGHT = 0.5;
/** Sharpening brings the mean distance from the ordinary to about this. */
const CONTRAST = 0.35;
const MAX_POWER = 16;

/** The mean of the rows that are not empty. */
export function meanBelief(beliefs: Beliefs, categories: number): Float64Array {
  const tally = new Tally(categories);
  for (let page = 0; page < beliefs.length / WIDTH; page++) tally.addRow(beliefs, page, 1);
  return tally.sums.map((sum) => sum / Math.max(1, tally.rows));
}

/** Total variation: from 0 for a row that is the `ordinary` one, to 1 for a row that has nothing in common with it. */
function distance(beliefs: Beliefs, page: number, ordinary: Float64Array): number {
  let sum = 0;
  for (let at = page * WIDTH; at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
    sum += Math.max(0, shareIn(beliefs[at]) - ordinary[categoryIn(beliefs[at])]);
  }
  return sum;
}

/** Adds the spread values of a page's neighbours, each by its voice. */
export function addSpread(tally: Tally, { web, spread }: Field, page: number, scale: number): void {
  const add = ({ offsets, targets }: Adjacency) => {
    for (let k = offsets[page]; k < offsets[page + 1]; k++) {
      const other = targets[k];
      tally.addRow(spread.beliefs, other, scale * web.voice[other] * spread.weight[other]);
    }
  };
  add(web.graph.in);
  add(web.graph.out);
}

/** One step, from `field.spread` into `into`. `ordinary` is the mean guess from text. */
export function spreadStep(field: Field, ordinary: Float64Array, into: Means, from: number, to: number): void {
  const { web, known, beliefs } = field;
  const tally = new Tally(field.categories);
  for (let page = from; page < to; page++) {
    if (web.voice[page] === 0) continue;
    tally.addRow(beliefs, page, (1 - ONWARD) * (known[page] ? 1 : GUESS_WEIGHT * distance(beliefs, page, ordinary)));
    addSpread(tally, field, page, ONWARD * web.voice[page]);
    into.weight[page] = tally.weight;
    tally.moveTo(into.beliefs, page);
  }
}

export interface Contrast {
  readonly ordinary: Float64Array;
  readonly power: number;
}

export function contrastOf({ spread: { beliefs }, categories }: Field): Contrast {
  const ordinary = meanBelief(beliefs, categories);
  let total = 0;
  let pages = 0;
  for (let page = 0; page < beliefs.length / WIDTH; page++) {
    total += distance(beliefs, page, ordinary);
    if (!isEmpty(beliefs, page)) pages++;
  }
  return { ordinary, power: total > 0 ? Math.min(MAX_POWER, Math.max(1, (CONTRAST * pages) / total)) : 1 };
}

/** Raises the ratio of each spread share to the ordinary share to a power. */
export function sharpen(
  { spread: { beliefs }, categories }: Field,
  { ordinary, power }: Contrast,
  from: number,
  to: number,
): void {
  const tally = new Tally(categories);
  for (let page = from; page < to; page++) {
    for (let at = page * WIDTH; at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
      const category = categoryIn(beliefs[at]);
      tally.add(category, (shareIn(beliefs[at]) / ordinary[category]) ** power * ordinary[category]);
    }
    tally.moveTo(beliefs, page);
  }
}
