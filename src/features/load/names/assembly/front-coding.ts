// Writes strings, given in order, as a sorted run (see name-run.ts). Repeats are dropped.
import { allocate, copy } from './memory';
import { commonPrefix } from './strings';

const BLOCK_ENTRIES: u32 = 16;
/** More than the longest string takes. */
const GROWTH_BYTES: u32 = 1 << 16;

/** The coded strings, each block's offset, and for each string 1 if its key is not that of the one before. */
export let coded: usize = 0;
export let blocks: usize = 0;
export let startsKey: usize = 0;
export let count: u32 = 0;
let cursor: usize = 0;
let limit: usize = 0;

/** For at most so many strings. Nothing else may be allocated until `end`. */
export function begin(strings: u32): void {
  startsKey = allocate(strings);
  blocks = allocate(4 * (strings / BLOCK_ENTRIES + 2));
  coded = allocate(0);
  limit = coded;
  cursor = coded;
  count = 0;
}

function writeVarint(value: u32): void {
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(cursor++, rest | 0x80);
  store<u8>(cursor++, rest);
}

function hasZero(string: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 16) {
    const zeros = i8x16.bitmask(i8x16.eq(v128.load(string + at), i8x16.splat(0)));
    if (zeros !== 0) return at + ctz(zeros) < length;
  }
  return false;
}

/** `last` is the string before. */
export function append(string: usize, length: u32, last: usize, lastLength: u32): void {
  let shared = inline.always(commonPrefix(string, last, min(length, lastLength)));
  if (count > 0 && shared === max(length, lastLength)) return;
  if (cursor + GROWTH_BYTES > limit) limit = allocate(GROWTH_BYTES) + GROWTH_BYTES;
  store<u8>(startsKey + count, hasZero(string, shared) ? 0 : 1);
  if (count % BLOCK_ENTRIES === 0) {
    store<u32>(blocks + 4 * (count / BLOCK_ENTRIES), cursor - coded);
    shared = 0;
  }
  inline.always(writeVarint(shared));
  inline.always(writeVarint(length - shared));
  copy(cursor, string + shared, length - shared);
  cursor += length - shared;
  count++;
}

export function end(): u32 {
  store<u32>(blocks + 4 * ((count + BLOCK_ENTRIES - 1) / BLOCK_ENTRIES), cursor - coded);
  return count;
}
