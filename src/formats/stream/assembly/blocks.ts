// The input of the inflater, and the codes that the header of a deflate block describes (RFC 1951, 3.2.5 to 3.2.7).
import { build, END_OF_BLOCK, LITERAL, TABLE, UNKNOWN } from './huffman';
import { buildWideTable } from './wide-table';

export const INPUT_BYTES: u32 = 1 << 18;
/** No block header is longer, so one that starts inside the input is read without checks. */
export const HEADER_BYTES: u32 = 1024;
export const input = memory.data(INPUT_BYTES + HEADER_BYTES, 16);

export const SYMBOL_BITS: u32 = 10;
export const DISTANCE_BITS: u32 = 9;
const LENGTH_BITS: u32 = 7;
export const symbolCode = memory.data(TABLE + (4 << SYMBOL_BITS), 16);
export const distanceCode = memory.data(TABLE + (4 << DISTANCE_BITS), 16);
const lengthCode = memory.data(TABLE + (4 << LENGTH_BITS), 16);

const symbolMeanings = memory.data(4 * 288, 16);
const distanceMeanings = memory.data(4 * 32, 16);
const lengths = memory.data(512, 16);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** Ranges whose number of extra bits grows by one after each `step` symbols, as lengths and distances do. */
function defineRanges(meanings: usize, symbols: i32, first: i32, step: i32): void {
  for (let symbol = 0, base = first; symbol < symbols; symbol++) {
    const extra = max(0, symbol / step - 1);
    store<u32>(meanings + 4 * symbol, (base << 16) | extra);
    base += 1 << extra;
  }
  store<u32>(meanings + 4 * (symbols + 1), UNKNOWN);
}

for (let byte = 0; byte < 256; byte++) store<u32>(symbolMeanings + 4 * byte, (byte << 16) | LITERAL);
store<u32>(symbolMeanings + 4 * 256, END_OF_BLOCK);
defineRanges(symbolMeanings + 4 * 257, 28, 3, 4);
store<u32>(symbolMeanings + 4 * 285, 258 << 16);
store<u32>(symbolMeanings + 4 * 287, UNKNOWN);
defineRanges(distanceMeanings, 30, 1, 2);
store<u32>(distanceMeanings + 4 * 30, UNKNOWN);

/** At least 57 bits of the input, from a position in bits. */
export function peek(position: u32): u64 {
  return load<u64>(position >> 3, input) >> (position & 7);
}

function buildCodes(symbols: u32, distances: u32): bool {
  if (!build(symbolCode, SYMBOL_BITS, lengths, symbols, symbolMeanings)) return false;
  buildWideTable(symbolCode);
  return build(distanceCode, DISTANCE_BITS, lengths + symbols, distances, distanceMeanings);
}

export function useFixedCodes(): void {
  memory.fill(lengths, 8, 288);
  memory.fill(lengths + 144, 9, 112);
  memory.fill(lengths + 256, 7, 24);
  memory.fill(lengths + 288, 5, 32);
  buildCodes(288, 32);
}

/** Reads the codes of a dynamic block. Returns the position after them, or 0 if they are invalid. */
export function readCodes(start: u32): u32 {
  const sizes = peek(start) as u32;
  const symbols: u32 = 257 + (sizes & 31);
  const total = symbols + 1 + ((sizes >> 5) & 31);
  const listed: u32 = 4 + ((sizes >> 10) & 15);
  const list = peek(start + 14);
  for (let k: u32 = 0; k < 19; k++) {
    store<u8>(lengths + load<u8>(LENGTH_ORDER + k), k < listed ? (list >> (3 * k)) & 7 : 0);
  }
  if (!build(lengthCode, LENGTH_BITS, lengths, 19, symbolMeanings)) return 0;

  let position = start + 14 + 3 * listed;
  let count: u32 = 0;
  while (count < total) {
    const bits = peek(position) as u32;
    const entry = load<u32>(4 * (bits & ((1 << LENGTH_BITS) - 1)), lengthCode + TABLE);
    const symbol = entry >> 16;
    if (entry & UNKNOWN || (symbol === 16 && count === 0)) return 0;
    position += entry & 0xff;
    if (symbol < 16) {
      store<u8>(lengths + count++, symbol);
      continue;
    }
    const extra: u32 = symbol === 18 ? 7 : symbol - 14;
    const repeats: u32 = (symbol === 18 ? 11 : 3) + ((bits >> entry) & ((1 << extra) - 1));
    const repeated = i8x16.splat(symbol === 16 ? load<i8>(lengths + count - 1) : 0);
    for (let k: u32 = 0; k < repeats; k += 16) v128.store(lengths + count + k, repeated);
    position += extra;
    count += repeats;
  }
  return count === total && buildCodes(symbols, total - symbols) ? position : 0;
}
