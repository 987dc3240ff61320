// The first half of the external sort of links: a shard's links, as page numbers, in files sorted by source.
import { join } from 'node:path';
import type { Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import { bandsFor } from '../../../store/rows/layout.js';
import { writeSections } from '../../../store/section-writer.js';
import { newSorter } from '../pairs/link-sorter.js';
import { scratch } from '../scratch.js';
import { type EndTables, type LinkedShard, ShardLinks, type UrlLookup } from './shard-links.js';

/** These bound a task's sorter to about 60 MB. A full shard of bare links makes one spill. */
const SPILL_LINKS = 5 << 20;
const SPILL_GROUPS = 1 << 20;

export interface Spill {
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

export type SpillInput = Omit<LinkSource, 'shards'> & { shard: LinkedShard; folder: string };

/** `counts` has the links from each band of sources, less self-links. */
export const spillLinks: Task<SpillInput, { spills: Spill[]; occurrences: number; counts: Float64Array }> = {
  name: 'load/spillLinks',
  run({ shard, lookup, tables, pages, folder }, place) {
    const sorter = scratch(newSorter, place.run);
    const { kernel } = sorter;
    const bands = bandsFor(pages);
    const spills: Spill[] = [];
    let occurrences = 0;
    const spill = () => {
      occurrences += sorter.links;
      sorter.withSorted(({ sources }) => {
        const path = join(folder, `${shard.index}-${spills.length}`);
        sorter.countBySource(bands);
        writeSections(path, (writer) => sorter.write(writer));
        spills.push({ path, low: sources[0], high: sources[sources.length - 1] });
      });
    };
    sorter.reserve(SPILL_LINKS + kernel.batchLinks, SPILL_GROUPS + kernel.batchLinks);
    new ShardLinks(place, shard, lookup, tables).each(kernel, (groups, hasMarks) => {
      kernel.wasm.addBatch(groups, hasMarks);
      if (sorter.links >= SPILL_LINKS || sorter.groups >= SPILL_GROUPS) spill();
    });
    if (sorter.links > 0) spill();
    return { spills, occurrences, counts: bands.counts };
  },
};
