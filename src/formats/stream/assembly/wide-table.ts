// A second table for a block's literals and lengths, with which the usual symbols are decoded without a branch.
//
// An entry's four bytes are: the bits of its literals, how many those are (0 to 2), and the literals. A length has no
// literals, and in their place its value less MIN_LENGTH and its bits, the extra ones included. So "write the entry's
// literals and pass their bits" is harmless for any entry. One that is all zeros leaves the symbol to huffman.ts.
import { END_OF_BLOCK, LITERAL, nextReversed, SORTED, UNKNOWN } from './huffman';

/** Two literals of HTML fit in 12 bits more often than not, and a wider table would crowd the first-level cache. */
export const WIDE_BITS: u32 = 12;
export const MIN_LENGTH: u32 = 3;
export const wideTable = memory.data(4 << WIDE_BITS, 64);

/** For each literal in order of code, its place in the table and its entry. */
const literals = memory.data(8 * 256, 16);
/** For each length of code, where its literals end. */
const literalsEnd = memory.data(4 * (WIDE_BITS + 1), 16);
/** For each range of lengths, its place in the table and its entry in huffman.ts. */
const ranges = memory.data(8 * 32, 16);

/** As in `fillTable`, the table is doubled for each further bit, and then gets the entries of that many bits. */
export function buildWideTable(code: usize): void {
  let sorted = code + SORTED;
  let reversed: u32 = 0;
  let literal = literals;
  let range = ranges;
  store<u32>(wideTable, 0);
  for (let bits: u32 = 1; bits <= WIDE_BITS; bits++) {
    const half: usize = 2 << bits;
    for (let at: usize = 0; at < half; at += 16) v128.store(half + at, v128.load(at, wideTable), wideTable);
    store<usize>(literalsEnd + 4 * (bits - 1), literal);
    for (let left = load<u32>(code + 4 * bits); left > 0; left--, sorted += 4) {
      const entry = load<u32>(sorted);
      if (entry & LITERAL) {
        const single = (entry & 0xff00ff) | 0x100;
        store<u32>(4 * reversed, single, wideTable);
        store<u32>(literal, 4 * reversed);
        store<u32>(literal, single, 4);
        literal += 8;
      } else if (!(entry & (END_OF_BLOCK | UNKNOWN))) {
        store<u32>(range, 4 * reversed);
        store<u32>(range, entry, 4);
        range += 8;
      }
      reversed = nextReversed(reversed, bits);
    }
    for (let first: u32 = 1; first < bits; first++) placePairs(first, bits - first);
    for (let at = ranges; at < range; at += 8)
      if (load<u8>(at, 4) === bits) placeRange(load<u32>(at), load<u32>(at, 4));
  }
}

function placePairs(firstBits: u32, secondBits: u32): void {
  const firsts = load<usize>(literalsEnd + 4 * (firstBits - 1));
  const firstsEnd = load<usize>(literalsEnd + 4 * firstBits);
  if (firsts === firstsEnd) return;
  const secondsEnd = load<usize>(literalsEnd + 4 * secondBits);
  for (let second = load<usize>(literalsEnd + 4 * (secondBits - 1)); second < secondsEnd; second += 8) {
    const place = load<u32>(second) << firstBits;
    const added = ((load<u8>(second, 6) as u32) << 24) | 0x100 | secondBits;
    for (let first = firsts; first < firstsEnd; first += 8)
      store<u32>(place + load<u32>(first), load<u32>(first, 4) + added, wideTable);
  }
}

function placeRange(place: u32, entry: u32): void {
  const bits = entry & 0xff;
  let wide = (bits << 24) | (((entry >> 16) - MIN_LENGTH) << 16);
  for (let at = place; at < 4 << bits; at += 4 << ((entry >> 8) & 15), wide += 1 << 16) store<u32>(at, wide, wideTable);
}
