// Merges slices of sorted runs by a tournament tree.
import { append, begin, count, end } from './front-coding';
import { allocate, copy } from './memory';
import { commonPrefix } from './strings';

/** Room for the longest sort key. It is no power of two, so that the keys do not compete for cache lines. */
const KEY_BYTES: u32 = 33 * 1024 + 192;

/** The caller sets the first four fields. */
@unmanaged
class Slice {
  /** The start of a block of coded strings, and then the next one to decode. */
  next: usize;
  /** How many strings to skip there, and how many to take. */
  skipped: u32;
  left: u32;
  /** Where to write the next string's place in the result. */
  place: usize;
  key: usize;
  length: u32;
}

export const SLICE_BYTES: u32 = u32(offsetof<Slice>());

function readVarint(slice: Slice): u32 {
  let value: u32 = 0;
  for (let shift: u32 = 0, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
    byte = load<u8>(slice.next++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

function decode(slice: Slice): void {
  const shared = readVarint(slice);
  const rest = readVarint(slice);
  copy(slice.key + shared, slice.next, rest);
  slice.next += rest;
  slice.length = shared + rest;
}

/** 0 stands for a slice that has ended. */
function winner(first: usize, second: usize): usize {
  if (first === 0 || second === 0) return first | second;
  const a = changetype<Slice>(first);
  const b = changetype<Slice>(second);
  const shorter = min(a.length, b.length);
  const shared = commonPrefix(a.key, b.key, shorter);
  const isSecond = shared < shorter ? load<u8>(a.key + shared) > load<u8>(b.key + shared) : a.length > shorter;
  return select<usize>(second, first, isSecond);
}

/** No slice may be empty. Returns the number of distinct strings. */
export function mergeRuns(slices: usize, size: u32): u32 {
  // Node n has the children 2n and 2n + 1, and slice k is the leaf size + k.
  const tree = allocate(8 * size + 8);
  const last = allocate(KEY_BYTES);
  let lastLength: u32 = 0;
  let total: u32 = 0;
  store<u32>(tree, 0, 4);
  for (let k: u32 = 0; k < size; k++) {
    const slice = changetype<Slice>(slices + SLICE_BYTES * k);
    slice.key = allocate(KEY_BYTES);
    for (let decoded: u32 = 0; decoded <= slice.skipped; decoded++) decode(slice);
    total += slice.left;
    store<usize>(tree + 4 * (size + k), changetype<usize>(slice));
  }
  for (let node = i32(size) - 1; node > 0; node--)
    store<usize>(tree + 4 * node, winner(load<usize>(tree + 8 * node), load<usize>(tree + 8 * node, 4)));
  begin(total);
  for (let best = load<usize>(tree, 4); best !== 0; ) {
    const slice = changetype<Slice>(best);
    if (append(slice.key, slice.length, last, lastLength)) {
      lastLength = slice.length;
      copy(last, slice.key, lastLength);
    }
    store<u32>(slice.place, count - 1);
    slice.place += 4;
    let node = size + u32(best - slices) / SLICE_BYTES;
    if (--slice.left > 0) decode(slice);
    else best = 0;
    for (; node > 1; node >>= 1) {
      store<usize>(tree + 4 * node, best);
      best = winner(best, load<usize>(tree + 4 * (node ^ 1)));
    }
  }
  return end();
}
