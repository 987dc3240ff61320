// The second half of the external sort of links: a partition's rows, from its range of every spill.
import type { Task } from '../../../runtime/task.js';
import { openRows, writePartition } from '../../../store/rows/index.js';
import type { StoredRun } from '../../../store/run.js';
import type { SortedLinks } from '../pairs/link-sorter.js';
import { PairList } from '../pairs/pair-list.js';
import { scratch } from '../scratch.js';
import { type ListFile, readList } from './context.js';
import { newLinkMemory, type Spill } from './spill.js';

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

function eachInRange(run: StoredRun, { spills, first, end }: SpillRange, visit: (pairs: Uint32Array) => void): void {
  for (const { path, low, high } of readList(run, spills))
    if (low < end && high >= first) new PairList(run.open(path)).eachFrom(first, end, visit);
}

/** The links from each source of the range, less self-links. One that is in several spills counts as several. */
export const countSources: Task<SpillRange, Uint32Array> = {
  name: 'load/countSources',
  run(range, { run }) {
    const degrees = new Uint32Array(range.end - range.first);
    eachInRange(run, range, (pairs) => {
      for (let k = 0; k < pairs.length; k += 2) if (pairs[k + 1] >>> 1 !== pairs[k]) degrees[pairs[k] - range.first]++;
    });
    return degrees;
  },
};

export const gatherLinks: Task<PartitionInput & SpillRange, { markedLinks: number; selfLinks: number }> = {
  name: 'load/gatherLinks',
  run(input, { run }) {
    const { stem, k, first, end } = input;
    const memory = scratch(newLinkMemory, run);
    const sorter = memory.sorter.clear();
    eachInRange(run, input, (pairs) => sorter.add(pairs));
    memory.offsets.reserve(end - first + 1);
    memory.marks.reserve(Math.ceil(sorter.links / 4));
    const offsets = memory.offsets.array.subarray(0, end - first + 1);
    const marks = new Uint8Array(memory.marks.array.buffer);
    const sorted = sorter.sort();
    const markedLinks = unpack(sorted, first, offsets.fill(0), marks);
    sumInPlace(offsets);
    const selfLinks = sorted.offsets[sorted.sources.length] - offsets[end - first];
    writePartition(stem, k, { first, offsets, targets: sorted.targets }, markedLinks > 0 ? marks : undefined);
    return { markedLinks, selfLinks };
  },
};

/**
 * Separates the targets from their marks in place, and drops self-links. Leaves the length of row r in
 * `lengths[r + 1]`, and returns the number of marked links.
 */
function unpack(
  { sources, offsets, targets }: SortedLinks,
  first: number,
  lengths: Uint32Array,
  marks: Uint8Array,
): number {
  let kept = 0;
  let markedLinks = 0;
  for (let row = 0; row < sources.length; row++) {
    const source = sources[row] | 0;
    const start = kept;
    for (let k = offsets[row] | 0, end = offsets[row + 1] | 0; k < end; k++) {
      const packed = targets[k] | 0;
      if (packed >> 1 === source) continue;
      markedLinks += packed & 1;
      marks[kept] = packed & 1;
      targets[kept++] = packed >> 1;
    }
    lengths[source - first + 1] = kept - start;
  }
  return markedLinks;
}

function sumInPlace(values: Uint32Array): void {
  for (let k = 1; k < values.length; k++) values[k] += values[k - 1];
}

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
