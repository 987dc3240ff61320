// The first half of the external sort of links: a shard's links, as page numbers, in files sorted by source.
import { join } from 'node:path';
import { Uint32List } from '../../../core/arrays.js';
import type { Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import { bandsFor } from '../../../store/rows/layout.js';
import { writeSections } from '../../../store/section-writer.js';
import { LinkSorter, type SortedLinks } from '../pairs/link-sorter.js';
import { PairWriter } from '../pairs/pair-list.js';
import { scratch } from '../scratch.js';
import { type EndTables, type LinkedShard, packLinks, ShardLinks, type UrlLookup } from './shard-links.js';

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

export const newLinkMemory = () => ({
  sorter: new LinkSorter(),
  pairs: new PairWriter(),
  offsets: new Uint32List(),
  marks: new Uint32List(),
});

export type SpillInput = Omit<LinkSource, 'shards'> & { shard: LinkedShard; folder: string };

/** `counts` has the links from each band of sources, less self-links. */
export const spillLinks: Task<SpillInput, { spills: Spill[]; occurrences: number; counts: Float64Array }> = {
  name: 'load/spillLinks',
  run({ shard, lookup, tables, pages, folder }, place) {
    const { sorter, pairs } = scratch(newLinkMemory, place.run);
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
    const start = offsets[row] | 0;
    const end = offsets[row + 1] | 0;
    pairs.addRow(source, targets, start, end);
    counts[source >>> shift] += end - start - Number(linksTo(source, targets, start, end));
  }
}

/** A branch-free binary search of a row, which is never empty. */
function linksTo(page: number, targets: Uint32Array, start: number, end: number): boolean {
  let at = start;
  for (let length = end - start; length > 1; length -= length >> 1)
    at += (length >> 1) & (((targets[at + (length >> 1)] >>> 1) - page - 1) >> 31);
  return targets[at] >>> 1 === page;
}
