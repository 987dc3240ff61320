// The default trawl: cores that share no link, such that no core is left among the remaining links.
//
// Input: any bipartite graph. The search is in assembly/, and holds a copy of it.
// Method: each vertex in turn, by descending degree, is the seed. A depth-first search adds vertices of the seed's side
// until they are enough for a core; that core is grown, its links are taken out, and the search goes on from where it
// was. When it ends no core holds the seed, whose links are then dropped, so a large row is never walked through.
// Stops: when every vertex has been the seed, or when `isLate`, which is told the cores so far, says so.
// Paper: Kumar et al. 1999 also take each core out as they find it. They find only cores of exactly the least size, by
// inclusion-exclusion and then a priori passes; here a core is grown first, so that a block comes out in one piece.
import { copyInto } from '../../../core/arrays.js';
import { gather } from '../../../core/gather.js';
import { Kernel } from '../../../core/kernel.js';
import type { Constant } from '../../../core/wasm.js';
import { type Bipartite, type CoreSize, TOO_DENSE } from '../bipartite.js';
import type { CoreList } from '../core-list.js';
import type { Part } from './parts.js';

interface Exports extends Record<'pages' | 'coreCount' | 'coreOffsets' | 'coreMembers' | 'listLength', Constant> {
  usePages(pages: number, count: number): void;
  numberVertices(centers: number, centerCount: number, links: number, length: number, limit: number): number;
  addFanRows(fans: number, rowStarts: number, entries: number, keepsRows: boolean): number;
  cover(
    fans: number,
    offsets: number,
    targets: number,
    sites: number,
    coreFans: number,
    coreCenters: number,
    canStop: boolean,
  ): number;
  listLeftover(): number;
  sortCores(): number;
}

type IsLate = (cores: number) => boolean;

/** The arrays lie in the kernel's memory, and are valid until the next search. */
export interface Cover {
  /** In pages, most links first. */
  readonly cores: CoreList;
  /** Its runs of cores with equally many links, as `links, cores, links, cores, ...`. */
  readonly runs: Uint32Array;
  /** If asked for, the links in no core of each center that has enough: `center, how many fans, fan, fan, ...`, ascending. */
  readonly leftover: Uint32Array;
  readonly complete: boolean;
}

/** The addresses of a graph's arrays in the kernel. */
type Placed = Record<'fans' | 'offsets' | 'targets' | 'sites', number>;

/** A WebAssembly memory never shrinks, so one that grew past this is not used again. */
const KEPT_BYTES = 1 << 25;

let idle: Kernel<Exports> | undefined;
let stopsAfter: IsLate | undefined;

function search(
  place: (kernel: Kernel<Exports>) => Placed,
  size: CoreSize,
  isLate: IsLate | undefined,
  listsLeftover: boolean,
): Cover {
  const kernel =
    idle ?? new Kernel('cover', TOO_DENSE, { 'cover.wasm': { isLate: (cores: number) => stopsAfter?.(cores) } });
  const { wasm } = kernel;
  idle = undefined;
  stopsAfter = isLate;
  kernel.release();
  const { fans, offsets, targets, sites } = place(kernel);
  const complete = wasm.cover(fans, offsets, targets, sites, size.fans, size.centers, isLate !== undefined) === 1;
  const listAt = (address: number) => kernel.view(Uint32Array, address, wasm.listLength.value);
  const leftover = listsLeftover ? listAt(wasm.listLeftover()) : new Uint32Array();
  const runs = listAt(wasm.sortCores());
  const coreOffsets = kernel.view(Uint32Array, wasm.coreOffsets.value, 2 * wasm.coreCount.value + 1);
  const pages = kernel.view(Uint32Array, wasm.coreMembers.value, coreOffsets[coreOffsets.length - 1]);
  if (wasm.memory.buffer.byteLength <= KEPT_BYTES) idle = kernel;
  return { cores: { offsets: coreOffsets, pages }, runs, leftover, complete };
}

export function disjointCores(
  { offsets, targets, fans, pages, sites }: Bipartite,
  size: CoreSize,
  isLate?: IsLate,
): Cover {
  const place = (kernel: Kernel<Exports>) => {
    kernel.wasm.usePages(kernel.push(pages), pages.length);
    return {
      fans,
      offsets: kernel.push(offsets),
      targets: kernel.push(targets),
      sites: sites ? kernel.push(sites) : 0,
    };
  };
  return search(place, size, isLate, false);
}

/** With `siteOf`, a core's fans must come from several sites. */
export function coverPart(
  { centers, rows, pages }: Part,
  size: CoreSize,
  options: { siteOf?: Uint32Array; isLate?: IsLate; listsLeftover: boolean },
): Cover {
  const { siteOf, isLate, listsLeftover } = options;
  const place = (kernel: Kernel<Exports>) => {
    const { wasm } = kernel;
    const { length } = rows.targets;
    const targets = kernel.allocate(8 * length);
    copyInto(kernel.words(), rows.targets, targets / 4 + length);
    const fans = wasm.numberVertices(kernel.push(centers), centers.length, targets + 4 * length, length, pages);
    const sites = siteOf ? kernel.allocate(4 * fans) : 0;
    if (siteOf) gather(siteOf, kernel.view(Uint32Array, wasm.pages.value, fans), 0, fans, kernel.words(), sites / 4);
    return { fans, offsets: wasm.addFanRows(fans, kernel.push(rows.offsets), targets, listsLeftover), targets, sites };
  };
  return search(place, size, isLate, listsLeftover);
}
