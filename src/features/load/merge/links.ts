// The forward rows, by an external sort. A task for each shard spills its links, sorted by source. A task for each
// partition then gathers its range from every spill, and drops self-links and repeats.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Uint32List } from '../../../core/arrays.js';
import type { Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import { finishRows, openRows, writePartition } from '../../../store/rows/index.js';
import { bandShift, cutsOfBands } from '../../../store/rows/layout.js';
import { writeSections } from '../../../store/section-writer.js';
import { LinkSorter, type SortedLinks } from '../pairs/link-sorter.js';
import { PairList, PairWriter } from '../pairs/pair-list.js';
import { scratch } from '../scratch.js';
import { type ListFile, type MergeContext, readList, writeList } from './context.js';
import { type EndTables, type LinkedShard, packLinks, ShardLinks, type UrlLookup } from './shard-links.js';

/** These bound a task's sorter to about 60 MB. A full shard of bare links makes one spill. */
const SPILL_LINKS = 5 << 20;
const SPILL_GROUPS = 1 << 20;

interface Spill {
  readonly path: string;
  /** Its first and last source. */
  readonly low: number;
  readonly high: number;
}

export interface LinkSource {
  readonly shards: LinkedShard[];
  readonly lookup: UrlLookup;
  /** They give each URL's page, or NONE. */
  readonly tables: Shared<EndTables>;
  readonly pages: number;
}

export interface LinkCounts {
  links: number;
  markedLinks: number;
  selfLinks: number;
  repeats: number;
}

const newScratch = () => ({
  sorter: new LinkSorter(),
  pairs: new PairWriter(),
  offsets: new Uint32List(),
  marks: new Uint32List(),
});

const bandsFor = (pages: number) => {
  const shift = bandShift(Math.max(0, pages - 1));
  return { shift, counts: new Float64Array(Math.ceil(pages / 2 ** shift)) };
};

type SpillInput = Omit<LinkSource, 'shards'> & { shard: LinkedShard; folder: string };

/** `counts` has the links from each band of sources, less self-links. */
export const spillLinks: Task<SpillInput, { spills: Spill[]; occurrences: number; counts: Float64Array }> = {
  name: 'load/spillLinks',
  run({ shard, lookup, tables, pages, folder }, place) {
    const { sorter, pairs } = scratch(newScratch);
    const { shift, counts } = bandsFor(pages);
    const spills: Spill[] = [];
    let occurrences = 0;
    const spill = () => {
      occurrences += sorter.links;
      const sorted = sorter.sort();
      addRows(sorted, pairs.clear(), counts, shift);
      const path = join(folder, `${shard.index}-${spills.length}`);
      writeSections(path, (writer) => pairs.write(writer));
      spills.push({ path, low: sorted.sources[0], high: sorted.sources[sorted.sources.length - 1] });
      sorter.clear();
    };
    sorter.clear();
    new ShardLinks(place, shard, lookup, tables).each((links, marks) => {
      sorter.add(packLinks(links, marks));
      if (sorter.links >= SPILL_LINKS || sorter.groups >= SPILL_GROUPS) spill();
    });
    if (sorter.links > 0) spill();
    return { spills, occurrences, counts };
  },
};

function addRows({ sources, offsets, targets }: SortedLinks, pairs: PairWriter, counts: Float64Array, shift: number) {
  for (let row = 0; row < sources.length; row++) {
    const source = sources[row];
    let others = 0;
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      pairs.add(source, targets[k]);
      if (targets[k] >>> 1 !== source) others++;
    }
    counts[source >>> shift] += others;
  }
}

interface PartitionInput {
  stem: string;
  k: number;
  first: number;
  end: number;
}

interface Gathered {
  markedLinks: number;
  selfLinks: number;
  /** The links from each of the partition's bands. */
  counts: number[];
}

