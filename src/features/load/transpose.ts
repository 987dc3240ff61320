// The transpose of stored rows, as tasks.
import { memoryBudget } from '../../core/memory-budget.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { finishRows, openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';
import { cutsOf, heavyBands, type PartitionRange, partitionRanges, splitRange } from '../../store/rows/ranges.js';
import { countColumns, Transposer, transposeBytesPerLink } from '../../store/rows/transpose.js';
import { scratch } from './scratch.js';

/** The part of the memory budget that all threads' ranges take together. */
const RANGE_SHARE = 0.35;
/** They take less if less is free, down to this. */
const LEAST_RANGE_SHARE = 0.05;
/** Kept free for each thread's own start and its buffers for a partition. */
const THREAD_BYTES = 40 * 2 ** 20;
/** Below this many links, starting threads takes longer than the work. */
const SMALL_LINKS = 1 << 20;
const COUNTING_TASKS = 16;
/** A range must leave room for a partition in the 4 GiB of a WebAssembly module. */
const MOST_RANGE_LINKS = 2 ** 29;

/** The links of a range that one thread of this process can hold. */
function fittingLinks(rows: StoredRows, share = RANGE_SHARE): number {
  const { bytes, threads } = memoryBudget();
  return Math.min(MOST_RANGE_LINKS, (share * bytes) / threads / transposeBytesPerLink(rows.count));
}

/**
 * Each range costs a pass over the links, so there are as few as keep every thread busy and fit the budget. The
 * ranges decide only who writes which partition, never what it holds.
 */
function rangesFor(whole: PartitionRange[], rows: StoredRows, threads: number): PartitionRange[] {
  const { links } = rows;
  const { bytes, isEnforced } = memoryBudget();
  const free = isEnforced ? 1 - (process.memoryUsage.rss() + threads * THREAD_BYTES) / bytes : 1;
  const fitting = fittingLinks(rows, Math.max(LEAST_RANGE_SHARE, Math.min(RANGE_SHARE, free)));
  const rounds = Math.max(1, Math.ceil(links / threads / fitting));
  const wanted = links < SMALL_LINKS ? rounds : rounds * threads;
  // Ranges end at partitions, so even shares need a little slack.
  for (let most = links / wanted; ; most *= 1.02) {
    const ranges = whole.flatMap((range) => splitRange(range, Math.min(most, fitting)));
    if (ranges.length < wanted + whole.length || most >= fitting) return ranges;
  }
}

interface CountInput {
  from: RowsLocation;
  /** The task reads every `groups`-th partition from this one on. */
  group: number;
  groups: number;
  shift: number;
  heavy: number[];
}

export const countHeavy: Task<CountInput, Uint32Array> = {
  name: 'load/countHeavy',
  run({ from, group, groups, shift, heavy }, { run }) {
    const rows = openRows(run, from);
    const degrees = new Uint32Array(heavy.length << shift);
    for (let k = group; k + 1 < rows.cuts.length; k += groups) countColumns(rows.partition(k), shift, heavy, degrees);
    return degrees;
  },
};

const newTransposer = () => new Transposer();

export const transpose: Task<{ from: RowsLocation; stem: string; range: PartitionRange }, void> = {
  name: 'load/transpose',
  run({ from, stem, range }, { run }) {
    const rows = openRows(run, from);
    // A queue's worker may have a smaller budget than the machine that chose the ranges.
    for (const part of splitRange(range, fittingLinks(rows))) scratch(newTransposer).write(rows, part, stem);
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
  const small = rows.links < SMALL_LINKS;
  const bands = rows.bands(columns);
  const { shift } = bands;
  const heavy = heavyBands(bands, columns);
  const degrees = new Uint32Array(heavy.length << shift);
  const groups = heavy.length === 0 ? 0 : Math.min(COUNTING_TASKS, rows.cuts.length - 1);
  const inputs = Array.from({ length: groups }, (_, group) => ({ from: rows.location, group, groups, shift, heavy }));
  for await (const own of groups > 0 ? workers.each(countHeavy, inputs, { step: 'counting links', small }) : []) {
    for (let k = 0; k < own.length; k++) degrees[k] += own[k];
  }
  const whole = partitionRanges(
    bands,
    columns,
    (r) => degrees[(heavy.indexOf(r >>> shift) << shift) + (r % 2 ** shift)],
  );
  const ranges = rangesFor(whole, rows, workers.threads);
  await workers.map(
    transpose,
    ranges.map((range) => ({ from: rows.location, stem, range })),
    { step: 'reversing links', unit: 'links', weight: ({ range }) => range.links, small },
  );
  finishRows(stem, cutsOf(whole).length - 1, to);
}
