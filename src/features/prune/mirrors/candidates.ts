// Finds candidates for mirrors: groups of pages whose sets of links may resemble each other.
//
// Result: pages with equal sets are always in one group. A pair of resemblance r (the links that both have over the
// links that either has) meets with probability about 1 - (1 - r^2)^3, which is 95% at r = 0.8.
// Paper: min-wise hashing, from Broder, Glassman, Manasse and Zweig 1997, Syntactic clustering of the Web. Kumar et al.
// 1999 shingle runs of five links; a link table has no order, so a shingle here is one link.

import { sharedUint32, Uint32List } from '../../../core/arrays.js';
import { popcount } from '../../../core/bit-set.js';
import { type Adjacency, countsToStarts } from '../../../core/csr.js';
import { LOOSE_RESEMBLANCE, SAME_SKETCH, SKETCH_WORDS } from '../assembly/limits.js';

export const KEYS = 3;
/** Places in a sketch, which assembly/sketch.ts makes. */
const PARITY = 3;
const LENGTH = 5;

/**
 * The pages that have MIN_LINKS or more links, in ascending order, and their sketches end to end. In a crawl many pages
 * have the same links as their neighbours: those marked SAME_SKETCH share the sketch of the page before.
 */
export type Sketches = { readonly pages: Uint32Array; readonly words: Int32Array };

/** A link that only one page has flips one parity bit, so the bits that differ are a lower bound on such links. */
function mayResemble(sketches: Int32Array, a: number, b: number): boolean {
  const flipped =
    popcount(sketches[a + PARITY] ^ sketches[b + PARITY]) +
    popcount(sketches[a + PARITY + 1] ^ sketches[b + PARITY + 1]);
  const differing = Math.max(flipped, Math.abs(sketches[a + LENGTH] - sketches[b + LENGTH]));
  return differing * (1 + LOOSE_RESEMBLANCE) <= (sketches[a + LENGTH] + sketches[b + LENGTH]) * (1 - LOOSE_RESEMBLANCE);
}

function areEqual(sketches: Int32Array, a: number, b: number): boolean {
  for (let word = 0; word < SKETCH_WORDS; word++) if (sketches[a + word] !== sketches[b + word]) return false;
  return true;
}

/**
 * Each row is a group of two or more pages, in ascending order. `suspects` has the result of `withRepeatedKey` for each
 * key. From here on, sketches stand for their pages.
 */
export function candidateGroups({ pages, words }: Sketches, suspects: Uint32Array[]): Adjacency {
  /** An earlier page of the same group, plus one; or 0. */
  const parents = new Uint32Array(words.length / SKETCH_WORDS);
  // Equal sketches first, so that no similar page can come between two exact copies.
  link(words, suspects[0], parents, 0, true);
  for (let key = 0; key < KEYS; key++) link(words, suspects[key], parents, key, false);
  return groupsOf(parents, pages);
}

/** The loops take so many sketches at a time. What those touch fits the processor's cache. */
const BATCH = 512;
const batch = new Uint32Array(BATCH);
const firstSlots = new Uint32Array(BATCH);
const isRepeated = new Uint8Array(BATCH);
/** Takes the values that were read ahead, so that the compiler keeps the reads. */
const sink = new Int32Array(1);

/** Gives each page with no parent the latest such page that has the same key, or the same sketch, if it fits. */
function link(sketches: Int32Array, pages: Uint32Array, parents: Uint32Array, key: number, isExact: boolean): void {
  const slots = new Uint32Array(2 ** (32 - Math.clz32(Math.ceil(1.25 * pages.length) + 1)));
  for (let from = 0; from < pages.length; from += BATCH) {
    const count = takeOrphans(pages, from, parents);
    findSlots(sketches, count, key, isExact ? -1 : 0, Math.clz32(slots.length - 1));
    readAhead(sketches, count, slots);
    for (let k = 0; k < count; k++) {
      const page = batch[k];
      const slot = probe(sketches, slots, firstSlots[k], SKETCH_WORDS * page, key, isExact);
      const other = slots[slot];
      if (other !== 0 && mayResemble(sketches, SKETCH_WORDS * page, SKETCH_WORDS * (other - 1))) parents[page] = other;
      else slots[slot] = page + 1;
    }
  }
}

/** Fills the batch with the pages from `from` on that have no parent, and returns their number. */
function takeOrphans(pages: Uint32Array, from: number, parents: Uint32Array): number {
  let count = 0;
  for (let k = from, end = Math.min(pages.length, from + BATCH); k < end; k++) {
    batch[count] = pages[k];
    count += +(parents[pages[k]] === 0);
  }
  return count;
}

function findSlots(sketches: Int32Array, count: number, key: number, parityMask: number, shift: number): void {
  for (let k = 0; k < count; k++) {
    const at = SKETCH_WORDS * batch[k];
    firstSlots[k] = Math.imul(sketches[at + key] ^ (sketches[at + PARITY] & parityMask), 0x9e3779b1) >>> shift;
  }
}

