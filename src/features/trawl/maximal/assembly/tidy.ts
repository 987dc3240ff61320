// Makes a list of masks cheaper to search: drops twins (equal masks), and puts the open masks with the fewest bits first.
import { bitCount, copyMask, hashOf, isSame } from './masks';
// biome-ignore lint/style/useImportType: AssemblyScript has no type imports
import { List, reach, search } from './state';

const tidied = changetype<List>(memory.data(offsetof<List>(), 8));

/**
 * A slot has the address of the last mask that hashed to it, then `fresh` plus the number of its copies. A twin that is
 * missed costs only time, so masks overwrite each other's slots, and `fresh` rises from list to list in place of clearing.
 */
const SLOT_BITS = 10;
const slots = memory.data(16 << SLOT_BITS, 16);
let lastFull: u64 = 0;

/** Writes at `to` the masks `[from, end)` that are not yet seen `full`, each counting `copies`. Returns their end. */
function dropTwins(to: usize, from: usize, end: usize, bytes: usize, fresh: u64, full: u64, copies: u64): usize {
  for (; from < end; from += bytes) {
    const slot = usize(inline.always(hashOf(from, bytes)) >> (64 - SLOT_BITS)) << 4;
    const mark = load<u64>(slot, slots + 8);
    const twin = select(load<usize>(slot, slots), from, mark > fresh);
    const seen = max(mark & -u64(inline.always(isSame(twin, from, bytes))), fresh);
    const stays = seen < full;
    inline.always(copyMask(to, from, bytes));
    store<usize>(slot, select(to, twin, stays), slots);
    store<u64>(slot, min(seen + copies, full), slots + 8);
    to += bytes * usize(stays);
  }
  return to;
}

/** A counting sort of `[from, end)` to `to`. It leaves `search.sortCells` zero, as it found them. */
function sortByBits(to: usize, from: usize, end: usize, bytes: usize): void {
  const cells = search.sortCells;
  for (let at = from; at < end; at += bytes) {
    const cell = cells + 4 * inline.always(bitCount(at, bytes));
    store<usize>(cell, load<usize>(cell) + bytes);
  }
  let cellsEnd = cells;
  for (let next = to; next < to + (end - from); cellsEnd += 4) {
    const length = load<usize>(cellsEnd);
    store<usize>(cellsEnd, next);
    next += length;
  }
  for (let at = from; at < end; at += bytes) {
    const cell = cells + 4 * inline.always(bitCount(at, bytes));
    const place = load<usize>(cell);
    inline.always(copyMask(place, at, bytes));
    store<usize>(cell, place + bytes);
  }
  for (let cell = cells; cell < cellsEnd; cell += 16) v128.store(cell, i32x4.splat(0));
}

/**
 * A twin of an excluded mask is in no core. Twins of an open mask join when it does, so they matter only as long as
 * members are missing, and no more of them are kept than that. The result holds until the next call.
 */
export function tidy(start: usize, open: usize, end: usize, bytes: usize, members: i32): List {
  const mostCopies = u64(max(search.leastMembers - members, 1));
  const fresh = lastFull + 1;
  const full = fresh + mostCopies;
  lastFull = full;
  reach(u64(end) + u64(end - open));
  const newOpen = inline.always(dropTwins(start, start, open, bytes, fresh, full, mostCopies));
  const unsortedEnd = inline.always(dropTwins(end, open, end, bytes, fresh, full, 1));
  inline.always(sortByBits(newOpen, end, unsortedEnd, bytes));
  tidied.start = start;
  tidied.open = newOpen;
  tidied.end = newOpen + (unsortedEnd - end);
  return tidied;
}

/** With the width known, the compiler drops the loops over words. */
export function tidyNarrow(start: usize, open: usize, end: usize, members: i32): List {
  return inline.always(tidy(start, open, end, 8, members));
}
