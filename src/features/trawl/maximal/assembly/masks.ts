// Masks of any number of 64-bit words, given by their address and their length in bytes.
// A mask has a word at least, which some functions take before their loop: inlined for one word, they have no loop.

/** 2^64 over the golden ratio, which spreads the low bits of a word over the high ones. */
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

export function bitCount(mask: usize, bytes: usize): i32 {
  let bits = popcnt(load<u64>(mask));
  for (let k: usize = 8; k < bytes; k += 8) bits += popcnt(load<u64>(mask + k));
  return i32(bits);
}

export function copyMask(to: usize, from: usize, bytes: usize): void {
  store<u64>(to, load<u64>(from));
  for (let k: usize = 8; k < bytes; k += 8) store<u64>(to + k, load<u64>(from + k));
}

export function isSame(a: usize, b: usize, bytes: usize): bool {
  let differing = load<u64>(a) ^ load<u64>(b);
  for (let k: usize = 8; k < bytes; k += 8) differing |= load<u64>(a + k) ^ load<u64>(b + k);
  return differing === 0;
}

/** Its high bits are the good ones. */
export function hashOf(mask: usize, bytes: usize): u64 {
  let hash = load<u64>(mask) * GOLDEN;
  for (let k: usize = 8; k < bytes; k += 8) hash = (rotl<u64>(hash, 29) ^ load<u64>(mask + k)) * GOLDEN;
  return hash;
}

export function covers(mask: usize, other: usize, bytes: usize): bool {
  for (let k: usize = 0; k < bytes; k += 8) if (load<u64>(other + k) & ~load<u64>(mask + k)) return false;
  return true;
}

/** Writes at `to` the bits that two masks share, and returns their number. */
export function intersect(to: usize, a: usize, b: usize, bytes: usize): i32 {
  let bits: u64 = 0;
  for (let k: usize = 0; k < bytes; k += 8) {
    const both = load<u64>(a + k) & load<u64>(b + k);
    store<u64>(to + k, both);
    bits += popcnt(both);
  }
  return i32(bits);
}

export function setBit(mask: usize, bit: u32): void {
  const word = mask + usize(bit >> 6) * 8;
  store<u64>(word, load<u64>(word) | (u64(1) << u64(bit)));
}

/** Where an array of 32-bit numbers, one for each bit, has the lowest bit of the word `k` bytes into a mask. */
export function cellOfLowest(word: u64, k: usize): usize {
  return k * 32 + usize(ctz(word)) * 4;
}

export function bytesFor(bits: i32): usize {
  return usize(max((bits + 63) >> 6, 1)) * 8;
}
