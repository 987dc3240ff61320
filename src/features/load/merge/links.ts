// The forward rows, by an external sort. A task for each shard spills its links, sorted by source. A task for each
// partition then gathers its range from every spill, and drops self-links and repeats.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { finishRows, openRows } from '../../../store/rows/index.js';
import { type Bands, bandsFor } from '../../../store/rows/layout.js';
import { cutsOf, heavyBands, partitionRanges, sumOf } from '../../../store/rows/ranges.js';
import { StoredRun } from '../../../store/run.js';
import { type ListFile, type MergeContext, writeList } from './context.js';
import { copyRows, countSources, gatherLinks, type PartitionInput } from './gather.js';
import { type LinkSource, type Spill, type SpillInput, spillLinks } from './spill.js';

export interface LinkCounts {
  links: number;
  markedLinks: number;
  selfLinks: number;
  repeats: number;
}

const partitionsOf = (stem: string, cuts: number[]): PartitionInput[] =>
  cuts.slice(1).map((end, k) => ({ stem, k, first: cuts[k], end }));

async function spillAll({ workers, small }: MergeContext, { shards, ...source }: LinkSource, folder: string) {
  mkdirSync(folder, { recursive: true });
  const bands = bandsFor(source.pages);
  const spills: Spill[] = [];
  let occurrences = 0;
  const inputs = shards.filter(({ links }) => links > 0).map((shard) => ({ ...source, shard, folder }));
  const weight = ({ shard }: SpillInput) => shard.links;
  for await (const done of workers.each(spillLinks, inputs, { step: 'sorting links', unit: 'links', weight, small })) {
    spills.push(...done.spills);
    occurrences += done.occurrences;
    for (let band = 0; band < done.counts.length; band++) bands.counts[band] += done.counts[band];
  }
  return { spills, occurrences, bands };
}

async function cutsOfSpills({ workers, small }: MergeContext, spills: ListFile<Spill>, bands: Bands, pages: number) {
  const width = 2 ** bands.shift;
  const heavy = heavyBands(bands, pages);
  const inputs = heavy.map((band) => ({ spills, first: band * width, end: Math.min(pages, (band + 1) * width) }));
  const degrees = heavy.length > 0 ? await workers.map(countSources, inputs, { step: 'counting links', small }) : [];
  return cutsOf(partitionRanges(bands, pages, (r) => degrees[heavy.indexOf(Math.floor(r / width))][r % width]));
}

/** The same cuts, from the rows themselves. */
function exactCuts(stem: string): number[] {
  // A reader of its own, so that the degrees are not held for the rest of the stage.
  const rows = openRows(new StoredRun(stem, []), stem);
  const { shift, counts } = bandsFor(rows.count);
  const startOf = (band: number) => rows.start(Math.min(rows.count, band * 2 ** shift));
  const bands = { shift, counts: counts.map((_, band) => startOf(band + 1) - startOf(band)) };
  return cutsOf(partitionRanges(bands, rows.count, (r) => rows.degree(r)));
}

/** Writes the rows in the result under `name`. */
export async function buildRows(context: MergeContext, name: string, source: LinkSource): Promise<LinkCounts> {
  const { workers, small } = context;
  const folder = join(context.folder, `${name}-spills`);
  const { spills, occurrences, bands } = await spillAll(context, source, folder);
  const list = writeList(context, `${name}-spills`, spills);
  const draft = join(context.folder, name);
  const draftCuts = await cutsOfSpills(context, list, bands, source.pages);
  const options = { step: 'building the graph', unit: 'partitions', small };
  const toGather = partitionsOf(draft, draftCuts).map((partition) => ({ ...partition, spills: list }));
  const gathered = await workers.map(gatherLinks, toGather, options);
  rmSync(folder, { recursive: true, force: true });

  // A link that is in several spills was counted several times, and the cuts must depend on the graph alone.
  const isExact = finishRows(draft, draftCuts.length - 1) === sumOf(bands.counts);
  const cuts = isExact ? draftCuts : exactCuts(draft);
  const stem = cuts.join() === draftCuts.join() ? draft : `${draft}-cut`;
  if (stem !== draft) {
    const toCopy = partitionsOf(stem, cuts).map((partition) => ({ ...partition, from: draft }));
    await workers.map(copyRows, toCopy, options);
  }
  const links = finishRows(stem, cuts.length - 1, join(context.result, name));
  const total = (what: 'markedLinks' | 'selfLinks') => gathered.reduce((sum, counts) => sum + counts[what], 0);
  const selfLinks = total('selfLinks');
  return { links, markedLinks: total('markedLinks'), selfLinks, repeats: occurrences - selfLinks - links };
}
