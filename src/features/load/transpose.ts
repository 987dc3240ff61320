// The transpose of stored rows, as tasks.
import { memoryBudget } from '../../core/memory-budget.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { finishRows, openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';
import {
  type PartitionRange,
  RangeSorter,
  splitRange,
  TRANSPOSE_BYTES_PER_LINK,
  transposeRange,
  wholeRange,
} from '../../store/rows/transpose.js';
import { scratch } from './scratch.js';

/** The part of the memory budget that all threads' ranges take together. */
const RANGE_SHARE = 0.35;
/** Below this many links, starting threads takes longer than the work. */
const SMALL_LINKS = 1 << 20;
/** Positions in a range are 32 bits wide. */
const MOST_RANGE_LINKS = 2 ** 30;

/** The links of a range that one thread of this process can hold. */
function fittingLinks(): number {
  const { bytes, threads } = memoryBudget();
  return Math.min(MOST_RANGE_LINKS, (RANGE_SHARE * bytes) / threads / TRANSPOSE_BYTES_PER_LINK);
}

/**
 * Each range costs a pass over the links, so there are as few as keep every thread busy and fit the budget. The
 * ranges decide only who writes which partition, never what it holds.
 */
function rangesFor(whole: PartitionRange, threads: number): PartitionRange[] {
  const fitting = fittingLinks();
  const rounds = Math.max(1, Math.ceil(whole.links / threads / fitting));
  const wanted = whole.links < SMALL_LINKS ? rounds : rounds * threads;
  // Ranges end at partitions, so even shares need a little slack.
  for (let most = whole.links / wanted; ; most *= 1.02) {
    const ranges = splitRange(whole, Math.min(most, fitting));
    if (ranges.length <= wanted || most >= fitting) return ranges;
  }
}

const newSorter = () => new RangeSorter();

export const transpose: Task<{ from: RowsLocation; stem: string; range: PartitionRange }, void> = {
  name: 'load/transpose',
  run({ from, stem, range }, { run }) {
    const rows = openRows(run, from);
    // A queue's worker may have a smaller budget than the machine that chose the ranges.
    for (const part of splitRange(range, fittingLinks())) transposeRange(rows, part, stem, scratch(newSorter));
  },
};

/**
 * Writes the transpose of `rows` at `stem`, which lies in the stage's work folder and has the stage's key in its
 * name. With `to`, it is put there once it is whole. It has `columns` rows.
 */
export async function transposeRows(
  workers: Workers,
  rows: StoredRows,
  stem: string,
  { to = stem, columns = rows.count } = {},
): Promise<void> {
  const whole = wholeRange(rows.bands(), columns);
  const ranges = rangesFor(whole, workers.threads);
  await workers.map(
    transpose,
    ranges.map((range) => ({ from: rows.location, stem, range })),
    { step: 'reversing links', unit: 'links', weight: ({ range }) => range.links, small: rows.links < SMALL_LINKS },
  );
  finishRows(stem, whole.cuts.length - 1, to);
}
