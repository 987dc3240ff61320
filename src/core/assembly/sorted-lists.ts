// Sorted lists of 32-bit numbers with no repeats. Reads may run 16 bytes past a list's end.
import { get, set } from './stack';

/** So many differences between two lists are stepped over one at a time, before the lists are taken to be unlike. */
const FEW_DIFFERENCES = 6;

/**
 * How many values two lists share. Copies agree for long stretches, which it skips. Of unlike lists it compares four
 * values with four at a time (Schlegel, Willhalm and Lehner 2011).
 */
export function commonCount(a: usize, aLength: u32, b: usize, bLength: u32): u32 {
  let common: u32 = 0;
  let i: u32 = 0;
  let j: u32 = 0;
  for (let differences = 0; differences < FEW_DIFFERENCES; differences++) {
    const rest = min(aLength - i, bLength - j);
    let run: u32 = 0;
    for (; run < rest; run += 4) {
      const unequal = i32x4.bitmask(i32x4.eq(v128.load(a + 4 * (i + run)), v128.load(b + 4 * (j + run)))) ^ 15;
      if (unequal === 0) continue;
      run += ctz<u32>(unequal);
      break;
    }
    if (run >= rest) return common + rest;
    common += run;
    const isLess = u32(get(a, i + run) < get(b, j + run));
    i += run + isLess;
    j += run + 1 - isLess;
  }
  while (i + 4 <= aLength && j + 4 <= bLength) {
    const x = v128.load(a + 4 * i);
    const y = v128.load(b + 4 * j);
    const near = v128.or(i32x4.eq(x, y), i32x4.eq(x, v128.shuffle<u32>(y, y, 1, 2, 3, 0)));
    const far = v128.or(
      i32x4.eq(x, v128.shuffle<u32>(y, y, 2, 3, 0, 1)),
      i32x4.eq(x, v128.shuffle<u32>(y, y, 3, 0, 1, 2)),
    );
    common += popcnt<u32>(i32x4.bitmask(v128.or(near, far)));
    const lastX = get(a, i + 3);
    const lastY = get(b, j + 3);
    i += 4 * u32(lastX <= lastY);
    j += 4 * u32(lastX >= lastY);
  }
  while (i < aLength && j < bLength) {
    const x = get(a, i);
    const y = get(b, j);
    common += u32(x === y);
    i += u32(x <= y);
    j += u32(x >= y);
  }
  return common;
}

/** Writes the values that two lists share to `into`, which has room for all of `a`, and returns their number. */
export function intersect(a: usize, aLength: u32, b: usize, bLength: u32, into: usize): u32 {
  let length: u32 = 0;
  for (let i: u32 = 0, j: u32 = 0; i < aLength && j < bLength; ) {
    const x = get(a, i);
    const y = get(b, j);
    set(into, length, x);
    length += u32(x === y);
    i += u32(x <= y);
    j += u32(x >= y);
  }
  return length;
}

/** The place of a value, or -1. */
export function indexOf(list: usize, length: u32, value: u32): i32 {
  if (length === 0) return -1;
  let low: u32 = 0;
  for (let rest = length; rest > 1; rest -= rest >> 1) low += get(list, low + (rest >> 1)) <= value ? rest >> 1 : 0;
  return get(list, low) === value ? low : -1;
}