export const gatherLinks: Task<PartitionInput & { spills: ListFile<Spill>; shift: number }, Gathered> = {
  name: 'load/gatherLinks',
  run({ stem, k, first, end, spills, shift }, { run }) {
    const memory = scratch(newScratch);
    const sorter = memory.sorter.clear();
    for (const { path, low, high } of readList(run, spills)) {
      if (low < end && high >= first) new PairList(run.open(path)).eachFrom(first, end, (pairs) => sorter.add(pairs));
    }
    memory.offsets.reserve(end - first + 1);
    memory.marks.reserve(Math.ceil(sorter.links / 4));
    const offsets = memory.offsets.array.subarray(0, end - first + 1);
    const marks = new Uint8Array(memory.marks.array.buffer);
    const sorted = sorter.sort();
    const { markedLinks, selfLinks } = unpack(sorted, first, offsets, marks);
    writePartition(stem, k, { first, offsets, targets: sorted.targets }, markedLinks > 0 ? marks : undefined);
    const startOf = (band: number) => offsets[Math.min(end - first, band * 2 ** shift)];
    const counts = Array.from(
      { length: Math.ceil((end - first) / 2 ** shift) },
      (_, band) => startOf(band + 1) - startOf(band),
    );
    return { markedLinks, selfLinks, counts };
  },
};

/** Parts the targets from their marks in place, drops self-links, and gives every page of the range a row. */
function unpack(sorted: SortedLinks, first: number, offsets: Uint32Array, marks: Uint8Array) {
  const { sources, targets } = sorted;
  let kept = 0;
  let markedLinks = 0;
  let r = 0;
  for (let row = 0; row < sources.length; row++) {
    const source = sources[row];
    while (r <= source - first) offsets[r++] = kept;
    for (let k = sorted.offsets[row], end = sorted.offsets[row + 1]; k < end; k++) {
      const packed = targets[k];
      if (packed >>> 1 === source) continue;
      markedLinks += packed & 1;
      marks[kept] = packed & 1;
      targets[kept++] = packed >>> 1;
    }
  }
  offsets.fill(kept, r);
  return { markedLinks, selfLinks: sorted.offsets[sources.length] - kept };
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

const partitionsOf = (stem: string, cuts: number[]): PartitionInput[] =>
  cuts.slice(1).map((end, k) => ({ stem, k, first: cuts[k], end }));

/** Writes the rows in the result under `name`. */
export async function buildRows(context: MergeContext, name: string, source: LinkSource): Promise<LinkCounts> {
  const { workers, small } = context;
  const { shards, ...rest } = source;
  const folder = join(context.folder, `${name}-spills`);
  mkdirSync(folder, { recursive: true });
  const expected = bandsFor(source.pages);
  const spills: Spill[] = [];
  let occurrences = 0;
  const inputs = shards.filter(({ links }) => links > 0).map((shard) => ({ ...rest, shard, folder }));
  const weight = ({ shard }: SpillInput) => shard.links;
  for await (const done of workers.each(spillLinks, inputs, { step: 'sorting links', unit: 'links', weight, small })) {
    spills.push(...done.spills);
    occurrences += done.occurrences;
    for (let band = 0; band < done.counts.length; band++) expected.counts[band] += done.counts[band];
  }

  const { shift } = expected;
  const draft = join(context.folder, name);
  const draftCuts = cutsOfBands(expected, source.pages);
  const list = writeList(context, `${name}-spills`, spills);
  const options = { step: 'building the graph', unit: 'partitions', small };
  const toGather = partitionsOf(draft, draftCuts).map((partition) => ({ ...partition, spills: list, shift }));
  const gathered = await workers.map(gatherLinks, toGather, options);
  rmSync(folder, { recursive: true, force: true });

  // A link that is in several spills was counted several times. The cuts must depend on the graph alone.
  const cuts = cutsOfBands(
    { shift, counts: Float64Array.from(gathered.flatMap(({ counts }) => counts)) },
    source.pages,
  );
  const stem = cuts.join() === draftCuts.join() ? draft : `${draft}-cut`;
  if (stem !== draft) {
    finishRows(draft, draftCuts.length - 1);
    await workers.map(
      copyRows,
      partitionsOf(stem, cuts).map((partition) => ({ ...partition, from: draft })),
      options,
    );
  }
  const links = finishRows(stem, cuts.length - 1, join(context.result, name));
  const total = (what: 'markedLinks' | 'selfLinks') => gathered.reduce((sum, counts) => sum + counts[what], 0);
  const selfLinks = total('selfLinks');
  return { links, markedLinks: total('markedLinks'), selfLinks, repeats: occurrences - selfLinks - links };
}
