// Splits labelled pages for cross-validation. Each category is dealt evenly over the folds, in a fixed shuffled order.
import { type Adjacency, row, rowCount } from '../../core/csr.js';
import { shuffle } from './shuffle.js';
import { upTo } from './sparse.js';

/** The fold of a page that is never held out, because a category of its would then have no example. */
export const NEVER_HELD = 255;

export function labelCounts(labels: Adjacency, categories: number): Uint32Array {
  const counts = new Uint32Array(categories);
  for (const category of labels.targets) counts[category]++;
  return counts;
}

/** Each page's fold. */
export function dealFolds(labels: Adjacency, categories: number, folds: number): Uint8Array {
  const counts = labelCounts(labels, categories);
  const foldOf = new Uint8Array(rowCount(labels)).fill(NEVER_HELD);
  const first = (r: number) => labels.targets[labels.offsets[r]];
  const dealt = shuffle(upTo(foldOf.length), 0)
    .filter((r) => row(labels, r).every((category) => counts[category] > 1))
    .sort((a, b) => first(a) - first(b));
  for (const [k, r] of dealt.entries()) foldOf[r] = k % folds;
  return foldOf;
}

/** At most about `limit` of the pages, in order, with a few of every category however rare. */
export function sampleLabelled(labels: Adjacency, categories: number, limit: number): number[] {
  const taken = new Uint32Array(categories);
  const floor = Math.max(1, limit / categories / 4);
  const isNeeded = (r: number) => row(labels, r).reduce((any, category) => taken[category]++ < floor || any, false);
  return shuffle(upTo(rowCount(labels)), 1)
    .filter((r, k) => isNeeded(r) || k < limit)
    .sort((a, b) => a - b);
}
