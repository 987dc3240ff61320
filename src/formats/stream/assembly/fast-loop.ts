// Decodes the usual symbols of a block, away from the ends of the input and the output. It stops before anything else
// (a long code, the block's end, a match that overlaps itself, an error) and leaves that to the careful loop.
//
// Whether a literal or a match comes next cannot be predicted, and a wrong guess costs more than decoding either. So each
// turn writes up to two literals, perhaps none, without asking, and only then branches. The bit buffer is libdeflate's.
import { DISTANCE_BITS, distanceCode, input } from './blocks';
import { TABLE } from './huffman';
import { MIN_LENGTH, WIDE_BITS, wideTable } from './wide-table';

/** The buffer keeps two used bits at its low end, so that a mask alone makes the address of a four-byte entry. */
const USED: u32 = 2;
const WIDE_MASK: u32 = ((1 << WIDE_BITS) - 1) << USED;
const DISTANCE_MASK: u32 = ((1 << DISTANCE_BITS) - 1) << USED;
/** More than a turn reads, and more than it decodes. */
const INPUT_MARGIN = 16;
const OUTPUT_MARGIN: usize = 272;

/** Where the loop stops in the input and in the output. In memory, as it has no registers to spare. */
const limits = memory.data(8, 8);
/** Where the output of `decodeFast` ended. */
export let fastEnd: usize = 0;

/** Goes from bit `position` of the input and byte `written` of an output at `output`. Returns the bit that it reached. */
export function decodeFast(position: u32, last: u32, output: usize, written: usize, full: usize): u32 {
  store<usize>(limits, input + (last >> 3) - INPUT_MARGIN);
  store<usize>(limits, full - OUTPUT_MARGIN, 4);
  const start = 8 * u32(input) + position - USED;
  let bits = (load<u64>(start >> 3) & (u64.MAX_VALUE >> 8)) >> (start & 7);
  let held = 56 - (start & 7);
  let next: usize = (start >> 3) + 7;
  let to = written;
  let slot = u32(bits) & WIDE_MASK;
  while (next < load<usize>(limits)) {
    if (to >= load<usize>(limits, 4)) break;
    // The 64 bits cover the longest turn, which takes 46, and the look at the next entry.
    bits |= load<u64>(next) << held;
    next += (held ^ 63) >> 3;
    held |= 56;
    let taken = literalBits(slot);
    bits >>= taken;
    held -= taken;
    to = inline.always(writeLiterals(slot, to));
    slot = u32(bits) & WIDE_MASK;
    taken = literalBits(slot);
    if (taken !== 0) {
      to = inline.always(writeLiterals(slot, to));
      bits >>= taken;
      slot = u32(bits) & WIDE_MASK;
      const more = literalBits(slot);
      to = inline.always(writeLiterals(slot, to));
      bits >>= more;
      held -= taken + more;
      slot = u32(bits) & WIDE_MASK;
      continue;
    }

    const lengthBits: u32 = load<u8>(slot, wideTable + 3);
    if (lengthBits === 0) break;
    const length = u32(load<u8>(slot, wideTable + 2)) + MIN_LENGTH;
    bits >>= lengthBits;
    const range = u32(bits) & DISTANCE_MASK;
    const distanceBits: u32 = load<u8>(range, distanceCode + TABLE);
    const extra = (u32(bits) & ~((-1 << USED) << distanceBits)) >> load<u8>(range, distanceCode + TABLE + 1);
    bits >>= distanceBits;
    const distance = load<u16>(range, distanceCode + TABLE + 2) + (extra >> USED);
    // An unknown code has the distance 0.
    if (distance < length) break;
    const from = to - distance;
    if (isize(from) < isize(output)) break;
    held -= lengthBits + distanceBits;
    slot = u32(bits) & WIDE_MASK;
    // Most matches are shorter than 32 bytes, and a loop's exit cannot be predicted.
    inline.always(copy32(to, from));
    if (length > 32) {
      let done: usize = 32;
      do {
        inline.always(copy32(to + done, from + done));
        inline.always(copy32(to + done + 32, from + done + 32));
        done += 64;
      } while (done < length);
    }
    to += length;
  }
  fastEnd = to;
  return 8 * u32(next - input) - held + USED;
}

function literalBits(slot: u32): u32 {
  return load<u8>(slot, wideTable);
}

/** Returns where they end. */
function writeLiterals(slot: u32, to: usize): usize {
  store<u16>(to, load<u16>(slot, wideTable + 2));
  return to + load<u8>(slot, wideTable + 1);
}

function copy32(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}
