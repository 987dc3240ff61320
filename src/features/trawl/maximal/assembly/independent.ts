// Counting without listing. Pages that all link to each other make 2^n cores, as no page links to itself.
import { bitCount } from './masks';
import { reach, search } from './state';

/**
 * The open masks `[open, end)` are all that there is below a mask with `bits` bits. If no two of them lack the same bit,
 * every set of them is a core of its own; then this counts the sets that are large enough, and returns true.
 */
export function countIndependent(open: usize, end: usize, bytes: usize, bits: i32, members: i32, free: usize): bool {
  let lacking = 0;
  for (let at = open; at < end && lacking <= bits; at += bytes) lacking += bits - bitCount(at, bytes);
  if (lacking > bits || lacking + bitsInAll(open, end, bytes) !== bits) return false;

  // Cell (taken, lost) holds the number of sets with that many masks and lost bits. The last row takes all larger sets.
  const lastRow = usize(max(search.leastMembers - members, 1));
  const rowBytes = usize(min(bits - search.leastBits, lacking) + 1) * 8;
  const last = free + lastRow * rowBytes;
  reach(u64(free) + u64(lastRow + 1) * u64(rowBytes));
  memory.fill(free, 0, last + rowBytes - free);
  store<f64>(free, 1);
  for (let at = open; at < end; at += bytes) {
    const shift = usize(bits - bitCount(at, bytes)) * 8;
    addShifted(last, last, rowBytes, shift);
    for (let row = last; row > free; row -= rowBytes) addShifted(row, row - rowBytes, rowBytes, shift);
  }
  for (let cell = last; cell < last + rowBytes; cell += 8) search.counted += load<f64>(cell);
  return true;
}

function bitsInAll(open: usize, end: usize, bytes: usize): i32 {
  let bits = 0;
  for (let k: usize = 0; k < bytes; k += 8) {
    let word: u64 = -1;
    for (let at = open + k; at < end; at += bytes) word &= load<u64>(at);
    bits += i32(popcnt(word));
  }
  return bits;
}

function addShifted(to: usize, from: usize, bytes: usize, shift: usize): void {
  for (let at = bytes; at > shift; ) {
    at -= 8;
    store<f64>(to + at, load<f64>(to + at) + load<f64>(from + at - shift));
  }
}
