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
  link(words, suspects[0], parents, undefined);
  for (let key = 0; key < KEYS; key++) link(words, suspects[key], parents, key);
  return groupsOf(parents, pages);
}

/** Gives each page with no parent the latest such page that has the same key, or with none the same sketch, if it fits. */
function link(sketches: Int32Array, pages: Uint32Array, parents: Uint32Array, key: number | undefined): void {
  const shift = Math.clz32(Math.ceil(1.25 * pages.length) + 1);
  const slots = new Uint32Array(2 ** (32 - shift));
  for (let k = 0; k < pages.length; k++) {
    const page = pages[k];
    if (parents[page] !== 0) continue;
    const at = SKETCH_WORDS * page;
    const hash = key === undefined ? sketches[at] ^ sketches[at + PARITY] : sketches[at + key];
    let slot = Math.imul(hash, 0x9e3779b1) >>> shift;
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = SKETCH_WORDS * (slots[slot] - 1);
      if (key === undefined ? areEqual(sketches, at, other) : sketches[other + key] === hash) break;
    }
    if (slots[slot] !== 0 && mayResemble(sketches, at, SKETCH_WORDS * (slots[slot] - 1))) parents[page] = slots[slot];
    else slots[slot] = page + 1;
  }
}

/**
 * The sketches whose key may occur more than once. Most keys do not, and two bits for each rule nearly all of those
 * out for far less than a hash table costs.
 */
export function withRepeatedKey(sketches: Int32Array, key: number): Uint32Array {
  // Sixteen counters to a word: a low bit for "seen", and a high bit for "seen again".
  const seen = new Int32Array(2 ** Math.min(27, Math.ceil(Math.log2(sketches.length / SKETCH_WORDS / 2 + 1))));
  countKeys(sketches, key, seen);
  const repeated = new Uint32List();
  for (let k = 0, at = key; at < sketches.length; k++, at += SKETCH_WORDS)
    if ((seen[(sketches[at] >>> 4) & (seen.length - 1)] >>> (16 + (sketches[at] & 15))) & 1) repeated.push(k);
  return repeated.view().slice();
}

function countKeys(sketches: Int32Array, key: number, seen: Int32Array): void {
  for (let at = key; at < sketches.length; at += SKETCH_WORDS) {
    const word = (sketches[at] >>> 4) & (seen.length - 1);
    const once = 1 << (sketches[at] & 15);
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
