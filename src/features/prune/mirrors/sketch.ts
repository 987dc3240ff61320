// Finds candidates for mirrors: groups of pages whose sets of links may resemble each other.
//
// Result: pages with equal sets are always in one group. A pair of resemblance r (the links that both have over the
// links that either has) meets with probability about 1 - (1 - r^2)^3, which is 95% at r = 0.8.
// Paper: min-wise hashing, from Broder, Glassman, Manasse and Zweig 1997, Syntactic clustering of the Web. Kumar et al.
// 1999 shingle runs of five links; a link table has no order, so a shingle here is one link.
import { type Adjacency, buildAdjacency, rowCount } from '../../../core/csr.js';

/** Independent hubs of a small topic often agree on all of a shorter list. */
export const MIN_LINKS = 8;
/** Two lightly edited copies of a list differ from each other twice as much as from the original. */
export const LOOSE_RESEMBLANCE = 0.7;

/** A sketch is three keys of two least hashes each, 64 parity bits, and the number of links (0 for a short list). */
export const SKETCH_WORDS = 6;
const KEYS = 3;
const PARITY = 3;
const LENGTH = 5;
const MOST = 2 ** 30 - 1;

export function sketchRows(rows: Adjacency): Int32Array {
  const { offsets, targets } = rows;
  const sketches = new Int32Array(SKETCH_WORDS * rowCount(rows));
  for (let r = 0, at = 0; at < sketches.length; r++, at += SKETCH_WORDS) {
    if (offsets[r + 1] - offsets[r] >= MIN_LINKS) sketch(targets, offsets[r], offsets[r + 1], sketches, at);
  }
  return sketches;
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

function bitCount(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** A link that only one page has flips one parity bit, so the bits that differ are a lower bound on such links. */
function mayResemble(sketches: Int32Array, a: number, b: number): boolean {
  const flipped =
    bitCount(sketches[a + PARITY] ^ sketches[b + PARITY]) +
    bitCount(sketches[a + PARITY + 1] ^ sketches[b + PARITY + 1]);
  const differing = Math.max(flipped, Math.abs(sketches[a + LENGTH] - sketches[b + LENGTH]));
  return differing * (1 + LOOSE_RESEMBLANCE) <= (sketches[a + LENGTH] + sketches[b + LENGTH]) * (1 - LOOSE_RESEMBLANCE);
}

function areEqual(sketches: Int32Array, a: number, b: number): boolean {
  for (let word = 0; word < SKETCH_WORDS; word++) if (sketches[a + word] !== sketches[b + word]) return false;
  return true;
}

/** Each row is a group of two or more pages, in ascending order. `sketches` has one for each page. */
export function candidateGroups(sketches: Int32Array): Adjacency {
  const pages = sketches.length / SKETCH_WORDS;
  /** An earlier page of the same group, plus one; or 0. */
  const parents = new Uint32Array(pages);
  const keys = new RepeatedKeys(pages);
  for (let key = 0; key < KEYS; key++) {
    const suspects = keys.pagesWithRepeats(sketches, key);
    // Equal sketches first, so that no similar page can come between two exact copies.
    if (key === 0) link(sketches, suspects, parents, undefined);
    link(sketches, suspects, parents, key);
  }
  return groupsOf(parents);
}

/** Gives each page with no parent the latest such page that has the same key, or with none the same sketch, if it fits. */
function link(sketches: Int32Array, pages: Uint32Array, parents: Uint32Array, key: number | undefined): void {
  const shift = Math.clz32(Math.ceil(1.25 * pages.length) + 1);
  const slots = new Uint32Array(2 ** (32 - shift));
  for (const page of pages) {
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

/** Rules out nearly every key that occurs once. Most do, and two bits for each cost far less than a hash table. */
class RepeatedKeys {
  /** Sixteen counters to a word: a low bit for "seen", and a high bit for "seen again". */
  private readonly seen: Int32Array;

  constructor(pages: number) {
    this.seen = new Int32Array(2 ** Math.min(27, Math.ceil(Math.log2(pages / 4 + 1))));
  }

  pagesWithRepeats(sketches: Int32Array, key: number): Uint32Array {
    const seen = this.seen.fill(0);
    const mask = seen.length - 1;
    for (let at = 0; at < sketches.length; at += SKETCH_WORDS) {
      const word = (sketches[at + key] >>> 4) & mask;
      const once = +(sketches[at + LENGTH] !== 0) << (sketches[at + key] & 15);
      seen[word] |= once | ((seen[word] & once) << 16);
    }
    const pages = new Uint32Array(sketches.length / SKETCH_WORDS + 1);
    let count = 0;
    for (let page = 0, at = 0; at < sketches.length; page++, at += SKETCH_WORDS) {
      const value = sketches[at + key];
      pages[count] = page;
      count += (seen[(value >>> 4) & mask] >>> (16 + (value & 15))) & +(sketches[at + LENGTH] !== 0);
    }
    return pages.subarray(0, count);
  }
}

/** Overwrites `parents` with each page's group, plus one. A parent is always an earlier page. */
function groupsOf(parents: Uint32Array): Adjacency {
  const hasChild = new Uint8Array(parents.length);
  for (const parent of parents) if (parent !== 0) hasChild[parent - 1] = 1;
  let groups = 0;
  for (let page = 0; page < parents.length; page++) {
    if (parents[page] !== 0) parents[page] = parents[parents[page] - 1];
    else if (hasChild[page] === 1) parents[page] = ++groups;
  }
  return buildAdjacency(groups, (visit) => {
    const pair = new Uint32Array(2);
    for (let page = 0; page < parents.length; page++) {
      if (parents[page] === 0) continue;
      pair[0] = parents[page] - 1;
      pair[1] = page;
      visit(pair);
    }
  });
}
