// The sections that a partition has beside its blocks: see layout.ts.
import { get, newList, set, zeros } from '../../../core/assembly/stack';

const LONG_ROW: u32 = 0xffff;

/** Returns the number of long rows. */
export function storeDegrees(first: u32, rows: u32, offsets: usize, degrees: usize, long: usize): u32 {
  let longRows: u32 = 0;
  for (let r: u32 = 0; r < rows; r++) {
    const length = get(offsets, r + 1) - get(offsets, r);
    store<u16>(degrees + 2 * r, length + 1);
    if (length + 1 < LONG_ROW) continue;
    store<u16>(degrees + 2 * r, LONG_ROW);
    set(long, 2 * longRows, first + r);
    set(long, 2 * longRows++ + 1, length);
  }
  return longRows;
}

export function largestTarget(rows: u32, offsets: usize, targets: usize): u32 {
  let largest: u32 = 0;
  for (let r: u32 = 1; r <= rows; r++)
    if (get(offsets, r) > 0) largest = max(largest, get(targets, get(offsets, r) - 1));
  return largest;
}

function increment(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

/** Allocates the section, and returns its address. */
export function countBands(targets: usize, links: u32, shift: u32, bands: u32): usize {
  // Four counters for each band, since neighbouring links mostly share one and would wait for each other's store.
  const counters = zeros(16 * bands);
  const end = targets + 4 * links;
  let at = targets;
  for (; at + 16 <= end; at += 16) {
    increment(counters + 16 * (load<u32>(at) >> shift));
    increment(counters + 16 * (load<u32>(at, 4) >> shift) + 4);
    increment(counters + 16 * (load<u32>(at, 8) >> shift) + 8);
    increment(counters + 16 * (load<u32>(at, 12) >> shift) + 12);
  }
  for (; at < end; at += 4) increment(counters + 16 * (load<u32>(at) >> shift));
  const section = newList(1 + bands);
  set(section, 0, shift);
  for (let band: u32 = 0, own = counters; band < bands; band++, own += 16)
    set(section, 1 + band, get(own, 0) + get(own, 1) + get(own, 2) + get(own, 3));
  return section;
}

/** Turns a byte for each link into a bit, in place. Returns whether any is set. */
export function packMarks(marks: usize, links: u32): bool {
  const zero = i32x4.splat(0);
  let any = 0;
  v128.store(marks + links, zero);
  for (let k: u32 = 0; k < links; k += 16) {
    const bits = i8x16.bitmask(i8x16.ne(v128.load(marks + k), zero));
    store<u16>(marks + (k >> 3), bits);
    any |= bits;
  }
  return any !== 0;
}
