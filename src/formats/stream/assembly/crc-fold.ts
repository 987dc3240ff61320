// Shortens a message to some 300 bytes with the same CRC-32, after the Chorba method (Russell, 2024). Node's zlib
// computes a CRC from tables, which adds a quarter to the time of inflating.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its eighth power, whose exponents
// count bytes. So a byte can be cleared by adding it to those 145, 183, 211 and 300 places later.

const SPAN: usize = 300;
/** Holds what `fold` leaves, which is less than SPAN + 16 bytes. */
export const folded = memory.data((SPAN + 32) as i32, 16);

/** What was added to the 16 bytes whose sums will be at `at + SPAN`. */
function carried(at: usize): v128 {
  return v128.xor(v128.xor(v128.load(at), v128.load(at, 89)), v128.xor(v128.load(at, 117), v128.load(at, 155)));
}

/**
 * Folds a message of at least SPAN bytes, which follows bytes whose CRC is `crc`, and returns the length that is left.
 * The CRC of that, from a register of zeros, is the CRC of all. `work` has room for the message and SPAN + 16 bytes more.
 */
export function fold(message: usize, length: usize, crc: u32, work: usize): usize {
  const cleared = (length - SPAN) & ~15;
  memory.fill(work, 0, SPAN);
  store<u32>(work, ~crc);
  for (let at: usize = 0; at < cleared; at += 16)
    v128.store(work + at, v128.xor(v128.load(message + at), inline.always(carried(work + at))), SPAN);
  memory.fill(work + SPAN + cleared, 0, SPAN + 16);
  for (let at = cleared; at < length; at += 16)
    v128.store(folded + at - cleared, v128.xor(v128.load(message + at), carried(work + at)));
  return length - cleared;
}
