// Tells lightly edited copies of one list from the hubs of a dense community.
//
// Pair by pair the two look alike. But among all the pages that cite most of a list, a community has many that differ
// in length and content, and a mirrored list has next to none. So: let the list be the n targets that most of those
// pages cite. A page that lacks m of them and has x others is a copy if
//   m + x <= max(2, FEW * n)                                              (a few links added or removed), or
//   |m - x| <= 1 and max(m, x) <= max(2, REPLACED * max(n, n - m + x))    (links replaced, as when their targets move).
// The copies are mirrors if they are at least COPY_SHARE of those pages.
import { sortRange, Uint32List } from '../../../core/arrays.js';
import { MAX_PAGES } from '../../../core/csr.js';
import { IdTable } from '../../../core/id-table.js';
import type { Rows } from '../../../core/rows.js';
import type { Endorsements } from '../endorsements.js';
import { MIN_LINKS } from './sketch.js';

// Chosen on generated graphs with both kinds planted. Higher, the first two take the hubs of near-complete blocks.
const FEW = 0.05;
const REPLACED = 0.2;
const COPY_SHARE = 0.8;
/** Two similar pages are too little evidence, and make no core. */
const FEWEST_COPIES = 3;
/** The pages that cite the list are sought among those that cite two of its PROBES least cited targets. */
const PROBES = 4;
/** These bound the cost of one list. A list that passes them is left to the other tests. */
const MOST_PROBED_LINKS = 4096;
const MOST_CITERS = 128;

const UNKNOWN = { copies: new Uint32Array(0), citers: 0 };

/** How many values two sorted lists share. */
export function commonCount(a: Uint32Array, b: Uint32Array): number {
  let common = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const x = a[i];
    const y = b[j];
    common += +(x === y);
    i += +(x <= y);
    j += +(x >= y);
  }
  return common;
}

/** The `count` targets with the fewest in-links. */
export function rarestOf(inRows: Rows, targets: Uint32Array, count: number): number[] {
  const rarest: number[] = [];
  const degrees: number[] = [];
  for (let k = 0; k < targets.length; k++) {
    const target = targets[k];
    const degree = inRows.degree(target);
    let at = rarest.length;
    if (at === count && degrees[--at] <= degree) continue;
    for (; at > 0 && degrees[at - 1] > degree; at--) {
      rarest[at] = rarest[at - 1];
      degrees[at] = degrees[at - 1];
    }
    rarest[at] = target;
    degrees[at] = degree;
  }
  return rarest;
}

/** Lists are cut from slabs, since a typed array with a buffer of its own is slow to make. */
const SLAB_WORDS = 1 << 14;
let slab = new Uint32Array(0);

/** The values that two sorted lists share. */
export function intersection(a: Uint32Array, b: Uint32Array): Uint32Array {
  if (slab.length <= a.length) slab = new Uint32Array(Math.max(SLAB_WORDS, a.length + 1));
  const common = slab;
  let length = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const x = a[i];
    const y = b[j];
    common[length] = x;
    length += +(x === y);
    i += +(x <= y);
    j += +(x >= y);
  }
  slab = common.subarray(length);
  return common.subarray(0, length);
}

/** The values in two or more of a few sorted lists, in ascending order. It stops once it has over `most`. */
function repeatedIn(lists: Uint32Array[], most: number): number[] {
  const repeated: number[] = [];
  const places = lists.map(() => 0);
  while (repeated.length <= most) {
    let least = MAX_PAGES;
    for (let k = 0; k < lists.length; k++)
      if (places[k] < lists[k].length) least = Math.min(least, lists[k][places[k]]);
    if (least === MAX_PAGES) break;
    let count = 0;
    for (let k = 0; k < lists.length; k++) {
      if (places[k] === lists[k].length || lists[k][places[k]] !== least) continue;
      places[k]++;
      count++;
    }
    if (count > 1) repeated.push(least);
  }
  return repeated;
}

const seen = new IdTable();
const counts = new Uint32List();

/** The values that occur in `least` or more of the lists, in ascending order. */
function frequentIn(lists: Uint32Array[], least: number): Uint32Array {
  const frequent: number[] = [];
  seen.clear();
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      const id = seen.intern(list[k]);
      if (id === counts.length) counts.push(0);
      if (++counts.array[id] === least) frequent.push(list[k]);
    }
  }
  counts.length = 0;
  const sorted = new Uint32Array(frequent);
  sortRange(sorted, 0, sorted.length);
  return sorted;
}

/**
 * `shared` are the links that two similar pages of about `length` links have in common. Returns the mirrors of that
 * list in ascending order, or none if it is a community's; and how many pages were seen to cite half of it. It gives up
 * as soon as there cannot be more of those than the `known` copies.
 */
export function editedCopies(
  endorsements: Endorsements,
  inRows: Rows,
  shared: Uint32Array,
  length: number,
  known: number,
): { copies: Uint32Array; citers: number } {
  const probes = rarestOf(inRows, shared, PROBES);
  const probedLinks = probes.reduce((sum, target) => sum + inRows.degree(target), 0);
  if (probedLinks > MOST_PROBED_LINKS || probedLinks <= PROBES * known || known >= MOST_CITERS) return UNKNOWN;
  const probed = repeatedIn(
    probes.map((target) => inRows.row(target)),
    MOST_CITERS,
  );
  if (probed.length < Math.max(FEWEST_COPIES, known + 1) || probed.length > MOST_CITERS) return UNKNOWN;
  const citers = probed
    .map((page) => ({ page, row: endorsements.row(page) }))
    .filter(({ row }) => 2 * commonCount(row, shared) >= shared.length);
  const none = { ...UNKNOWN, citers: citers.length };
  const lengths = citers.map(({ row }) => row.length);
  // Copies are about as long as each other, which is quicker to test.
  const isNear = (other: number) => Math.abs(other - length) <= 2 * Math.max(2, 2 * FEW * length);
  if (lengths.filter(isNear).length < Math.max(FEWEST_COPIES, COPY_SHARE * citers.length)) return none;
  const list = frequentIn(
    citers.map(({ row }) => row),
    (citers.length >> 1) + 1,
  );
  const copies = citers.filter(({ row }) => isCopyOf(list, row));
  const areMirrors = list.length >= MIN_LINKS && copies.length >= Math.max(FEWEST_COPIES, COPY_SHARE * citers.length);
  return areMirrors ? { ...none, copies: Uint32Array.from(copies, ({ page }) => page) } : none;
}

function isCopyOf(list: Uint32Array, row: Uint32Array): boolean {
  const common = commonCount(list, row);
  const [missing, extra] = [list.length - common, row.length - common];
  if (missing + extra <= Math.max(2, FEW * list.length)) return true;
  return (
    Math.abs(missing - extra) <= 1 &&
    Math.max(missing, extra) <= Math.max(2, REPLACED * Math.max(list.length, row.length))
  );
}
