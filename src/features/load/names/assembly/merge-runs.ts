// Merges slices of sorted runs by a tree of losers that knows common prefixes (Ng and Kakehi 2008), so that most
// matches need no look at the strings.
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
  /** The bytes that its key shares with the one that beat it; for a winner, with the key that was last written. */
  shared: u32;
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
  slice.shared = shared;
}

/** Whether `b` is before `a`. Both count `shared` against the same key, and the loser's is then against the winner. */
function isBeaten(a: Slice, b: Slice): bool {
  const known = a.shared;
  if (known !== b.shared) return b.shared > known;
  const shorter = min(a.length, b.length);
  const shared = known + commonPrefix(a.key + known, b.key + known, shorter - known);
  const isSecond = shared < shorter ? load<u8>(a.key + shared) > load<u8>(b.key + shared) : a.length > shorter;
  (isSecond ? a : b).shared = shared;
  return isSecond;
}

/** Plays a slice against the one at `node`, leaves the loser there, and returns the winner. 0 is a slice that ended. */
function play(node: usize, slice: usize): usize {
  const other = load<usize>(node);
  if (other === 0 || (slice !== 0 && !isBeaten(changetype<Slice>(slice), changetype<Slice>(other)))) return slice;
  store<usize>(node, slice);
  return other;
}

/** Fills in the losers from `node` down, and returns the winner. */
function build(tree: usize, node: u32, slices: usize, size: u32): usize {
  if (node >= size) return slices + SLICE_BYTES * (node - size);
  store<usize>(tree + 4 * node, build(tree, 2 * node, slices, size));
  return play(tree + 4 * node, build(tree, 2 * node + 1, slices, size));
}

/** No slice may be empty. Returns the number of distinct strings. */
export function mergeRuns(slices: usize, size: u32): u32 {
  // Node n has the children 2n and 2n + 1, and slice k is the leaf size + k.
  const tree = allocate(4 * size);
  const last = allocate(KEY_BYTES);
  let lastLength: u32 = 0;
  let total: u32 = 0;
  for (let k: u32 = 0; k < size; k++) {
    const slice = changetype<Slice>(slices + SLICE_BYTES * k);
    slice.key = allocate(KEY_BYTES);
    for (let decoded: u32 = 0; decoded <= slice.skipped; decoded++) decode(slice);
    slice.shared = 0;
    total += slice.left;
  }
  begin(total);
  for (let best: usize = size > 0 ? build(tree, 1, slices, size) : 0; best !== 0; ) {
    const slice = changetype<Slice>(best);
    const isRepeat = count > 0 && slice.shared === slice.length;
    if (!isRepeat) {
      append(slice.key, slice.length, last, lastLength);
      lastLength = slice.length;
      copy(last, slice.key, lastLength);
    }
    store<u32>(slice.place, count - 1);
    slice.place += 4;
    const leaf = size + u32(best - slices) / SLICE_BYTES;
    if (--slice.left === 0) best = 0;
    else {
      decode(slice);
      // The first string of a block is stored whole.
      if (slice.shared === 0) slice.shared = commonPrefix(slice.key, last, min(slice.length, lastLength));
    }
    for (let node = leaf >> 1; node > 0; node >>= 1) best = play(tree + 4 * node, best);
  }
  return end();
}
