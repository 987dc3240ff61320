// Character references such as `&eacute;`. The host knows what they mean; its answers for short ones are remembered.
import { EQUALS, HASH, isDigit, isLetter, SEMICOLON, slotOf } from './bytes';
import { decodeReference } from './host';

/** No name in the standard is longer. */
const MAX_NAME_BYTES: usize = 32;
const CACHE_BITS: u32 = 10;
/** For text and for attributes, slots of a reference (8 bytes), its decoded bytes (7) and that one's length (1). */
const cache = memory.data(32 << CACHE_BITS, 16);

export const decoded = memory.data(64, 16);
export let decodedBytes: usize = 0;

/** Leaves in `decoded` what the bytes from the ampersand at `from` stand for, and returns where they end. */
export function readReference(from: usize, limit: usize, isInAttribute: bool): usize {
  const isNumber = load<u8>(from, 1) === HASH;
  const last = min(limit, from + 2 + MAX_NAME_BYTES);
  let end = from + (isNumber ? 2 : 1);
  while (end < last && (isLetter(load<u8>(end)) || isDigit(load<u8>(end)))) end++;
  // `&copy=2` in a query is a parameter.
  if (end - from < 3 || (isInAttribute && !isNumber && load<u8>(end) === EQUALS)) {
    store<u8>(decoded, load<u8>(from));
    decodedBytes = 1;
    return from + 1;
  }
  if (end < limit && load<u8>(end) === SEMICOLON) end++;

  const length = end - from - 1;
  const spelling: u64 = length > 8 ? 0 : load<u64>(from, 1) & (u64.MAX_VALUE >> (64 - 8 * length));
  const slot = cache + 32 * slotOf(spelling, CACHE_BITS) + (isInAttribute ? 16 : 0);
  if (spelling !== 0 && load<u64>(slot) === spelling) {
    store<u64>(decoded, load<u64>(slot, 8));
    decodedBytes = load<u8>(slot, 15);
    return end;
  }
  decodedBytes = decodeReference(from, end, isInAttribute, decoded);
  if (spelling !== 0 && decodedBytes < 8) {
    store<u64>(slot, spelling);
    store<u64>(slot, load<u64>(decoded), 8);
    store<u8>(slot, decodedBytes, 15);
  }
  return end;
}
