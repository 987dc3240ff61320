// What is made of the sorter's rows: a spill's chunks and counts, or a partition.
import { get, set } from '../../../../core/assembly/stack';
import { BATCH_LINKS, ends, sources } from './batch';
import { encodeChunk } from './chunks';
import { groups, links, rowOffsets, rowSources, rowTargets } from './sorter';

/** In `values[start, end)`, which ascend: the last place whose value is at most `limit`, or `start`. Branch-free. */
function lastAtMost(values: usize, start: u32, end: u32, limit: u32): u32 {
  let at = start;
  for (let length = end - start; length > 1; length -= length >> 1)
    at += (length >> 1) & (0 - u32(get(values, at + (length >> 1)) <= limit));
  return at;
}

/** Adds the links from each band of sources, less self-links, to `counts`. */
export function countBySource(shift: u32, counts: usize): void {
  for (let row: u32 = 0; row < groups; row++) {
    const source = get(rowSources, row);
    const start = get(rowOffsets, row);
    const end = get(rowOffsets, row + 1);
    const nearest = get(rowTargets, inline.always(lastAtMost(rowTargets, start, end, 2 * source + 1)));
    set(counts, source >> shift, get(counts, source >> shift) + end - start - u32(nearest >> 1 === source));
  }
}

/** Encodes a chunk of the links from `start` on, and returns its number of bytes. Its groups stay in the batch. */
export function encodeSorted(start: u32, output: usize): u32 {
  const end = min(links, start + BATCH_LINKS);
  let count: u32 = 0;
  for (let row = lastAtMost(rowOffsets, 0, groups, start); get(rowOffsets, row) < end; row++) {
    set(sources, count, get(rowSources, row));
    set(ends, count++, min(end, get(rowOffsets, row + 1)) - start);
  }
  return encodeChunk(count, rowTargets + 4 * start, output);
}

/** `start` links are kept before the row. Returns how many are with it. */
function unpackRow(row: u32, start: u32, marks: usize): u32 {
  const source = get(rowSources, row);
  const all = rowTargets;
  let kept = start;
  for (let at = all + 4 * get(rowOffsets, row), end = all + 4 * get(rowOffsets, row + 1); at < end; at += 4) {
    const doubled = load<u32>(at);
    set(all, kept, doubled >> 1);
    store<u8>(marks + kept, doubled & 1);
    kept += u32(doubled >> 1 !== source);
  }
  return kept;
}

/**
 * Separates the targets from their marks in place, drops self-links, and writes the offsets of all `rows` rows from
 * `first` on. Returns the number of marked links. `marks` has room for 8 bytes more than there are links.
 */
export function unpack(first: u32, rows: u32, offsets: usize, marks: usize): u32 {
  let kept: u32 = 0;
  let next: u32 = 0;
  for (let row: u32 = 0; row < groups; row++) {
    for (const own = get(rowSources, row) - first; next <= own; next++) set(offsets, next, kept);
    kept = unpackRow(row, kept, marks);
  }
  for (; next <= rows; next++) set(offsets, next, kept);
  let marked: u32 = 0;
  store<u64>(marks + kept, 0);
  for (let k: u32 = 0; k < kept; k += 8) marked += u32(popcnt(load<u64>(marks + k)));
  return marked;
}
