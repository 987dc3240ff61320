// Collects batches, sorts their links by source and then by target, and drops repeats. It sorts the groups, and then
// each row. A target is doubled, with its mark in the low bit, so of equal ones an unmarked one is kept.
import { allocate, get, newList, set } from '../../../../core/assembly/stack';
import { dropMissing, marks, sources, startOf, targets } from './batch';
import { sortRow } from './sort-row';

const DIGIT_BITS: u32 = 11;
const DIGITS: u32 = 1 << DIGIT_BITS;
const places = memory.data(4 * DIGITS, 16);
/** In numbers: loops over lists run a little past their ends. */
const OVERRUN: u32 = 16;

/** CSR arrays with a source for each row. Until `sortLinks`, a row is a group, and has no end if it is the last. */
export let rowSources: usize = 0;
export let rowOffsets: usize = 0;
export let rowTargets: usize = 0;
export let groups: u32 = 0;
export let links: u32 = 0;
let reservedSources: usize = 0;
let reservedOffsets: usize = 0;
let reservedTargets: usize = 0;
let lastSource = -1;

export function reserve(mostLinks: u32, mostGroups: u32): void {
  reservedTargets = newList(mostLinks + OVERRUN);
  reservedSources = newList(mostGroups + OVERRUN);
  reservedOffsets = newList(mostGroups + OVERRUN);
}

export function clear(): void {
  rowSources = reservedSources;
  rowOffsets = reservedOffsets;
  rowTargets = reservedTargets;
  groups = 0;
  links = 0;
  lastSource = -1;
}

/** Adds the batch's groups `[first, end)`, with their targets shifted left. Neighbours of one source become one. */
function append(first: u32, end: u32, shift: u32): void {
  const start = startOf(first);
  const count = startOf(end) - start;
  const to = rowTargets + 4 * links;
  for (let at: u32 = 0; at < 4 * count; at += 16)
    v128.store(to + at, i32x4.shl(v128.load(targets + 4 * start + at), shift));
  let size = groups;
  let last = lastSource;
  for (let group = first; group < end; group++) {
    const source = i32(get(sources, group));
    set(rowSources, size, source);
    set(rowOffsets, size, links + startOf(group) - start);
    size += u32(source !== last);
    last = source;
  }
  groups = size;
  lastSource = last;
  links += count;
}

/** Adds the batch's links, less those with an end that is NONE. */
export function addBatch(batchGroups: u32, hasMarks: bool): void {
  const kept = dropMissing(batchGroups);
  const added = rowTargets + 4 * links;
  append(0, kept, 1);
  if (!hasMarks) return;
  for (let k: u32 = 0; k < startOf(kept); k++) set(added, k, get(added, k) | u32(load<u8>(marks + k) !== 0));
}

/** Of a batch that is sorted and doubled already, adds the links whose source is in `[low, high)`. */
export function addRange(batchGroups: u32, low: u32, high: u32): void {
  let first: u32 = 0;
  let end = batchGroups;
  while (first < end && get(sources, first) < low) first++;
  while (end > first && get(sources, end - 1) >= high) end--;
  append(first, end, 0);
}

function areGroupsInOrder(): bool {
  for (let group: u32 = 1; group < groups; group++)
    if (get(rowSources, group) < get(rowSources, group - 1)) return false;
  return true;
}

function sortRowsInPlace(): void {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < groups; row++) {
    const start = get(rowOffsets, row);
    set(rowOffsets, row, kept);
    kept += sortRow(rowTargets + 4 * start, get(rowOffsets, row + 1) - start, rowTargets + 4 * kept);
  }
  links = kept;
}

/** One pass of a radix sort of items, each of which is a source and then its group's number. */
function scatter(from: usize, to: usize, lowest: u32, shift: u32): void {
  const end = from + 8 * groups;
  for (let digit: u32 = 0; digit < DIGITS; digit++) set(places, digit, 0);
  for (let item = from; item < end; item += 8) {
    const digit = ((load<u32>(item) - lowest) >> shift) & (DIGITS - 1);
    set(places, digit, get(places, digit) + 8);
  }
  for (let digit: u32 = 0, place = u32(to); digit < DIGITS; digit++) {
    const bytes = get(places, digit);
    set(places, digit, place);
    place += bytes;
  }
  for (let item = from; item < end; item += 8) {
    const digit = ((load<u32>(item) - lowest) >> shift) & (DIGITS - 1);
    const place = get(places, digit);
    set(places, digit, place + 8);
    store<u64>(place, load<u64>(item));
  }
}

/** Copies the groups of the items `[first, end)` to `to`, and returns where they end there. */
function joinGroups(first: usize, end: usize, to: usize): usize {
  let at = to;
  for (let item = first; item < end; item += 8) {
    const group = load<u32>(item, 4);
    const from = rowTargets + 4 * get(rowOffsets, group);
    const bytes: u32 = 4 * (get(rowOffsets, group + 1) - get(rowOffsets, group));
    for (let done: u32 = 0; done < bytes; done += 16) v128.store(at + done, v128.load(from + done));
    at += bytes;
  }
  return at;
}

/** `spare` is as large as the items, and gets the rows' sources and offsets. */
function makeRows(items: usize, spare: usize): void {
  const offsets = spare + 4 * groups;
  const sorted = newList(links + OVERRUN);
  const end = items + 8 * groups;
  let rows: u32 = 0;
  let kept: u32 = 0;
  for (let first = items, next = items; first < end; first = next, rows++) {
    do next += 8;
    while (next < end && load<u32>(next) === load<u32>(first));
    const row = sorted + 4 * kept;
    set(spare, rows, load<u32>(first));
    set(offsets, rows, kept);
    kept += sortRow(row, u32(joinGroups(first, next, row) - row) >> 2, row);
  }
  rowSources = spare;
  rowOffsets = offsets;
  rowTargets = sorted;
  groups = rows;
  links = kept;
}

function sortGroups(): void {
  let items = allocate(8 * u64(groups + OVERRUN));
  let spare = allocate(8 * u64(groups + OVERRUN));
  let lowest = u32.MAX_VALUE;
  let highest: u32 = 0;
  for (let group: u32 = 0; group < groups; group++) {
    const source = get(rowSources, group);
    store<u32>(items + 8 * group, source);
    store<u32>(items + 8 * group, group, 4);
    lowest = min(lowest, source);
    highest = max(highest, source);
  }
  for (let shift: u32 = 0; shift < 32 - clz(highest - lowest); shift += DIGIT_BITS) {
    const unsorted = items;
    scatter(unsorted, spare, lowest, shift);
    items = spare;
    spare = unsorted;
  }
  makeRows(items, spare);
}

/** It may allocate, and nothing can be added afterwards until `clear`. */
export function sortLinks(): void {
  set(rowOffsets, groups, links);
  if (areGroupsInOrder()) sortRowsInPlace();
  else sortGroups();
  set(rowOffsets, groups, links);
}
