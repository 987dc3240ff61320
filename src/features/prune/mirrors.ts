// Finds mirrors and near-mirrors: pages whose sets of links resemble that of an earlier page, the original.
// Candidates come from shingling (Broder, Glassman, Manasse and Zweig, 1997): the least hash of a set under one hash
// function is the same for two sets with probability equal to their resemblance, which is the links that both have
// over the links that either has. Each candidate is then compared in full. Exact copies are always found, and a pair
// right at the threshold 95 times in 100. Time is linear in the links.
//
// The hubs of a dense community resemble each other too. So pages that differ (long lists, by more than a swapped
// link) are mirrors only if they share a link that few pages outside their group have, as copies share their
// author's quirks.
//
// Kumar et al. (1999) shingle runs of five links. A link table has no order, so a shingle here is one link.
import { Uint32List } from '../../core/arrays.js';
import { type Adjacency, degree, findLink, row, rowCount } from '../../core/csr.js';
import { IdTable } from '../../core/id-table.js';
import type { RejectedGroup } from './rules.js';

/** Independent hubs of a small topic often agree on all of a shorter list. */
const MIN_LINKS = 8;
const RESEMBLANCE = 0.8;
/** Two long lists may differ in this many links, or in this share of them if that is more. */
const DIFFERENCES = 6;
const DIFFERING_SHARE = 0.1;
/** One link taken out and another put in. */
const SWAP = 2;
/** A link is a group's own if the group has this share of all the links to its target. */
const OWN_SHARE = 3 / 4;
/** One for the whole set, and three in each of which a pair meets with probability resemblance squared. */
const KEYS = 4;
const MOST = 2 ** 30 - 1;

/** `degrees` are the in-degrees. */
export function findMirrors(links: Adjacency, degrees: Uint32Array): RejectedGroup[] {
  return similarPages(links).flatMap((similar): RejectedGroup[] => {
    const slips = degree(links, similar[0]) >= 2 * MIN_LINKS ? SWAP : 0;
    const closest = similar.filter((page) => differences(links, page, similar[0]) <= slips);
    const pages = closest.length === similar.length || sharesOwnLink(links, similar, degrees) ? similar : closest;
    if (pages.length < 2) return [];
    return [{ kind: 'mirror', pages: Uint32Array.from(pages), targets: row(links, pages[0]).slice() }];
  });
}

function sharesOwnLink(links: Adjacency, group: number[], degrees: Uint32Array): boolean {
  return row(links, group[0]).some((target) => {
    if (group.length < OWN_SHARE * degrees[target]) return false;
    const citing = group.filter((page) => findLink(links, page, target) >= 0).length;
    return 2 * citing > group.length && citing >= OWN_SHARE * degrees[target];
  });
}

/** Groups of an original and the later pages that resemble it. */
function similarPages(links: Adjacency): number[][] {
  const long = new Uint32List();
  for (let page = 0, pages = rowCount(links); page < pages; page++)
    if (degree(links, page) >= MIN_LINKS) long.push(page);
  const keys = new Int32Array(KEYS * long.length);
  for (let k = 0; k < long.length; k++) sketch(links, long.array[k], keys, KEYS * k);
  forgetLoneKeys(keys);
  const originals = new IdTable();
  const originalOf = new Uint32List();
  const copies = new Map<number, number[]>();
  for (let k = 0; k < long.length; k++) {
    const page = long.array[k];
    let original = -1;
    for (let at = KEYS * k; at < KEYS * (k + 1) && original < 0; at++) {
      const id = keys[at] === 0 ? -1 : originals.find(keys[at]);
      if (id >= 0 && resembles(links, page, originalOf.array[id])) original = originalOf.array[id];
    }
    if (original >= 0 && !copies.get(original)?.push(page)) copies.set(original, [original, page]);
    for (let at = KEYS * k; at < KEYS * (k + 1) && original < 0; at++) {
      if (keys[at] === 0) continue;
      const id = originals.intern(keys[at]);
      if (id === originalOf.length) originalOf.push(page);
      else originalOf.array[id] = page;
    }
  }
  return [...copies.values()];
}

/** Writes a hash of the whole set, then three keys of two least hashes each. All are positive. */
function sketch({ offsets, targets }: Adjacency, page: number, keys: Int32Array, at: number): void {
  let whole = 0;
  let a = MOST;
  let b = MOST;
  let c = MOST;
  let d = MOST;
  let e = MOST;
  let f = MOST;
  for (let k = offsets[page], end = offsets[page + 1]; k < end; k++) {
    const hash = mix(targets[k]);
    whole = (whole + hash) | 0;
    a = lesser(a, hash, 0x9e3779b1);
    b = lesser(b, hash, 0x85ebca6b);
    c = lesser(c, hash, 0xc2b2ae35);
    d = lesser(d, hash, 0x27d4eb2f);
    e = lesser(e, hash, 0x165667b1);
    f = lesser(f, hash, 0x2c1b3c6d);
  }
  keys[at] = mix(whole) >>> 1 || 1;
  keys[at + 1] = mix(mix(a) + b) >>> 1 || 1;
  keys[at + 2] = mix(mix(c) + d) >>> 1 || 1;
  keys[at + 3] = mix(mix(e) + f) >>> 1 || 1;
}

/** The lesser of `least` and a 30-bit hash. The sign of their difference is the mask, which spares a branch. */
function lesser(least: number, value: number, multiplier: number): number {
  const difference = (Math.imul(value, multiplier) >>> 2) - least;
  return least + (difference & (difference >> 31));
}

/** Sets to 0 nearly every key that occurs once. Most do, and two bits for each cost far less than a hash table. */
function forgetLoneKeys(keys: Int32Array): void {
  const words = 2 ** Math.min(27, Math.ceil(Math.log2(keys.length / 2 + 1)));
  const seen = new Int32Array(words);
  for (let k = 0; k < keys.length; k++) {
    // Sixteen counters to a word: a low bit for "seen", and a high bit for "seen again".
    const word = (keys[k] >>> 4) & (words - 1);
    const once = 1 << (keys[k] & 15);
    seen[word] |= once | ((seen[word] & once) << 16);
  }
  for (let k = 0; k < keys.length; k++)
    keys[k] &= -((seen[(keys[k] >>> 4) & (words - 1)] >>> (16 + (keys[k] & 15))) & 1);
}

function mix(value: number): number {
  const product = Math.imul(value + 1, 0x21f0aaad);
  return product ^ (product >>> 15);
}

function resembles(links: Adjacency, page: number, other: number): boolean {
  const [size, otherSize] = [degree(links, page), degree(links, other)];
  if (Math.min(size, otherSize) < RESEMBLANCE * Math.max(size, otherSize)) return false;
  const differing = differences(links, page, other);
  const either = (size + otherSize + differing) / 2;
  return either - differing >= RESEMBLANCE * either && differing <= Math.max(DIFFERENCES, DIFFERING_SHARE * either);
}

/** The links that only one of the two pages has. */
function differences({ offsets, targets }: Adjacency, page: number, other: number): number {
  let [a, b] = [offsets[page], offsets[other]];
  const [aEnd, bEnd] = [offsets[page + 1], offsets[other + 1]];
  let differing = aEnd - a + bEnd - b;
  while (a < aEnd && b < bEnd) {
    const order = targets[a] - targets[b];
    if (order === 0) differing -= 2;
    if (order <= 0) a++;
    if (order >= 0) b++;
  }
  return differing;
}
