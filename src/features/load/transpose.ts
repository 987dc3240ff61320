// The transpose of stored rows, as tasks.
import { memoryBudget } from '../../core/memory-budget.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { finishRows, openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';
import type { Bands } from '../../store/rows/layout.js';
import {
  type PartitionRange,
  partitionRanges,
  RangeSorter,
  TRANSPOSE_BYTES_PER_LINK,
  transposeRange,
} from '../../store/rows/transpose.js';
import { scratch } from './scratch.js';

/** The part of the memory budget that all threads' ranges take together. */
const RANGE_SHARE = 0.35;
/** Below this many links, starting threads takes longer than the work. */
const SMALL_LINKS = 1 << 20;
/** Positions in a range are 32 bits wide. */
const MOST_RANGE_LINKS = 2 ** 30;

/**
 * Splits the partitions of new rows into ranges, each of which costs a pass over the links: as few as keep every
 * thread busy and fit the budget. The ranges decide only who writes which partition, never what it holds.
 */
function rangesFor(bands: Bands, rows: number, threads: number): PartitionRange[] {
  const links = bands.counts.reduce((sum, count) => sum + count, 0);
  const fitting = (RANGE_SHARE * memoryBudget().bytes) / threads / TRANSPOSE_BYTES_PER_LINK;
  const rounds = Math.max(1, Math.ceil(links / threads / Math.min(fitting, MOST_RANGE_LINKS)));
  const wanted = links < SMALL_LINKS ? rounds : rounds * threads;
  // Ranges end at partitions, so even shares need a little slack.
  for (let most = links / wanted; ; most *= 1.02) {
    const ranges = partitionRanges(bands, rows, most);
    if (ranges.length <= wanted || most >= fitting || links === 0) return ranges;
  }
}

const newSorter = () => new RangeSorter();

export const transpose: Task<{ from: RowsLocation; stem: string; range: PartitionRange }, void> = {
  name: 'load/transpose',
  run: ({ from, stem, range }, { run }) => transposeRange(openRows(run, from), range, stem, scratch(newSorter)),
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
  const ranges = rangesFor(rows.bands(), columns, workers.threads);
  await workers.map(
    transpose,
    ranges.map((range) => ({ from: rows.location, stem, range })),
    { step: 'reversing links', unit: 'links', weight: ({ range }) => range.links, small: rows.links < SMALL_LINKS },
  );
  const last = ranges[ranges.length - 1];
  finishRows(stem, last.first + last.cuts.length - 1, to);
}
