// The Huffman codes of deflate (RFC 1951, 3.2.2), as tables indexed by the next bits of the input.
//
// An entry holds, from its low end: 8 bits for the length of the code with its extra bits, 5 for the length of the
// code alone, 3 flags, and 16 for a literal byte or the base of a length or distance.

export const LITERAL: u32 = 1 << 13;
export const END_OF_BLOCK: u32 = 1 << 14;
/** From the table: the code is longer than its index. From `longEntry`: there is no such code. */
export const UNKNOWN: u32 = 1 << 15;

const MAX_BITS: u32 = 15;
const MAX_SYMBOLS = 288;
// A code's memory: how many codes have each length, the entries in order of code, then the table.
export const SORTED = 4 * 16;
export const TABLE = SORTED + 4 * MAX_SYMBOLS;
const nextOfLength = memory.data(4 * 16, 16);

/** Builds a code from each symbol's length and meaning (its entry less the lengths). False if it is overfull. */
export function build(code: usize, tableBits: u32, lengths: usize, symbols: u32, meanings: usize): bool {
  for (let at: usize = 0; at < (SORTED as usize); at += 16) v128.store(code + at, i32x4.splat(0));
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = load<u8>(lengths + symbol) as u32;
    if (length !== 0) store<u32>(code + 4 * length, load<u32>(code + 4 * length) + 1);
  }
  let free = 1;
  let sorted = code + SORTED;
  for (let length: u32 = 1; length <= MAX_BITS; length++) {
    const count = load<i32>(code + 4 * length);
    free = 2 * free - count;
    if (free < 0) return false;
    store<usize>(nextOfLength + 4 * length, sorted);
    sorted += 4 * count;
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = load<u8>(lengths + symbol) as u32;
    if (length === 0) continue;
    const at = load<usize>(nextOfLength + 4 * length);
    store<usize>(nextOfLength + 4 * length, at + 4);
    store<u32>(at, load<u32>(meanings + 4 * symbol) + length * 0x101);
  }
  fillTable(code, tableBits);
  return true;
}

/** Doubling the table for each further bit repeats the shorter codes, so each entry is placed only once. */
function fillTable(code: usize, tableBits: u32): void {
  const table = code + TABLE;
  let sorted = code + SORTED;
  let reversed: u32 = 0;
  store<u32>(table, UNKNOWN);
  for (let length: u32 = 1; length <= tableBits; length++) {
    const half: usize = 2 << length;
    for (let at: usize = 0; at < half; at += 16) v128.store(table + half + at, v128.load(table + at));
    for (let left = load<u32>(code + 4 * length); left > 0; left--, sorted += 4) {
      store<u32>(table + 4 * reversed, load<u32>(sorted));
      reversed = nextReversed(reversed, length);
    }
  }
}

/** Adding one to a bit-reversed number sets its highest zero and clears the ones above it. */
export function nextReversed(reversed: u32, length: u32): u32 {
  const bit: u32 = 1 << (31 - clz<u32>(reversed ^ ((1 << length) - 1)));
  return (reversed & (bit - 1)) | bit;
}

/** Decodes one bit at a time, for the rare codes that the table does not hold. */
export function longEntry(code: usize, bits: u32): u32 {
  let rank: u32 = 0;
  let passed: u32 = 0;
  for (let length: u32 = 1; length <= MAX_BITS; length++) {
    rank = 2 * rank + ((bits >> (length - 1)) & 1);
    const count = load<u32>(code + 4 * length);
    if (rank < count) return load<u32>(code + SORTED + 4 * (passed + rank));
    rank -= count;
    passed += count;
  }
  return UNKNOWN;
}
