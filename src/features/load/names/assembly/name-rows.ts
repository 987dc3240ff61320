// Looks up the names of many rows at once, so that their cache misses overlap.
import { keep, PREFETCHED } from './memory';
import { BYTES, commonPrefix, hash, LENGTH, NEXT_LINE } from './strings';
import { lookUp, mask, slots } from './table';

export const INPUT_BYTES: i32 = 1 << 19;
export const input = memory.data(INPUT_BYTES + 16, 16);
export const BATCH_ROWS: u32 = 4096;
export const bounds = memory.data(16 * BATCH_ROWS, 16);
export const pairs = memory.data(8 * BATCH_ROWS, 16);

/** For each name that waits: its address, length and hash, and where its number goes. */
const waiting = memory.data(16 * PREFETCHED, 16);
/** For each of those that may be known: its place in `waiting`, and the entry with its hash. */
const matches = memory.data(8 * PREFETCHED + 8, 16);
const REPEATED: u32 = 0xffffffff;
const NUMBER: u32 = 1 << 30;
const MAX_NAME_BYTES: u32 = 16384;

/** NUMBER plus the value of a number of up to 9 digits with no leading zero, else 0. */
function asNumber(string: usize, length: u32): u32 {
  if (length - 1 > 8 || (length > 1 && load<u8>(string) === 0x30)) return 0;
  let value: u32 = 0;
  for (let at: u32 = 0; at < length; at++) {
    const digit = u32(load<u8>(string + at)) - 0x30;
    if (digit > 9) return 0;
    value = 10 * value + digit;
  }
  return NUMBER + value;
}

/** The first entry with this hash, or 0. */
function entryWith(hashed: u32): u32 {
  let slot = hashed & mask;
  while ((u32(load<u32>(slots + 8 * slot) !== hashed) & u32(load<u32>(slots + 8 * slot, 4) !== 0)) !== 0)
    slot = (slot + 1) & mask;
  return load<u32>(slots + 8 * slot, 4);
}

/** Known names are numbered first, which leaves the order of new ones as it is. */
function lookUpWaiting(end: usize): void {
  let touched: u32 = 0;
  for (let at = waiting; at < end; at += 16) touched ^= load<u32>(slots + 8 * (load<u32>(at, 8) & mask));
  let matchEnd = matches;
  for (let at = waiting; at < end; at += 16) {
    const entry = inline.always(entryWith(load<u32>(at, 8)));
    store<u32>(matchEnd, at);
    store<u32>(matchEnd, entry, 4);
    matchEnd += usize(entry !== 0) << 3;
  }
  for (let match = matches; match < matchEnd; match += 8) {
    const entry = load<u32>(match, 4);
    touched ^= load<u32>(entry) ^ load<u32>(entry, NEXT_LINE);
  }
  keep(touched);
  for (let match = matches; match < matchEnd; match += 8) {
    const at = load<u32>(match);
    const entry = load<u32>(match, 4);
    const length = load<u32>(at, 4);
    if (load<u32>(entry, LENGTH) !== length) continue;
    if (inline.always(commonPrefix(entry + BYTES, load<u32>(at), length)) !== length) continue;
    store<u32>(load<u32>(at, 12), load<u32>(entry));
    store<u32>(at, 0, 12);
  }
  let rest = waiting;
  for (let at = waiting; at < end; at += 16) {
    const name = v128.load(at);
    v128.store(rest, name);
    rest += usize(i32x4.extract_lane(name, 3) !== 0) << 4;
  }
  for (let at = waiting; at < rest; at += 16)
    store<u32>(load<u32>(at, 12), lookUp(load<u32>(at), load<u32>(at, 4), load<u32>(at, 8)));
}

/** After `fittingRows`, the bytes that those rows take up. */
export let low = 0;
export let high = 0;

/** How many of the rows in `bounds` lie within as many bytes as `input` holds. */
export function fittingRows(rows: u32): u32 {
  let from = load<i32>(bounds, 8);
  let to = from;
  let row = bounds;
  for (; row < bounds + 16 * rows; row += 16) {
    const isRepeat = load<i32>(row) < 0;
    const start = min(from, min(load<i32>(row, 8), isRepeat ? from : load<i32>(row)));
    const end = max(to, max(load<i32>(row, 12), isRepeat ? to : load<i32>(row, 4)));
    if (end - start > INPUT_BYTES) break;
    from = start;
    to = end;
  }
  low = from;
  high = to;
  return u32(row - bounds) >> 4;
}

/** Names both ends of the rows in `bounds`, whose position 0 is at `base`. `source` is that of the row before. */
export function nameRows(rows: u32, base: usize, source: u32): void {
  let next = waiting;
  let last: usize = 0;
  let lastLength: u32 = REPEATED;
  for (let k: u32 = 0; k < 2 * rows; k++) {
    const start = load<i32>(bounds + 8 * k);
    const string = base + start;
    let length = u32(load<i32>(bounds + 8 * k, 4) - start);
    if (length > MAX_NAME_BYTES) length = 0;
    if ((k & 1) === 0) {
      store<u32>(pairs + 4 * k, REPEATED);
      if (start < 0 || (length === lastLength && inline.always(commonPrefix(string, last, length)) === length))
        continue;
      last = string;
      lastLength = length;
    }
    const number = asNumber(string, length);
    store<u32>(pairs + 4 * k, number);
    if (number !== 0) continue;
    store<u32>(next, string);
    store<u32>(next, length, 4);
    store<u32>(next, hash(string, length), 8);
    store<u32>(next, pairs + 4 * k, 12);
    next += 16;
    if (next < waiting + 16 * PREFETCHED) continue;
    lookUpWaiting(next);
    next = waiting;
  }
  lookUpWaiting(next);
  let current = source;
  for (let at = pairs; at < pairs + 8 * rows; at += 8) {
    current = select<u32>(current, load<u32>(at), load<u32>(at) === REPEATED);
    store<u32>(at, current);
  }
}
