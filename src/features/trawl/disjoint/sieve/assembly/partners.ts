// The sieve's exact test for one seed: which of its neighbours share two partners with enough others.
// A partner is a page on the seed's side. For (3,3) cores this is the whole condition but for the rule on sites.
// Once cores have been seen to involve about every neighbour, the rest is marked untested.
import { get, newList, set, zeros } from '../../../../../core/assembly/stack';
import { hasAll, hasBit } from './bits';
import { markAll, markedNeighbours, markedPartners, markNeighbour, markPartner } from './marks';

/** Pairs of partners are counted only while that costs at most this many steps for each entry of the rows. */
const STEPS_AN_ENTRY: u64 = 64;

/** The table: neighbour r has the possible partners `entries[starts[r], starts[r + 1])`, in ascending order. */
export let entries: usize = 0;
let neighbours: usize = 0;
let starts: usize = 0;
let rows: u32 = 0;
/** Once the entries are numbered: the page of each number. */
let pages: usize = 0;

/** Puts an empty table on the stack. */
export function beginTable(mostRows: u32, mostEntries: u32): void {
  neighbours = newList(2 * mostRows + 1 + mostEntries);
  starts = neighbours + 4 * mostRows;
  entries = starts + 4 * (mostRows + 1);
  set(starts, 0, 0);
  rows = 0;
}

/** Its partners are the entries from the last row's end up to `end`. */
export function addRow(neighbour: u32, end: u32): void {
  set(neighbours, rows++, neighbour);
  set(starts, rows, end);
}

/** A core of the seed has `enough` neighbours and `partners` partners. */
export function markTable(seed: u32, enough: u32, partners: u32): void {
  const length = get(starts, rows);
  if (rows < enough || isMarked(seed, length)) return;
  let squares: u64 = 0;
  for (let r: u32 = 0; r < rows; r++) {
    const width = u64(get(starts, r + 1) - get(starts, r));
    squares += width * width;
  }
  if (partners < 2 || squares > 2 * STEPS_AN_ENTRY * length) markAll(neighbours, rows, entries, length);
  else if (!markPairs(length, enough, partners)) return;
  markPartner(seed);
}

function isMarked(seed: u32, length: u32): bool {
  return (
    hasBit(markedPartners, seed) &&
    hasAll(markedNeighbours, neighbours, rows) &&
    hasAll(markedPartners, entries, length)
  );
}

/** Replaces the entries by numbers from 0, by open addressing, and returns how many differ. */
function numberEntries(length: u32): u32 {
  const shift = clz(2 * length);
  const mask = u32.MAX_VALUE >> shift;
  pages = newList(length);
  const slots = zeros(4 * (mask + 1));
  let count: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const page = get(entries, k);
    // Not the walk's multiplier: many of these pages are here because they collide under that one.
    let slot = (page * 0x85ebca6b) >> shift;
    while (get(slots, slot) !== 0 && get(pages, get(slots, slot) - 1) !== page) slot = (slot + 1) & mask;
    if (get(slots, slot) === 0) {
      set(pages, count++, page);
      set(slots, slot, count);
    }
    set(entries, k, get(slots, slot) - 1);
  }
  return count;
}

/** Returns, for each partner and then for the end, the address of its list of `entry, row` pairs. */
function listPlaces(length: u32, count: u32): usize {
  const lists = zeros(4 * (count + 2));
  for (let k: u32 = 0; k < length; k++) set(lists, get(entries, k) + 2, get(lists, get(entries, k) + 2) + 8);
  store<usize>(lists, newList(2 * length));
  for (let id: u32 = 1; id < count + 2; id++) set(lists, id, get(lists, id) + get(lists, id - 1));
  for (let r: u32 = 0, k: u32 = 0; r < rows; r++) {
    for (const end = get(starts, r + 1); k < end; k++) {
      const at = get(lists, get(entries, k) + 1);
      set(at, 0, k);
      set(at, 1, r);
      set(lists, get(entries, k) + 1, at + 8);
    }
  }
  return lists;
}

/** Returns whether any pair was frequent enough. */
function markPairs(length: u32, enough: u32, partners: u32): bool {
  const count = numberEntries(length);
  const lists = listPlaces(length, count);
  const counters = zeros(4 * count);
  const ids = entries;
  let rowsInCores: u32 = 0;
  // A counter below `base` is left from an earlier partner and stands for 0, so that none needs to be reset.
  for (let id: u32 = 0, base: u32 = 0; id < count; id++) {
    const from = get(lists, id);
    const to = get(lists, id + 1);
    const places = (to - from) >> 3;
    if (places < enough) continue;
    const threshold = base + enough;
    let frequent: u32 = 0;
    for (let at = from; at < to; at += 8) {
      for (let k = get(at, 0) + 1, end = get(starts, get(at, 1) + 1); k < end; k++) {
        const together = max(base, get(counters, get(ids, k))) + 1;
        set(counters, get(ids, k), together);
        frequent += u32(together === threshold);
      }
    }
    base += places;
    if (frequent < partners - 1) continue;
    rowsInCores += places;
    // Where cores abound, the test would cost much and rule out little.
    if (rowsInCores >= rows) {
      markAll(neighbours, rows, pages, count);
      break;
    }
    markPartner(get(pages, id));
    for (let at = from; at < to; at += 8) {
      for (let k = get(at, 0) + 1, end = get(starts, get(at, 1) + 1); k < end; k++) {
        if (get(counters, get(ids, k)) < threshold) continue;
        markNeighbour(get(neighbours, get(at, 1)));
        markPartner(get(pages, get(ids, k)));
      }
    }
  }
  return rowsInCores > 0;
}
