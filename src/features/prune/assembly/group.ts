// The candidate group at hand, and its pages' endorsements, each of which is needed several times.

import { indexOf } from '../../../core/assembly/sorted-lists';
import { get, newList, set, top } from '../../../core/assembly/stack';
import { pushEndorsements } from './filter';

/** Rows past this many bytes are read again for each use. This bounds the memory for a group. */
const HELD_BYTES: u32 = 1 << 22;

/** A partition of the endorsements as CSR arrays, whose rows need not be asked of the host. It may have none. */
let first: u32 = 0;
let count: u32 = 0;
let offsets: usize = 0;
let targets: usize = 0;

let pages: usize = 0;
/** The first `held` members have their rows at hand: each one's address and length. */
let rows: usize = 0;
let held: u32 = 0;

/** The length of the row that was last asked for. */
export let rowLength: u32 = 0;

export function setPartition(firstPage: u32, rowCount: u32, rowOffsets: usize, rowTargets: usize): void {
  first = firstPage;
  count = rowCount;
  offsets = rowOffsets;
  targets = rowTargets;
}

/** Members are numbered from 0, in the order of their pages. */
export function openGroup(group: usize, size: u32): void {
  pages = group;
  rows = newList(2 * min<u32>(size, HELD_BYTES / 4));
  const start = top;
  for (held = 0; held < min<u32>(size, HELD_BYTES / 4) && top - start < HELD_BYTES; held++) {
    set(rows, 2 * held, u32(readRow(get(pages, held))));
    set(rows, 2 * held + 1, rowLength);
  }
}

export function pageOf(member: u32): u32 {
  return get(pages, member);
}

function readRow(page: u32): usize {
  const r = page - first;
  if (r < count) {
    rowLength = get(offsets, r + 1) - get(offsets, r);
    return targets + 4 * get(offsets, r);
  }
  const row = top;
  rowLength = pushEndorsements(page);
  return row;
}

/** The row may be pushed on the stack, for the caller to release. */
export function rowOfMember(member: u32): usize {
  if (member >= held) return readRow(pageOf(member));
  rowLength = get(rows, 2 * member + 1);
  return get(rows, 2 * member);
}

/** The same for any page. */
export function rowOfPage(page: u32): usize {
  const member = page - first < count ? -1 : indexOf(pages, held, page);
  return member < 0 ? readRow(page) : rowOfMember(member);
}
