// Cuts the candidate groups into tasks. In a crawl a group's pages are mostly near each other, so where a partition has
// many candidates, their tasks read it whole and not row by row.
import { lowerBound } from '../../../core/arrays.js';
import type { Adjacency } from '../../../core/csr.js';
import type { StoredRows } from '../../../store/rows/index.js';

/** A task compares about this many pages, or more where that would make too many tasks. */
const TASK_PAGES = 1 << 14;
const MOST_TASKS = 256;
/** Reading one row by itself takes about as long as decoding this many links into fresh memory. */
export const LINKS_A_READ = 64;
/** The same for memory that is used again, as a task's partition is. */
const REUSED_LINKS_A_READ = 256;

/** The groups `[from, to)`, and the partition that is to be read whole for them, if any. */
export interface Comparison {
  readonly from: number;
  readonly to: number;
  readonly k?: number;
}

/** The groups are in the order of their first pages. `singleReads` counts the pages that no task's partition has. */
export function planComparisons({ offsets, targets }: Adjacency, rows: StoredRows) {
  const firstPages = offsets.subarray(0, -1).map((start) => targets[start]);
  const each = Math.max(TASK_PAGES, targets.length / MOST_TASKS);
  const ranges: Comparison[] = [];
  let singleReads = targets.length;
  let planned = 0;
  const planUpTo = (end: number, k?: number) => {
    const tasks = Math.max(1, Math.round((offsets[end] - offsets[planned]) / each));
    const pages = (offsets[end] - offsets[planned]) / tasks;
    while (planned < end) {
      const from = planned;
      planned = lowerBound(offsets, offsets[from] + pages, from, end);
      ranges.push({ from, to: planned, ...(k === undefined ? {} : { k }) });
    }
  };
  for (let k = 0, from = 0; k + 1 < rows.cuts.length; k++) {
    const to = lowerBound(firstPages, rows.cuts[k + 1]);
    const inside = countBelow(targets, offsets[from], offsets[to], rows.cuts[k + 1]);
    if (REUSED_LINKS_A_READ * inside > rows.start(rows.cuts[k + 1]) - rows.start(rows.cuts[k])) {
      planUpTo(from);
      planUpTo(to, k);
      singleReads -= inside;
    }
    from = to;
  }
  planUpTo(firstPages.length);
  return { ranges, singleReads };
}

function countBelow(values: Uint32Array, from: number, to: number, limit: number): number {
  let count = 0;
  for (let k = from; k < to; k++) count += +(values[k] < limit);
  return count;
}
