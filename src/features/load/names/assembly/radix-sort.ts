// A most-significant-digit radix sort of strings. Each item carries eight of its string's bytes, so the strings
// themselves are read only when a range agrees in those. No string may end in a zero byte.
// Ranges are finished in order, and their strings are front-coded while they are still in the cache.
import { append, begin, count, end as endRun } from './front-coding';
import { allocate, fillZeros, keep } from './memory';
import { BYTES, commonPrefix, ITEM, LENGTH, NEXT_LINE } from './strings';

/** Shorter ranges are sorted by insertion. */
const SHORT_RANGE: u32 = 16;
/** So many strings are prefetched together, and stay in the cache until they are sorted and written. */
const CACHED: u32 = 256;
/** The eight bytes from place 8 - n on keep the first n bytes of a word. */
const byteMasks = memory.data<u64>([-1, 0]);
const places = memory.data(4 * 256, 16);

/** The items before these have been written, and have had their strings prefetched. */
let written: usize = 0;
let prefetched: usize = 0;
let itemsEnd: usize = 0;
/** The entry that was last written. */
let last: u32 = 0;

/** Prefetches the strings of the items from `start` on, unless that is done up to `end`. */
function prefetch(start: usize, end: usize): void {
  if (end <= prefetched) return;
  const stop = min(itemsEnd, start + ITEM * CACHED);
  let touched: u32 = 0;
  for (let item = max(start, prefetched); item < stop; item += ITEM)
    touched ^= load<u32>(load<u32>(item, 8)) ^ load<u32>(load<u32>(item, 8), NEXT_LINE);
  keep(touched);
  prefetched = stop;
}

function writeUpTo(end: usize, positions: usize): void {
  for (; written < end; written += ITEM) {
    if (written >= prefetched) prefetch(written, written + ITEM);
    const entry = load<u32>(written, 8);
    append(entry + BYTES, load<u32>(entry, LENGTH), last + BYTES, last === 0 ? 0 : load<u32>(last, LENGTH));
    store<u32>(positions + 4 * load<u32>(entry), count - 1);
    last = entry;
  }
}

/** Loads the bytes at `depth`. */
function loadWords(start: usize, end: usize, depth: u32): void {
  for (let item = start; item < end; item += ITEM) {
    const entry = load<u32>(item, 8);
    const length = load<u32>(entry, LENGTH);
    const from = min(depth, length);
    const mask = v128.load64_zero(8 - min<u32>(length - from, 8), byteMasks);
    const word = v128.and(v128.load64_zero(entry + from, BYTES), mask);
    v128.store64_lane(item, i8x16.shuffle(word, word, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0), 0);
  }
}

function differingBits(start: usize, end: usize): u64 {
  let differing: u64 = 0;
  for (let item = start; item < end; item += ITEM) differing |= load<u64>(item) ^ load<u64>(start);
  return differing;
}

/** The first place from `depth` on at which any two strings differ, or -1 if they are all the same. */
function firstDifference(start: usize, end: usize, depth: u32): i32 {
  const first = load<u32>(start, 8);
  const firstLength = load<u32>(first, LENGTH);
  let least = u32.MAX_VALUE;
  for (let item = start + ITEM; item < end && least > depth; item += ITEM) {
    const entry = load<u32>(item, 8);
    const length = load<u32>(entry, LENGTH);
    const shorter = min(length, firstLength);
    const from = min(depth, shorter);
    const shared = from + inline.always(commonPrefix(first + BYTES + from, entry + BYTES + from, shorter - from));
    if (shared < max(length, firstLength)) least = min(least, max(depth, shared));
  }
  return i32(least);
}

function isAfter(a: usize, b: usize): bool {
  const shorter = min(load<u32>(a, LENGTH), load<u32>(b, LENGTH));
  const shared = commonPrefix(a + BYTES, b + BYTES, shorter);
  return shared < shorter ? load<u8>(a + shared, BYTES) > load<u8>(b + shared, BYTES) : load<u32>(a, LENGTH) > shorter;
}

function insertionSort(start: usize, end: usize): void {
  for (let next = start + ITEM; next < end; next += ITEM) {
    const word = load<u64>(next);
    const entry = load<u32>(next, 8);
    let at = next;
    for (; at > start; at -= ITEM) {
      const before = load<u64>(at - ITEM);
      if (before < word || (before === word && !isAfter(load<u32>(at - ITEM, 8), entry))) break;
      store<u64>(at, before);
      store<u32>(at, load<u32>(at - ITEM, 8), 8);
    }
    store<u64>(at, word);
    store<u32>(at, entry, 8);
  }
}

/** Sorts a range by one digit, pushes its parts on the stack with the first on top, and returns the new top. */
function split(start: usize, end: usize, depth: u32, shift: u64, spare: usize, stack: usize): usize {
  fillZeros(places, 4 * 256);
  for (let item = start; item < end; item += ITEM) {
    const place = places + 4 * (usize(load<u64>(item) >> shift) & 255);
    store<u32>(place, load<u32>(place) + ITEM);
  }
  let top = stack;
  for (let place = places + 4 * 255, sum = u32(end - start); sum > 0; place -= 4) {
    const bytes = load<u32>(place);
    sum -= bytes;
    store<u32>(place, sum);
    store<u32>(top, start + sum);
    store<u32>(top, start + sum + bytes, 4);
    store<u32>(top, depth, 8);
    top += 12 * usize(bytes > ITEM);
  }
  for (let item = start; item < end; item += ITEM) {
    const place = places + 4 * (usize(load<u64>(item) >> shift) & 255);
    const to = spare + load<u32>(place);
    store<u32>(place, load<u32>(place) + ITEM);
    store<u64>(to, load<u64>(item));
    store<u32>(to, load<u32>(item, 8), 8);
  }
  for (let item = start, from = spare; item < end; item += ITEM, from += ITEM) {
    store<u64>(item, load<u64>(from));
    store<u32>(item, load<u32>(from, 8), 8);
  }
  return top;
}

/** Sorts a range, or pushes its parts on the stack. Returns the new top. */
function sortRange(start: usize, end: usize, known: u32, spare: usize, top: usize): usize {
  if (end - start <= ITEM * CACHED) prefetch(start, end);
  let depth = i32(known);
  let differing = differingBits(start, end);
  while (differing === 0) {
    depth = firstDifference(start, end, depth + 8);
    if (depth < 0) return top;
    loadWords(start, end, depth);
    differing = differingBits(start, end);
  }
  // The digit is the eight bits from the highest one that differs.
  if (end - start > ITEM * SHORT_RANGE)
    return split(start, end, depth, u64(max(0, 56 - i32(clz(differing)))), spare, top);
  insertionSort(start, end);
  return top;
}

/** Writes the distinct strings as a run, and each one's place in it to `positions`. Returns their number. */
export function writeSorted(items: usize, size: u32, positions: usize): u32 {
  const spare = allocate(ITEM * size);
  // A range on the stack takes 12 bytes, and has at least two items.
  const stack = allocate(6 * size + 24);
  begin(size);
  written = prefetched = items;
  itemsEnd = items + ITEM * size;
  last = 0;
  loadWords(items, itemsEnd, 0);
  for (let top = size > 1 ? sortRange(items, itemsEnd, 0, spare, stack) : stack; top > stack; ) {
    top -= 12;
    writeUpTo(load<u32>(top), positions);
    top = sortRange(load<u32>(top), load<u32>(top, 4), load<u32>(top, 8), spare, top);
  }
  writeUpTo(itemsEnd, positions);
  return endRun();
}
