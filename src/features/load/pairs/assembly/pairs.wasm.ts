// Compresses a list of `source, target` pairs in any order. A pair is the zigzag difference from the last target,
// doubled, plus 1 if the source changes; in that case the difference from the last source follows. Each number is a
// prefix varint: its length in bytes is one more than its trailing zero bits, so no loop looks for its end.

export const CHUNK_PAIRS: u32 = 2048;
export const INPUT_BYTES: i32 = 1 << 20;
export const unencoded = memory.data(8 * CHUNK_PAIRS, 16);
export const encoded = memory.data(10 * CHUNK_PAIRS + 16, 16);
export const input = memory.data(INPUT_BYTES + 16, 16);
export const decoded = memory.data(8 * CHUNK_PAIRS, 16);
/** The largest number that `encode` last met. */
export let largest: u32 = 0;

function zigzag(value: u32, last: u32): u64 {
  const difference = i32(value - last);
  return u64(u32((difference << 1) ^ (difference >> 31)));
}

function unzigzag(value: u32): u32 {
  return (value >> 1) ^ (0 - (value & 1));
}

function write(at: usize, value: u64): usize {
  // (bits - 1) / 7, by multiplication.
  const extra = ((63 - clz(value | 1)) * 37) >> 8;
  store<u64>(at, ((value << 1) | 1) << extra);
  return at + usize(extra) + 1;
}

/** Returns the number of bytes. */
export function encode(count: u32): u32 {
  let at = encoded;
  let source: u32 = 0;
  let target: u32 = 0;
  let most: u32 = 0;
  for (let pair = unencoded; pair < unencoded + 8 * count; pair += 8) {
    const isNew = load<u32>(pair) !== source;
    at = write(at, (zigzag(load<u32>(pair, 4), target) << 1) | u64(isNew));
    target = load<u32>(pair, 4);
    most = max(most, target);
    if (!isNew) continue;
    at = write(at, zigzag(load<u32>(pair), source));
    source = load<u32>(pair);
    most = max(most, source);
  }
  largest = most;
  return u32(at - encoded);
}

/** Each number is lowered by `less`. */
export function decode(start: usize, count: u32, less: u32): void {
  let at = start;
  let source = 0 - less;
  let target = source;
  for (let pair = decoded; pair < decoded + 8 * count; pair += 8) {
    let word = load<u64>(at);
    let length = ctz(word) + 1;
    const value = (word << (64 - 8 * length)) >> (64 - 7 * length);
    at += usize(length);
    target += unzigzag(u32(value >> 1));
    if (value & 1) {
      word = load<u64>(at);
      length = ctz(word) + 1;
      source += unzigzag(u32((word << (64 - 8 * length)) >> (64 - 7 * length)));
      at += usize(length);
    }
    store<u32>(pair, source);
    store<u32>(pair, target, 4);
  }
}
