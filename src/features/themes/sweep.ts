// Passes over two adjacency lists at once, by ranges of pages.
import { lowerBound } from '../../core/arrays.js';
import type { Partition, Rows } from '../../core/rows.js';

/** Pages, or other items, `[from, to)`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A graph's links in both directions. */
export interface Links {
  readonly out: Rows;
  readonly in: Rows;
}

/** Pages that lie in one partition of each list. Page p's row is `targets[offsets[p - first], offsets[p - first + 1])`. */
export interface Block extends Range {
  readonly a: Partition;
  readonly b: Partition;
}

/** A block is valid until the next. */
export function* blocksOf(first: Rows, second: Rows, range: Range): Generator<Block> {
  let i = lowerBound(first.cuts, range.from + 1) - 1;
  let j = lowerBound(second.cuts, range.from + 1) - 1;
  let a: Partition | undefined;
  let b: Partition | undefined;
  for (let from = range.from; from < range.to; ) {
    for (; first.cuts[i + 1] <= from; i++) a = undefined;
    for (; second.cuts[j + 1] <= from; j++) b = undefined;
    a ??= first.partition(i);
    b ??= second === first ? a : second.partition(j);
    const to = Math.min(range.to, first.cuts[i + 1], second.cuts[j + 1]);
    yield { from, to, a, b };
    from = to;
  }
}

/** Cuts `[0, count)` into ranges of about `size`, where `before(k)` is the rising total size of the items below k. */
export function rangesOf(count: number, before: (k: number) => number, size: number): Range[] {
  const ranges: Range[] = [];
  for (let from = 0, to = 0; from < count; from = to) {
    to = endOfRange(from, count, before, size);
    ranges.push({ from, to });
  }
  return ranges;
}

/** Where such a range ends that starts at `from`. It has one item at least. */
export function endOfRange(from: number, count: number, before: (k: number) => number, size: number): number {
  const limit = before(from) + size;
  let to = from + 1;
  for (let high = count; to < high; ) {
    const middle = (to + high + 1) >>> 1;
    if (before(middle) <= limit) to = middle;
    else high = middle - 1;
  }
  return to;
}

/** A number in (0, 1] that looks random, from two integers. */
export function uniformOf(x: number, y: number): number {
  let z = Math.imul(x, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b);
  z = Math.imul(z ^ (z >>> 16), 0x21f0aaad);
  z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
  return (((z ^ (z >>> 15)) >>> 0) + 1) / 2 ** 32;
}
