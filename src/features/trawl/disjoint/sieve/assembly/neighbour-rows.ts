// The rows of the neighbours of a batch of seeds, which are those seeds' two-hop neighbourhoods. Either the rows of
// all pages are here, or the host copies the wanted ones for each batch.
import { allocate, get, newList, set } from '../../../../../core/assembly/stack';
import {
  addMember,
  clearRankedSet,
  countMembers,
  listMembers,
  newRankedSet,
  numberOf,
} from '../../assembly/ranked-set';

/** Appends the rows that `listWanted` names. */
declare function loadWanted(): void;

/** A walk reads up to this far past the end of a row. */
export const OVERRUN_BYTES: u32 = 32;

/** At least how many numbers the wanted rows take, with their starts. */
export let wantedNumbers: u64 = 0;
let pages: u32 = 0;
/** 0 if all rows are here. */
let wanted: usize = 0;
/** The address of each row, and then that of the end of the last. */
let starts: usize = 0;
let rows: u32 = 0;

/** The host then appends all rows. */
export function reserveAllRows(count: u32, links: u32): void {
  wanted = 0;
  reserveRows(count, links);
}

export function beginBatches(count: u32): void {
  pages = count;
  wanted = newRankedSet(pages);
  wantedNumbers = 0;
}

export function hasAllRows(): bool {
  return wanted === 0;
}

function reserveRows(count: u32, links: u64): void {
  starts = newList(count + 1);
  store<usize>(starts, allocate(4 * links + OVERRUN_BYTES));
  rows = 0;
}

/** Takes the offsets of `count` more rows, and returns the address to which the host must copy their targets. */
export function appendRows(offsets: usize, count: u32): usize {
  const start = get(starts, rows);
  for (let r: u32 = 1; r <= count; r++) set(starts, rows + r, start + 4 * get(offsets, r));
  rows += count;
  return start;
}

/** `lengths[ranks[k]]` is at least the length of the row of `neighbours[k]`. */
export function want(neighbours: usize, ranks: usize, count: u32, lengths: usize): void {
  const members = wanted;
  if (members === 0) return;
  let numbers: u64 = 0;
  for (let k: u32 = 0; k < count; k++)
    numbers += u64(addMember(members, get(neighbours, k))) * (u64(get(lengths, load<u8>(ranks + k))) + 1);
  wantedNumbers += numbers;
}

export function listWanted(from: u32, to: u32, list: usize): u32 {
  return listMembers(wanted, from, to, list);
}

/** Puts the wanted rows on the stack. */
export function loadRows(): void {
  if (wanted === 0) return;
  const count = countMembers(wanted, pages);
  reserveRows(count, wantedNumbers - count);
  loadWanted();
}

export function clearRows(): void {
  if (wanted !== 0) clearRankedSet(wanted, pages);
  wantedNumbers = 0;
}

/**
 * Gives each neighbour a span: the addresses of its row's start and end. Rows lie all over the memory, and a processor
 * can wait for many reads at once in a loop that does nothing else.
 */
export function locate(neighbours: usize, count: u32): usize {
  const spans = allocate(8 * u64(count));
  const members = wanted;
  const table = starts;
  if (members === 0)
    for (let k: u32 = 0; k < count; k++) store<u64>(spans + 8 * k, load<u64>(table + 4 * get(neighbours, k)));
  else {
    for (let k: u32 = 0; k < count; k++) store<u32>(spans + 8 * k, numberOf(members, get(neighbours, k)));
    for (let at = spans, end = spans + 8 * count; at < end; at += 8)
      store<u64>(at, load<u64>(table + 4 * load<u32>(at)));
  }
  return spans;
}

export function startOf(span: usize): usize {
  return load<u32>(span);
}

export function endOf(span: usize): usize {
  return load<u32>(span, 4);
}

export function bytesOf(span: usize): u32 {
  return u32(endOf(span) - startOf(span));
}
