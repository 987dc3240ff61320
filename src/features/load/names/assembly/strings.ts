// Hashing and comparing of byte strings.

// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers in AssemblyScript
const MULTIPLIER: u64 = 0x9e3779b185ebca87;

/** Where an entry's length and bytes are. */
export const LENGTH: u32 = 4;
export const BYTES: u32 = 8;
/** Loads at an entry and this far into it bring a usual URL into the cache. */
export const NEXT_LINE: u32 = 56;
/** An item of the sort is eight of a string's bytes, the first one highest, and then its entry's address. */
export const ITEM: u32 = 12;

export function hash64(string: usize, length: u32): u64 {
  let mixed = u64(length) * MULTIPLIER;
  let at = string;
  for (const last = string + (length & ~7); at < last; at += 8)
    mixed = (rotl<u64>(mixed, 29) ^ load<u64>(at)) * MULTIPLIER;
  mixed = (rotl<u64>(mixed, 29) ^ (load<u64>(at) & ((u64(1) << (8 * u64(length & 7))) - 1))) * MULTIPLIER;
  return (mixed ^ (mixed >> 32)) * MULTIPLIER;
}

export function hash(string: usize, length: u32): u32 {
  return u32(hash64(string, length) >> 32);
}

/** How many of the first `length` bytes agree. */
export function commonPrefix(a: usize, b: usize, length: u32): u32 {
  for (let at: u32 = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differing !== 0) return min<u32>(length, at + ctz(differing));
  }
  return length;
}
