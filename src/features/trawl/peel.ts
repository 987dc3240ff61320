// Peeling: drops each fan with too few centers and each center with too few fans, until nothing changes.
//
// Result: the largest subgraph in which every vertex has enough links for a core. It holds every core.
// Input: links from fan to center and their transpose, rows sorted, no repeats. Only degrees are held in memory, and
// only the rows of dropped pages are read, each at most once.
// Paper: "iterative pruning" in Kumar, Raghavan, Rajagopalan and Tomkins 1999, Trawling the Web for emerging
// cyber-communities. They sort the links on disk for each round; a work list of dropped vertices makes it linear.

import { sharedUint32 } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, transpose } from '../../core/csr.js';
import { type Rows, rowsInMemory } from '../../core/rows.js';
import type { Bipartite, CoreSize } from './bipartite.js';
import { Side } from './peeling/side.js';

export interface GraphSize {
  fans: number;
  centers: number;
  links: number;
}

export interface PeelCounts {
  peeled: GraphSize;
  left: GraphSize;
}

/** Whether the fans' rows are in memory, and the centers'. */
type Held = Record<'fans' | 'centers', boolean>;
const BOTH: Held = { fans: true, centers: true };

/** Peels, and gives what `read` takes from each side. */
function peelSides<T>(fanRows: Rows, centerRows: Rows, size: CoreSize, isHeld: Held, read: (side: Side) => T) {
  const fans = new Side(fanRows, size.centers, isHeld.fans);
  const centers = new Side(centerRows, size.fans, isHeld.centers);
  do fans.drain(centers);
  while (centers.drain(fans));
  centers.finish();
  const left = { fans: fans.linked - fans.gone, centers: centers.linked - centers.gone, links: fans.finish() };
  const peeled = { fans: fans.gone, centers: centers.gone, links: fanRows.links - left.links };
  const result = { fans: read(fans), centers: read(centers), peeled, left };
  fans.close();
  centers.close();
  return result;
}

/** Each page's rank as a fan and as a center, which is 0 if it was peeled. */
export const peelRanks = (fanRows: Rows, centerRows: Rows, size: CoreSize, isHeld = BOTH) =>
  peelSides(fanRows, centerRows, size, isHeld, (side) => side.ranks());

/** Gives the pages that stay the vertices from `first` on, and returns them. */
function numberPages(degrees: Uint32Array, first: number, pages: Uint32Array, offsets: Uint32Array): BitSet {
  const staying = new BitSet(degrees.length);
  for (let page = 0, vertex = first; page < degrees.length; page++) {
    if (degrees[page] === 0) continue;
    staying.add(page);
    pages[vertex] = page;
    offsets[vertex + 1] = offsets[vertex++] + degrees[page];
  }
  staying.count();
  return staying;
}

/** Copies the rows of `pages`, with each page of the other side that stays as its vertex, counted from `first`. */
function copyRows(rows: Adjacency, pages: Uint32Array, staying: BitSet, first: number, into: Uint32Array): void {
  const { offsets, targets } = rows;
  for (let next = 0, at = 0; next < pages.length; next++) {
    for (let k = offsets[pages[next]], end = offsets[pages[next] + 1]; k < end; k++) {
      if (staying.bit(targets[k]) === 1) into[at++] = first + staying.rank(targets[k]);
    }
  }
}

/** Peels links that are in memory, and renumbers what is left. With `siteOf`, the graph carries its fans' sites. */
export function peel(
  links: Adjacency,
  size: CoreSize,
  siteOf?: Uint32Array,
  reversed = transpose(links),
): PeelCounts & { graph: Bipartite } {
  const sides = peelSides(rowsInMemory(links), rowsInMemory(reversed), size, BOTH, (side) => side.degrees());
  const { fans: fanDegrees, centers: centerDegrees, peeled, left } = sides;
  const pages = sharedUint32(left.fans + left.centers);
  const offsets = sharedUint32(pages.length + 1);
  const stayingFans = numberPages(fanDegrees, 0, pages, offsets);
  const stayingCenters = numberPages(centerDegrees, left.fans, pages, offsets);
  const targets = sharedUint32(2 * left.links);
  copyRows(links, pages.subarray(0, left.fans), stayingCenters, left.fans, targets);
  copyRows(reversed, pages.subarray(left.fans), stayingFans, 0, targets.subarray(left.links));
  const sites = siteOf && sharedUint32(left.fans);
  if (sites) for (let fan = 0; fan < left.fans; fan++) sites[fan] = siteOf[pages[fan]];
  return { graph: { offsets, targets, fans: left.fans, pages, sites }, peeled, left };
}
