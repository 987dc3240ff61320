// The CRC-32 of gzip. A long message is first shortened to some 300 bytes with the same CRC, after the Chorba method
// (Russell, 2024). Node's zlib computes all of it from tables, which takes a third as long as inflating.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so are its 8th and 128th powers, whose
// exponents count bytes and vectors. So one of those can be cleared by adding it to those 145, 183, 211 and 300 later.

const POLYNOMIAL: u32 = 0xedb88320;
const SPAN: usize = 300;
const VECTOR: usize = 16;
/** `work` needs this much more room than the message takes. */
export const WORK_SLACK: usize = VECTOR * (SPAN + 4);
/** Holds what `fold` leaves, which is less than a span and 32 bytes. */
const folded = memory.data(i32(WORK_SLACK), 16);

/** Slicing by 8: table k has the CRC of each byte followed by k zeros. */
const tables = memory.data(8 << 10, 16);
for (let byte: u32 = 0; byte < 256; byte++) {
  let register = byte;
  for (let bit: u32 = 1; bit <= 64; bit++) {
    register = (register >> 1) ^ (-(register & 1) & POLYNOMIAL);
    if (bit % 8 === 0) store<u32>(tables + 128 * (bit - 8) + 4 * byte, register);
  }
}

/** The CRC of a message that follows bytes whose CRC is `crc`. */
export function crc32(message: usize, length: usize, crc: u32, work: usize): u32 {
  if (length < 2 * SPAN) return ~divide(message, length, ~crc);
  // Steps of whole vectors never wait for two earlier stores, but leave more behind.
  const left =
    length < 4 * VECTOR * SPAN
      ? fold<u8>(message, length, ~crc, work)
      : fold<u8>(folded, fold<v128>(message, length, ~crc, work), 0, work);
  return ~divide(folded, left, 0);
}

/** What was added to the 16 bytes whose sums will be a span after `at`. */
function carried<Unit>(at: usize): v128 {
  const first = v128.xor(v128.load(at), v128.load(at, 89 * sizeof<Unit>()));
  return v128.xor(first, v128.xor(v128.load(at, 117 * sizeof<Unit>()), v128.load(at, 155 * sizeof<Unit>())));
}

/** Leaves in `folded` a message whose remainder from a register of zeros is this one's, and returns its length. */
function fold<Unit>(message: usize, length: usize, register: u32, work: usize): usize {
  const span = SPAN * sizeof<Unit>();
  const cleared = (length - span) & ~31;
  memory.fill(work, 0, span);
  store<u32>(work, register);
  for (let from = message, at = work; from < message + cleared; from += 32, at += 32) {
    v128.store(at, v128.xor(v128.load(from), inline.always(carried<Unit>(at))), SPAN * sizeof<Unit>());
    v128.store(at, v128.xor(v128.load(from, 16), inline.always(carried<Unit>(at + 16))), SPAN * sizeof<Unit>() + 16);
  }
  memory.fill(work + span + cleared, 0, span + 32);
  for (let at = cleared; at < length; at += 16)
    v128.store(folded + at - cleared, v128.xor(v128.load(message + at), inline.always(carried<Unit>(work + at))));
  return length - cleared;
}

function divide(message: usize, length: usize, start: u32): u32 {
  let register = start;
  let at = message;
  for (const last = message + (length & ~7); at < last; at += 8)
    register = ofWord(load<u32>(at) ^ register, tables + 4096) ^ ofWord(load<u32>(at, 4), tables);
  for (; at < message + length; at++)
    register = (register >> 8) ^ load<u32>(tables + 4 * ((register ^ load<u8>(at)) & 0xff));
  return register;
}

function ofWord(word: u32, table: usize): u32 {
  const low = load<u32>(table + 4 * (word & 0xff), 3072) ^ load<u32>(table + 4 * ((word >> 8) & 0xff), 2048);
  return low ^ load<u32>(table + 4 * ((word >> 16) & 0xff), 1024) ^ load<u32>(table + 4 * (word >> 24));
}
