// The second half of the external sort of links: a partition's rows, from its range of every spill.
import type { Task } from '../../../runtime/task.js';
import { openRows, writePartition } from '../../../store/rows/index.js';
import { sumOf } from '../../../store/rows/ranges.js';
import type { StoredRun } from '../../../store/run.js';
import type { LinkKernel } from '../pairs/link-kernel.js';
import { newSorter } from '../pairs/link-sorter.js';
import { PairList } from '../pairs/pair-list.js';
import { scratch } from '../scratch.js';
import { type ListFile, readList } from './context.js';
import type { Spill } from './spill.js';

export interface PartitionInput {
  stem: string;
  k: number;
  first: number;
  end: number;
}

/** The links of the spills whose source is in `[first, end)`. */
interface SpillRange {
  spills: ListFile<Spill>;
  first: number;
  end: number;
}

const listsIn = (run: StoredRun, { spills, first, end }: SpillRange): PairList[] =>
  readList(run, spills)
    .filter(({ low, high }) => low < end && high >= first)
    .map(({ path }) => new PairList(run.open(path), first, end));

/** The links from each source of the range, less self-links. One that is in several spills counts as several. */
export const countSources: Task<SpillRange, Uint32Array> = {
  name: 'load/countSources',
  run(range, { run }) {
    const { kernel } = scratch(newSorter, run);
    const degrees = new Uint32Array(range.end - range.first);
    for (const list of listsIn(run, range))
      list.each(kernel, (groups) => addDegrees(kernel, groups, range.first, degrees));
    return degrees;
  },
};

function addDegrees({ sources, ends, targets }: LinkKernel, groups: number, first: number, degrees: Uint32Array): void {
  for (let group = 0, k = 0; group < groups; k = ends[group++]) {
    const source = sources[group];
    if (source < first || source - first >= degrees.length) continue;
    for (; k < ends[group]; k++) if (targets[k] >>> 1 !== source) degrees[source - first]++;
  }
}

export const gatherLinks: Task<PartitionInput & SpillRange, { markedLinks: number; selfLinks: number }> = {
  name: 'load/gatherLinks',
  run(input, { run }) {
    const { stem, k, first, end } = input;
    const sorter = scratch(newSorter, run);
    const { kernel } = sorter;
    const lists = listsIn(run, input);
    const sizes = lists.map(({ links }) => links);
    sorter.reserve(sumOf(sizes), sumOf(sizes.map((links) => Math.min(links, end - first))));
    for (const list of lists) list.each(kernel, (groups) => kernel.wasm.addRange(groups, first, end));
    return sorter.withSorted((sorted) => {
      const { marks, markedLinks, ...partition } = sorter.partition(first, end);
      writePartition(stem, k, partition, markedLinks > 0 ? marks : undefined);
      return { markedLinks, selfLinks: sorted.targets.length - partition.targets.length };
    });
  },
};

/** Copies a range of rows into a partition of its own. */
export const copyRows: Task<PartitionInput & { from: string }, void> = {
  name: 'load/copyRows',
  run({ stem, k, first, end, from }, { run }) {
    const rows = openRows(run, from);
    const base = rows.start(first);
    const offsets = new Uint32Array(end - first + 1);
    const targets = new Uint32Array(rows.start(end) - base);
    const marks = rows.hasMarks ? new Uint8Array(targets.length) : undefined;
    for (let part = 0; part + 1 < rows.cuts.length; part++) {
      const [low, high] = [Math.max(first, rows.cuts[part]), Math.min(end, rows.cuts[part + 1])];
      if (low >= high) continue;
      const old = rows.partition(part);
      const [start, stop, to] = [old.offsets[low - old.first], old.offsets[high - old.first], offsets[low - first]];
      for (let r = low; r <= high; r++) offsets[r - first] = to + old.offsets[r - old.first] - start;
      targets.set(old.targets.subarray(start, stop), to);
      marks?.set(rows.marks(part)?.subarray(start, stop) ?? [], to);
    }
    writePartition(stem, k, { first, offsets, targets }, marks);
  },
};
