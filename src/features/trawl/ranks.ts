// The sieve orders pages by rank: 0 for one that was peeled, else a rounded logarithm of the length of its row.
import { classDegree } from '../prune/index.js';

/** The longest row of each rank. A page that is not peeled has the lowest rank that its row fits. */
export const MOST_LINKS = new Uint32Array(256).map((_, rank) => Math.min(2 ** 32 - 1, classDegree(rank - 1)));
