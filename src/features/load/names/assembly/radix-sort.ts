// A most-significant-digit radix sort of strings. Each item carries eight of its string's bytes, so the strings
// themselves are read once for every eight bytes that a range has in common. No string may end in a zero byte.
import { BYTES, commonPrefix, ITEM, LENGTH } from './strings';

/** Shorter ranges are sorted by insertion. */
const SHORT_RANGE: u32 = 16;
const places = memory.data(4 * 256, 16);

/** Loads the bytes at `depth`, and returns whether any string is longer than `depth`. */
function loadWords(start: usize, end: usize, depth: u32): bool {
  let longest: u32 = 0;
  for (let item = start; item < end; item += ITEM) {
    const entry = load<u32>(item, 8);
    const length = load<u32>(entry, LENGTH);
    const from = min(depth, length);
    const word = load<u64>(entry + from, BYTES);
    const kept = select<u64>(word, word & ((u64(1) << (8 * u64(length - from))) - 1), length - from >= 8);
    store<u64>(item, bswap<u64>(kept));
    longest = max(longest, length);
  }
  return longest > depth;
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

/** `spare` has room for the items, and `stack` for 12 bytes for every two of them. */
export function sortItems(items: usize, spare: usize, stack: usize, count: u32): void {
  loadWords(items, items + ITEM * count, 0);
  store<u32>(stack, items);
  store<u32>(stack, items + ITEM * count, 4);
  store<u32>(stack, 0, 8);
  for (let top = count > 1 ? stack + 12 : stack; top > stack; ) {
    top -= 12;
    const start = load<u32>(top);
    const end = load<u32>(top, 4);
    let depth = load<u32>(top, 8);
    let differing: u64 = 0;
    do {
      for (let item = start; item < end; item += ITEM) differing |= load<u64>(item) ^ load<u64>(start);
      if (differing === 0) depth += 8;
    } while (differing === 0 && loadWords(start, end, depth));
    if (differing === 0) continue;
    if (end - start <= ITEM * SHORT_RANGE) {
      insertionSort(start, end);
      continue;
    }
    // The digit is the eight bits from the highest one that differs.
    const shift = u64(max(0, 56 - i32(clz(differing))));
    memory.fill(places, 0, 4 * 256);
    for (let item = start; item < end; item += ITEM) {
      const place = places + 4 * (usize(load<u64>(item) >> shift) & 255);
      store<u32>(place, load<u32>(place) + ITEM);
    }
    for (let place = places, sum: u32 = 0; place < places + 4 * 256; place += 4) {
      const bytes = load<u32>(place);
      store<u32>(place, sum);
      if (bytes > ITEM) {
        store<u32>(top, start + sum);
        store<u32>(top, start + sum + bytes, 4);
        store<u32>(top, depth, 8);
        top += 12;
      }
      sum += bytes;
    }
    for (let item = start; item < end; item += ITEM) {
      const place = places + 4 * (usize(load<u64>(item) >> shift) & 255);
      const to = spare + load<u32>(place);
      store<u32>(place, load<u32>(place) + ITEM);
      store<u64>(to, load<u64>(item));
      store<u32>(to, load<u32>(item, 8), 8);
    }
    memory.copy(start, spare, end - start);
  }
}
