// Finds candidates for mirrors: groups of pages whose sets of links may resemble each other.
//
// Result: pages with equal sets are always in one group. A pair of resemblance r (the links that both have over the
// links that either has) meets with probability about 1 - (1 - r^2)^3, which is 95% at r = 0.8.
// Paper: min-wise hashing, from Broder, Glassman, Manasse and Zweig 1997, Syntactic clustering of the Web. Kumar et al.
// 1999 shingle runs of five links; a link table has no order, so a shingle here is one link.

import { Uint32List } from '../../../core/arrays.js';
import { popcount } from '../../../core/bit-set.js';
import { type Adjacency, buildAdjacency } from '../../../core/csr.js';
import type { Partition } from '../../../core/rows.js';

/** Independent hubs of a small topic often agree on all of a shorter list. */
export const MIN_LINKS = 8;
/** Two lightly edited copies of a list differ from each other twice as much as from the original. */
export const LOOSE_RESEMBLANCE = 0.7;

/** A sketch is three keys of two least hashes each, 64 parity bits, and the number of links. A short list has none. */
export const SKETCH_WORDS = 6;
export const KEYS = 3;
const PARITY = 3;
const LENGTH = 5;
const MOST = 2 ** 30 - 1;

/** The pages that have a sketch, in ascending order, and their sketches end to end. */
export type Sketches = { readonly pages: Uint32Array; readonly words: Int32Array };

export function sketchRows({ first, offsets, targets }: Partition): Sketches {
  const pages = longRows(offsets);
  const words = new Int32Array(SKETCH_WORDS * pages.length);
  for (let k = 0; k < pages.length; k++) {
    sketch(targets, offsets[pages[k]], offsets[pages[k] + 1], words, SKETCH_WORDS * k);
    pages[k] += first;
  }
  return { pages, words };
}

function longRows(offsets: Uint32Array): Uint32Array {
  const rows = new Uint32List();
  for (let r = 0; r + 1 < offsets.length; r++) if (offsets[r + 1] - offsets[r] >= MIN_LINKS) rows.push(r);
  return rows.view().slice();
}

function sketch(targets: Uint32Array, from: number, to: number, sketches: Int32Array, at: number): void {
  let a = MOST;
  let b = MOST;
  let c = MOST;
  let d = MOST;
  let e = MOST;
  let f = MOST;
  for (let k = from; k < to; k++) {
    const hash = mix(targets[k]);
    sketches[at + PARITY + (hash >>> 31)] ^= 1 << (hash >>> 26);
    a = lesser(a, hash, 0x9e3779b1);
    b = lesser(b, hash, 0x85ebca6b);
    c = lesser(c, hash, 0xc2b2ae35);
    d = lesser(d, hash, 0x27d4eb2f);
    e = lesser(e, hash, 0x165667b1);
    f = lesser(f, hash, 0x2c1b3c6d);
  }
  sketches[at] = mix(mix(a) + b);
  sketches[at + 1] = mix(mix(c) + d);
  sketches[at + 2] = mix(mix(e) + f);
  sketches[at + LENGTH] = to - from;
}

/** The lesser of `least` and a 30-bit hash. Branch-free: the sign of their difference is the mask. */
function lesser(least: number, value: number, multiplier: number): number {
  const difference = (Math.imul(value, multiplier) >>> 2) - least;
  return least + (difference & (difference >> 31));
}

export function mix(value: number): number {
  const product = Math.imul(value + 1, 0x21f0aaad);
  return product ^ (product >>> 15);
}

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
  const parents = new Uint32Array(pages.length);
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
  const pairs = new Uint32List();
  const groups = numberGroups(parents);
  for (let k = 0; k < parents.length; k++) {
    if (parents[k] === 0) continue;
    pairs.push(parents[k] - 1);
    pairs.push(pages[k]);
  }
  return buildAdjacency(groups, (visit) => visit(pairs.view()));
}

/** Overwrites `parents` with each page's group, plus one, and returns their number. A parent is always an earlier page. */
function numberGroups(parents: Uint32Array): number {
  const hasChild = new Uint8Array(parents.length + 1);
  for (let page = 0; page < parents.length; page++) hasChild[parents[page]] = 1;
  let groups = 0;
  for (let page = 0; page < parents.length; page++) {
    if (parents[page] !== 0) parents[page] = parents[parents[page] - 1];
    else if (hasChild[page + 1] === 1) parents[page] = ++groups;
  }
  return groups;
}
