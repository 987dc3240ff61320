// What is believed of each page: its likeliest categories with their probabilities, in 32 bytes however many
// categories there are. An entry is a probability in its high 16 bits and a category in its low 16, so a larger
// entry is a likelier one. A zero ends a row, and an empty row means that nothing is known of the page.
import { sharedUint32 } from '../../core/arrays.js';

export type Beliefs = Uint32Array;

export const WIDTH = 8;
const CERTAIN = 0xffff;

export const newBeliefs = (pages: number): Beliefs => sharedUint32(pages * WIDTH);

export const categoryIn = (entry: number): number => entry & 0xffff;
export const shareIn = (entry: number): number => (entry >>> 16) / CERTAIN;

export const isEmpty = (beliefs: Beliefs, page: number): boolean => beliefs[page * WIDTH] === 0;

export function copyBelief(from: Beliefs, page: number, to: Beliefs, place = page): void {
  for (let k = 0; k < WIDTH; k++) to[place * WIDTH + k] = from[page * WIDTH + k];
}

/** The entry of a page's likeliest category, or 0. */
export function bestEntry(beliefs: Beliefs, page: number): number {
  let best = 0;
  for (let at = page * WIDTH, end = at + WIDTH; at < end; at++) if (beliefs[at] > best) best = beliefs[at];
  return best;
}

/** A page's entries, likeliest first. */
export const entriesOf = (beliefs: Beliefs, page: number): number[] =>
  Array.from(beliefs.subarray(page * WIDTH, (page + 1) * WIDTH))
    .filter(Boolean)
    .sort((a, b) => b - a);

/** Turns scores into probabilities, in place. */
export function softmax(scores: Float64Array): void {
  let highest = scores[0];
  for (let c = 1; c < scores.length; c++) if (scores[c] > highest) highest = scores[c];
  let total = 0;
  for (let c = 0; c < scores.length; c++) {
    scores[c] = Math.exp(scores[c] - highest);
    total += scores[c];
  }
  for (let c = 0; c < scores.length; c++) scores[c] /= total;
}

/** Sums by category, at a cost that follows the categories met and not their number. */
export class CategorySums {
  readonly sums: Float64Array;
  /** The categories met: the first `size` of these. */
  readonly met: Uint16Array;
  size = 0;
  /** The weight of the rows added, and how many they are. Empty rows count in neither. */
  weight = 0;
  rows = 0;
  private readonly isMet: Uint8Array;

  constructor(categories: number) {
    this.sums = new Float64Array(categories);
    this.met = new Uint16Array(categories);
    this.isMet = new Uint8Array(categories);
  }

  add(category: number, amount: number): void {
    if (this.isMet[category] === 0) {
      this.isMet[category] = 1;
      this.met[this.size++] = category;
    }
    this.sums[category] += amount;
  }

  /** A negative weight takes a row out again. */
  addRow(beliefs: Beliefs, page: number, weight: number): void {
    let at = page * WIDTH;
    if (weight === 0 || beliefs[at] === 0) return;
    this.weight += weight;
    if (weight > 0) this.rows++;
    const scale = weight / CERTAIN;
    for (const end = at + WIDTH; at < end && beliefs[at] !== 0; at++) {
      this.add(beliefs[at] & 0xffff, (beliefs[at] >>> 16) * scale);
    }
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) {
      this.sums[this.met[k]] = 0;
      this.isMet[this.met[k]] = 0;
    }
    this.size = 0;
    this.weight = 0;
    this.rows = 0;
  }

  /** Writes the largest sums, as shares of all, to a page's row, and clears them. */
  moveTo(beliefs: Beliefs, page: number): void {
    const { sums, met, size } = this;
    let total = 0;
    for (let k = 0; k < size; k++) total += sums[met[k]];
    clearBelief(beliefs, page);
    for (let k = 0, kept = 0; k < size && total > 0; k++)
      kept = offer(beliefs, page, kept, met[k], sums[met[k]] / total);
    this.clear();
  }
}

export function clearBelief(beliefs: Beliefs, page: number): void {
  for (let k = 0; k < WIDTH; k++) beliefs[page * WIDTH + k] = 0;
}

/** Writes a page's row from a probability for each category. */
export function setBelief(beliefs: Beliefs, page: number, probabilities: Float64Array): void {
  clearBelief(beliefs, page);
  for (let c = 0, kept = 0; c < probabilities.length; c++) kept = offer(beliefs, page, kept, c, probabilities[c]);
}

/** Writes the row of a page that is known to be in these categories. */
export function setKnown(beliefs: Beliefs, page: number, categories: Uint32Array): void {
  clearBelief(beliefs, page);
  let kept = 0;
  for (const category of categories) kept = offer(beliefs, page, kept, category, 1 / categories.length);
}

/** Adds to a row that has `kept` entries, pushing out its least if it is full; returns how many it then has. */
function offer(beliefs: Beliefs, page: number, kept: number, category: number, share: number): number {
  const units = (share * CERTAIN + 0.5) | 0;
  if (units <= 0) return kept;
  const entry = ((units << 16) | category) >>> 0;
  const start = page * WIDTH;
  if (kept < WIDTH) {
    beliefs[start + kept] = entry;
    return kept + 1;
  }
  let least = start;
  for (let at = start + 1; at < start + WIDTH; at++) if (beliefs[at] < beliefs[least]) least = at;
  if (entry > beliefs[least]) beliefs[least] = entry;
  return kept;
}

/** Below this a probability is not believed: rounding would decide its logarithm. */
const LEAST_SHARE = 1e-4;

/** The probability of each category that a row leaves out. */
export function shareOfRest(beliefs: Beliefs, page: number, categories: number): number {
  if (categories <= WIDTH) return LEAST_SHARE;
  let rest = 1;
  for (let k = 0; k < WIDTH; k++) rest -= shareIn(beliefs[page * WIDTH + k]);
  return Math.max(LEAST_SHARE, rest / (categories - WIDTH));
}