/** As in core/gather.ts: in a loop with no branches, many reads are under way at once. */
function readAhead(sketches: Int32Array, count: number, slots: Uint32Array): void {
  let bits = 0;
  for (let k = 0; k < count; k++) {
    const other = slots[firstSlots[k]];
    bits ^= sketches[SKETCH_WORDS * (other - +(other > 0))];
  }
  sink[0] = bits;
}

/** The slot of the sketch that matches the one at `at`, or else the free one where it would go. */
function probe(sketches: Int32Array, slots: Uint32Array, first: number, at: number, key: number, isExact: boolean) {
  let slot = first;
  for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
    const other = SKETCH_WORDS * (slots[slot] - 1);
    if (sketches[other + key] === sketches[at + key] && (!isExact || areEqual(sketches, at, other))) break;
  }
  return slot;
}

/**
 * The sketches whose key may occur more than once. Most keys do not, and two bits for each rule nearly all of those
 * out for far less than a hash table costs.
 */
export function withRepeatedKey(sketches: Int32Array, key: number): Uint32Array {
  const count = sketches.length / SKETCH_WORDS;
  // Sixteen counters to a word: a low bit for "seen", and a high bit for "seen again".
  const seen = new Int32Array(2 ** Math.min(27, Math.ceil(Math.log2(count / 2 + 1))));
  for (let from = 0; from < count; from += BATCH) countKeys(takeKeys(sketches, from, key), seen);
  const repeated = new Uint32List();
  for (let from = 0; from < count; from += BATCH) {
    repeated.reserve(BATCH);
    repeated.length = listRepeated(takeKeys(sketches, from, key), seen, from, repeated.array, repeated.length);
  }
  return repeated.view().slice();
}

/** Fills the batch with the keys of the sketches from `from` on, and returns their number. */
function takeKeys(sketches: Int32Array, from: number, key: number): number {
  const count = Math.min(BATCH, sketches.length / SKETCH_WORDS - from) | 0;
  for (let k = 0; k < count; k++) batch[k] = sketches[SKETCH_WORDS * (from + k) + key];
  return count;
}

/** Returns the new length of `into`. */
function listRepeated(count: number, seen: Int32Array, first: number, into: Uint32Array, length: number): number {
  const mask = seen.length - 1;
  for (let k = 0; k < count; k++) isRepeated[k] = (seen[(batch[k] >>> 4) & mask] >>> (16 + (batch[k] & 15))) & 1;
  let end = length;
  for (let k = 0; k < count; k++) {
    into[end] = first + k;
    end += isRepeated[k];
  }
  return end;
}

function countKeys(count: number, seen: Int32Array): void {
  const mask = seen.length - 1;
  for (let k = 0; k < count; k++) {
    const word = (batch[k] >>> 4) & mask;
    const once = 1 << (batch[k] & 15);
    seen[word] |= once | ((seen[word] & once) << 16);
  }
}

function groupsOf(parents: Uint32Array, pages: Uint32Array): Adjacency {
  const offsets = sharedUint32(numberGroups(parents, pages) + 1);
  const members = countMembers(parents, pages, offsets);
  countsToStarts(offsets);
  const targets = sharedUint32(members);
  for (let k = 0, sketch = -1; k < pages.length; k++) {
    sketch += +(pages[k] < SAME_SKETCH);
    if (parents[sketch] !== 0) targets[offsets[parents[sketch]]++] = pages[k] & ~SAME_SKETCH;
  }
  return { offsets, targets };
}

/** Counts each group's pages in `sizes`, and returns their sum. */
function countMembers(groupOf: Uint32Array, pages: Uint32Array, sizes: Uint32Array): number {
  for (let k = 0, sketch = -1; k < pages.length; k++) {
    sketch += +(pages[k] < SAME_SKETCH);
    sizes[groupOf[sketch]]++;
  }
  const members = pages.length - sizes[0];
  sizes[0] = 0;
  return members;
}

/** Overwrites `parents` with each sketch's group, plus one, and returns their number. A parent always comes earlier. */
function numberGroups(parents: Uint32Array, pages: Uint32Array): number {
  const hasChild = new Uint8Array(parents.length + 1);
  for (let k = 0, sketches = 0; k < pages.length; k++) {
    if (pages[k] < SAME_SKETCH) hasChild[parents[sketches++]] = 1;
    else hasChild[sketches] = 1;
  }
  let groups = 0;
  for (let sketch = 0; sketch < parents.length; sketch++) {
    if (parents[sketch] !== 0) parents[sketch] = parents[parents[sketch] - 1];
    else if (hasChild[sketch + 1] === 1) parents[sketch] = ++groups;
  }
  return groups;
}
