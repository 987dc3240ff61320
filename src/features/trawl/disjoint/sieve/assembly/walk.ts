// Counts how often the walk from one seed reaches each partner. Partners share counters, so that a short walk stays
// in the cache. Sharing can only keep a page, never lose one.
//
// The rows are first copied into one list of steps, each the address of its counter. The passes over that list have no
// branch at the end of a row, which a processor cannot predict.
import { allocate, get, newList, set } from '../../../../../core/assembly/stack';
import { endOf, OVERRUN_BYTES, startOf } from './neighbour-rows';

const COUNTERS_A_STEP: u32 = 8;
const FEWEST_COUNTERS: u32 = 1 << 10;
const MOST_COUNTERS: u32 = 1 << 22;
const MULTIPLIER: u32 = 0x9e3779b1;
/** So many rows fit the cache. */
const PREFETCH_ROWS: u32 = 128;
/** A counter that has reached `enough` becomes one of these bits, and stays so. Counters are bytes if that allows. */
const BYTE_FULL: u32 = 1 << 7;
const WIDE_FULL: u32 = 1 << 10;
/** For each value of a counter, the next one; and in the upper half, 1 if that one is full. */
const SUCCESSORS = memory.data(8 * (WIDE_FULL + 1), 8);
/** The counter of the seed itself, which is in every row, and of the steps that pad the list. */
const SPARE = memory.data(8, 8);
/** Takes the values that were read only to be prefetched, so that the compiler keeps those reads. */
const SINK = memory.data(4, 4);

let isWide = false;
let steps: usize = 0;
let stepsEnd: usize = 0;
/** The rows of the spans before the first have been prefetched; the second ends the spans. */
let prefetched: usize = 0;
let spansEnd: usize = 0;

export function beginWalks(enough: u32): void {
  isWide = enough > BYTE_FULL;
  const full = isWide ? WIDE_FULL : BYTE_FULL;
  const hit = (u64(1) << 32) | full;
  for (let count: u32 = 0; count < enough; count++)
    store<u64>(SUCCESSORS + 8 * count, count + 1 < enough ? count + 1 : hit);
  store<u64>(SUCCESSORS + 8 * full, hit);
}

/** The next walks take their rows from these spans, in order. */
export function willWalk(spans: usize, count: u32): void {
  prefetched = spans;
  spansEnd = spans + 8 * count;
}

/** Returns how many steps found their counter full or filled it, apart from those back to the seed. Leaves its lists on the stack. */
export function walk(seed: u32, spans: usize, rows: u32, length: u32): u32 {
  const shift = clz(max(FEWEST_COUNTERS, min(MOST_COUNTERS, COUNTERS_A_STEP * length)) - 1);
  const scale = u32(isWide);
  const bytes = u32(1) << (32 - shift + scale);
  steps = allocate(4 * u64(length) + OVERRUN_BYTES + bytes);
  const counters = steps + 4 * length + OVERRUN_BYTES;
  memory.fill(counters, 0, bytes);
  listSteps(seed, spans, rows, counters, shift, scale);
  const padding = (0 - length) & 3;
  stepsEnd = steps + 4 * (length + padding);
  const own = counters + (((seed * MULTIPLIER) >> shift) << scale);
  return (isWide ? count<u16>(own, WIDE_FULL) : count<u8>(own, BYTE_FULL)) - rows - padding;
}

/** Lists the steps of the last walk whose counters are full, and then the largest number. Those back to the seed are left out. */
export function frequentSteps(): usize {
  return isWide ? listFull<u16>(WIDE_FULL) : listFull<u8>(BYTE_FULL);
}

function prefetch(from: usize): void {
  const end = min(spansEnd, from + 8 * PREFETCH_ROWS);
  let bits: u32 = 0;
  for (let span = from; span < end; span += 8) {
    const first = startOf(span);
    const last = first + ((endOf(span) - first - 1) | (OVERRUN_BYTES - 1));
    bits ^= load<u8>(first) ^ load<u8>(min(first + 64, last)) ^ load<u8>(last);
  }
  store<u32>(SINK, bits);
  prefetched = end;
}

function listSteps(seed: u32, spans: usize, rows: u32, counters: usize, shift: u32, scale: u32): void {
  const seeds = i32x4.splat(seed);
  const multiplier = i32x4.splat(MULTIPLIER);
  const base = i32x4.splat(u32(counters));
  const spare = i32x4.splat(u32(SPARE));
  const mask = i32x4.splat(-1 << scale);
  let next = steps;
  for (let span = spans, last = spans + 8 * rows; span < last; span += 8) {
    if (span >= prefetched) prefetch(span);
    let from = startOf(span);
    let to = next;
    next += endOf(span) - from;
    do {
      const low = v128.load(from);
      const high = v128.load(from, 16);
      const lowSlots = v128.and(i32x4.shr_u(i32x4.mul(low, multiplier), shift - scale), mask);
      const highSlots = v128.and(i32x4.shr_u(i32x4.mul(high, multiplier), shift - scale), mask);
      v128.store(to, v128.bitselect(spare, i32x4.add(base, lowSlots), i32x4.eq(low, seeds)));
      v128.store(to, v128.bitselect(spare, i32x4.add(base, highSlots), i32x4.eq(high, seeds)), 16);
      from += 32;
      to += 32;
    } while (to < next);
  }
  v128.store(next, spare);
}

function increase<T>(counter: usize): u64 {
  const next = load<u64>(8 * u32(load<T>(counter)), SUCCESSORS);
  store<T>(counter, u32(next));
  return next;
}

/** A partner that shares the seed's `own` counter counts as frequent. */
function count<T>(own: usize, full: u32): u32 {
  store<T>(own, full);
  store<T>(SPARE, full);
  let hits: u32 = 0;
  for (let at = steps, end = stepsEnd; at < end; at += 16) {
    const four =
      inline.always(increase<T>(load<u32>(at))) +
      inline.always(increase<T>(load<u32>(at, 4))) +
      inline.always(increase<T>(load<u32>(at, 8))) +
      inline.always(increase<T>(load<u32>(at, 12)));
    hits += u32(four >> 32);
  }
  return hits;
}

function listFull<T>(full: u32): usize {
  store<T>(SPARE, 0);
  const first = steps;
  const list = newList((u32(stepsEnd - first) >> 2) + 1);
  let length: u32 = 0;
  for (let at = first, end = stepsEnd; at < end; at += 16) {
    const any = load<T>(get(at, 0)) | load<T>(get(at, 1)) | load<T>(get(at, 2)) | load<T>(get(at, 3));
    if ((any & full) === 0) continue;
    for (let k: u32 = 0; k < 4; k++) {
      set(list, length, (u32(at - first) >> 2) + k);
      length += u32(load<T>(get(at, k)) === full);
    }
  }
  set(list, length, u32.MAX_VALUE);
  return list;
}
