// What the rules have decided so far, in the form that rows are filtered by.
import { sharedUint8, sharedUint32 } from '../../core/arrays.js';
import { type Adjacency, countsToStarts } from '../../core/csr.js';
import type { Rows } from '../../core/rows.js';
import type { StoredRows } from '../../store/rows/index.js';
import { type GroupList, GroupListBuilder, groupCount } from './groups.js';

/** What pruning reads of a snapshot. */
export interface LoadedLinks {
  readonly outRows: StoredRows;
  readonly inRows: Rows;
  readonly sites: number;
  readonly siteOf: Uint32Array;
}

/** The blocks of links that pages lose to the rules on menus and farms. */
export interface Repeats {
  /** The first `menus` groups are menus, and the rest are farms. */
  readonly blocks: GroupList;
  readonly menus: number;
  /** For each page, the groups whose targets it loses. */
  readonly blocksOf: Adjacency;
}

export interface Exclusions {
  readonly dropMarked: boolean;
  /** As in `SiteCensus`; absent if links inside a site stay. */
  readonly isScattered?: Int32Array;
  readonly repeats?: Repeats;
  /** 1 for a page that mirrors another. */
  readonly isCopy?: Uint8Array;
}

export type DroppedLinks = Record<'nofollow' | 'internal' | 'menus' | 'farms' | 'mirrors', number>;

export const noneDropped = (): DroppedLinks => ({ nofollow: 0, internal: 0, menus: 0, farms: 0, mirrors: 0 });

/** Every page of a menu loses its block. Of a farm, every page but the first does. */
export function indexRepeats(pages: number, menus: GroupList, farms: GroupList): Repeats | undefined {
  const builder = new GroupListBuilder();
  builder.addAll(menus);
  builder.addAll(farms);
  const blocks = builder.finish();
  if (groupCount(blocks) === 0) return undefined;
  const eachLoser = (visit: (page: number, group: number) => void) => {
    for (let g = 0; g < groupCount(blocks); g++) {
      const start = blocks.offsets[2 * g] + (g < groupCount(menus) ? 0 : 1);
      for (let k = start; k < blocks.offsets[2 * g + 1]; k++) visit(blocks.targets[k], g);
    }
  };
  const offsets = sharedUint32(pages + 1);
  let losses = 0;
  eachLoser((page) => {
    offsets[page + 1]++;
    losses++;
  });
  countsToStarts(offsets);
  const targets = sharedUint32(losses);
  eachLoser((page, group) => {
    targets[offsets[page + 1]++] = group;
  });
  return { blocks, menus: groupCount(menus), blocksOf: { offsets, targets } };
}

/** Leaves each page in the first group that has it. `isCopy` is 1 for all but the first page of a group. */
export class DisjointMirrors {
  private readonly mirrors = new GroupListBuilder();
  private readonly isTaken: Uint8Array;

  constructor(pages: number) {
    this.isTaken = sharedUint8(pages);
  }

  /** It overwrites the groups. */
  addAll({ offsets, targets }: GroupList): void {
    for (let r = 0; r + 1 < offsets.length; r += 2) this.add(targets, offsets[r], offsets[r + 1]);
  }

  finish(): { mirrors: GroupList; isCopy: Uint8Array } {
    const mirrors = this.mirrors.finish();
    for (let g = 0; g < groupCount(mirrors); g++) this.isTaken[mirrors.targets[mirrors.offsets[2 * g]]] = 0;
    return { mirrors, isCopy: this.isTaken };
  }

  private add(pages: Uint32Array, start: number, end: number): void {
    const { isTaken } = this;
    let kept = start;
    for (let k = start; k < end; k++) if (isTaken[pages[k]] === 0) pages[kept++] = pages[k];
    if (kept - start < 2) return;
    for (let k = start; k < kept; k++) isTaken[pages[k]] = 1;
    this.mirrors.addSide(pages, start, kept);
    this.mirrors.addSide(pages, kept, kept);
  }
}
