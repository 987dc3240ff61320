// Deals the links that end in a range of columns into buckets, and sorts each bucket by column. Rows must come in order.
//
// A dealt link is one word: the low 16 bits of its row above those of its column. A bucket spans at most 2^16 columns,
// and its end is noted after each stripe of 2^16 rows, which gives the high bits of both.
import { allocate, get, set } from '../../../core/assembly/stack';

/** Links in the range are first collected without a branch, so many at a time. */
const STAGED: u32 = 1024;
const stagedColumns = memory.data(4 * STAGED + 16, 16);
const stagedRows = memory.data(4 * STAGED + 16, 16);
/** For each set of lanes, the shuffle that moves them to the front. */
const compacting = memory.data(16 * 16, 16);
for (let lanes: u32 = 0; lanes < 16; lanes++) {
  for (let rest = lanes, k: u32 = 0; rest !== 0; rest &= rest - 1)
    set(compacting + 16 * lanes, k++, 0x03020100 + 0x04040404 * ctz(rest));
}

let low: u32 = 0;
let high: u32 = 0;
let shift: u32 = 0;
let bucketOfBand: usize = 0;
let buckets: u32 = 0;
/** For each bucket, the address of its next link; and a copy of those for each stripe that has ended. */
let next: usize = 0;
let stripeEnds: usize = 0;
let stripes: u32 = 0;

/** `starts` has the address of each bucket, and is overwritten. */
export function beginDealing(
  rows: u32,
  firstColumn: u32,
  endColumn: u32,
  bandShift: u32,
  bands: usize,
  starts: usize,
  count: u32,
): void {
  low = firstColumn;
  high = endColumn;
  shift = bandShift;
  bucketOfBand = bands;
  buckets = count;
  next = starts;
  stripeEnds = allocate(4 * u64(count) * u64((rows >> 16) + 1));
  stripes = 0;
}

function dealStaged(bytes: usize): void {
  const bands = bucketOfBand;
  const cursors = next;
  const bandShift = shift;
  for (let at: usize = 0; at < bytes; at += 4) {
    const column = load<u32>(at, stagedColumns);
    const cursor = cursors + 4 * get(bands, column >> bandShift);
    const to = load<u32>(cursor);
    store<u32>(cursor, to + 4);
    store<u32>(to, load<u32>(at, stagedRows) | (column & 0xffff));
  }
}

function endStripe(): void {
  for (let bucket: u32 = 0; bucket < buckets; bucket++) set(stripeEnds, stripes * buckets + bucket, get(next, bucket));
  stripes++;
}

export function deal(first: u32, rows: u32, offsets: usize, targets: usize): void {
  const lows = i32x4.splat(low);
  const widths = i32x4.splat(high - low);
  let staged: usize = 0;
  for (let r: u32 = 0, end = targets; r < rows; r++) {
    let at = end;
    end += 4 * (get(offsets, r + 1) - get(offsets, r));
    if (at === end || load<u32>(end - 4) < low || load<u32>(at) >= high) continue;
    while ((first + r) >> 16 > stripes) {
      dealStaged(staged);
      staged = 0;
      endStripe();
    }
    const row = i32x4.splat((first + r) << 16);
    do {
      const columns = i32x4.sub(v128.load(at), lows);
      const inRow = (1 << min<u32>(u32(end - at) >> 2, 4)) - 1;
      const lanes = ~i32x4.bitmask(i32x4.ge_u(columns, widths)) & inRow;
      v128.store(staged, i8x16.swizzle(columns, v128.load(16 * lanes, compacting)), stagedColumns);
      v128.store(staged, row, stagedRows);
      staged += 4 * popcnt(lanes);
      if (staged >= 4 * STAGED) {
        dealStaged(staged);
        staged = 0;
      }
      at += 16;
    } while (at < end);
  }
  dealStaged(staged);
}

export function endDealing(): void {
  endStripe();
}

function countColumns(start: usize, end: usize, column: u32, counts: usize): void {
  for (let at = start; at < end; at += 4) {
    const count = counts + 4 * ((load<u32>(at) - column) & 0xffff);
    store<u32>(count, load<u32>(count) + 1);
  }
}

function placeRows(start: usize, end: usize, column: u32, stripe: u32, cursors: usize, targets: usize): void {
  for (let at = start; at < end; at += 4) {
    const link = load<u32>(at);
    const cursor = cursors + 4 * ((link - column) & 0xffff);
    const to = load<u32>(cursor);
    store<u32>(cursor, to + 1);
    set(targets, to, (stripe << 16) | (link >> 16));
  }
}

/** A counting sort. `offsets` is the bucket's part of the partition's: the first is set, and the others are zero. */
export function sortBucket(bucket: u32, start: usize, column: u32, columns: u32, offsets: usize, targets: usize): void {
  const cursors = offsets + 4;
  countColumns(start, get(next, bucket), column, cursors);
  for (let k: u32 = 0, sum = get(offsets, 0); k < columns; k++) {
    const count = get(cursors, k);
    set(cursors, k, sum);
    sum += count;
  }
  for (let stripe: u32 = 0, from = start; stripe < stripes; stripe++) {
    const end = get(stripeEnds, stripe * buckets + bucket);
    placeRows(from, end, column, stripe, cursors, targets);
    from = end;
  }
}
