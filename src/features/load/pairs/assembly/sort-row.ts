// Sorts a row of doubled targets, and keeps the first of those that differ only in the low bit. All are below 2^31.
import { get, newList, release, set } from '../../../../core/assembly/stack';
import { firstLanes } from '../../../../core/assembly/stream-vbyte';

/** Up to this many are sorted by comparing all pairs, which takes no branch and four pairs at a time. */
const FEW: u32 = 96;
const ranks = memory.data(4 * FEW + 32, 16);
const ranked = memory.data(4 * FEW + 32, 16);

/** All ones for each of the four targets at `at` that is not below the next one. */
function descents(at: usize): v128 {
  return i32x4.ge_s(i32x4.shr_u(v128.load(at), 1), i32x4.shr_u(v128.load(at, 4), 1));
}

function isSorted(row: usize, length: u32): bool {
  let at = row;
  let rest = length - 1;
  for (; rest > 4; rest -= 4, at += 16) if (v128.any_true(inline.always(descents(at)))) return false;
  return !v128.any_true(v128.and(inline.always(descents(at)), firstLanes(rest)));
}

/** Each target goes to the place given by how many are smaller. Equal ones share a place, and leave zeros after it. */
function sortFew(row: usize, length: u32, to: usize): u32 {
  const bytes: u32 = 4 * length;
  const zero = i32x4.splat(0);
  for (let at: u32 = 0; at < bytes; at += 32) {
    const first = v128.load(row + at);
    const second = v128.load(row + at, 16);
    let firstRanks = zero;
    let secondRanks = zero;
    for (let other = row; other < row + bytes; other += 4) {
      const target = v128.load32_splat(other);
      firstRanks = i32x4.sub(firstRanks, i32x4.gt_s(first, target));
      secondRanks = i32x4.sub(secondRanks, i32x4.gt_s(second, target));
    }
    v128.store(at, firstRanks, ranks);
    v128.store(at + 16, secondRanks, ranks);
    v128.store(at, zero, ranked);
    v128.store(at + 16, zero, ranked);
  }
  for (let at: u32 = 0; at < bytes; at += 4) store<u32>(4 * load<u32>(at, ranks), load<u32>(row + at), ranked);
  let kept: u32 = 0;
  for (let at: u32 = 0, last = -1; at < bytes; at += 4) {
    const target = load<i32>(at, ranked);
    set(to, kept, target);
    kept += u32(target > last);
    last = max(last, target | 1);
  }
  return kept;
}

function copy(from: usize, length: u32, to: usize): u32 {
  for (let k: u32 = 0; k < length; k++) set(to, k, get(from, k));
  return length;
}

function merge(first: usize, firstEnd: usize, second: usize, secondEnd: usize, to: usize): u32 {
  let a = first;
  let b = second;
  let kept: u32 = 0;
  while (a < firstEnd && b < secondEnd) {
    const x = load<u32>(a);
    const y = load<u32>(b);
    set(to, kept++, min(x, y));
    a += usize(x <= (y | 1)) << 2;
    b += usize(y <= (x | 1)) << 2;
  }
  kept += copy(a, u32(firstEnd - a) >> 2, to + 4 * kept);
  return kept + copy(b, u32(secondEnd - b) >> 2, to + 4 * kept);
}

/** The row is not empty, and `to` does not lie within it past its start. Returns the new length. */
export function sortRow(row: usize, length: u32, to: usize): u32 {
  if (isSorted(row, length)) return row === to ? length : copy(row, length, to);
  if (length <= FEW) return sortFew(row, length, to);
  const half = length >> 1;
  const first = newList(length);
  const second = first + 4 * half;
  const firstEnd = first + 4 * sortRow(row, half, first);
  const secondEnd = second + 4 * sortRow(row + 4 * half, length - half, second);
  release(first);
  return merge(first, firstEnd, second, secondEnd, to);
}
