// The sieve orders pages by rank: 0 for one that was peeled, else a rounded logarithm of the length of its row.
import { sharedUint8 } from '../../../../core/arrays.js';
import type { Rows } from '../../../../core/rows.js';
import { classDegree, degreeClass } from '../../../prune/index.js';
import { inStretches } from '../../stretches.js';

/** The longest row of each rank. */
export const MOST_LINKS = new Uint32Array(256).map((_, rank) => Math.min(2 ** 32 - 1, classDegree(rank - 1)));

export function ranksOf(rows: Rows, peeledDegrees: Uint32Array): Uint8Array {
  const ranks = sharedUint8(rows.count);
  inStretches(0, rows.count, (from, to) => setRanks(rows, peeledDegrees, from, to, ranks));
  return ranks;
}

function setRanks(rows: Rows, peeledDegrees: Uint32Array, from: number, to: number, ranks: Uint8Array): void {
  // Branch-free: whether a page was peeled cannot be predicted.
  for (let page = from; page < to; page++) ranks[page] = (degreeClass(rows.degree(page)) + 1) & ((0 - (peeledDegrees[page] | 0)) >> 31);
}
