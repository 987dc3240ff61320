// Peeling: drops each fan with too few centers and each center with too few fans, until nothing changes.
//
// Result: the largest subgraph in which every vertex has enough links for a core. It holds every core.
// Input: links from fan to center and their transpose, rows sorted, no repeats. Only degrees are held in memory, and
// only the rows of dropped pages are read, each at most once.
// Paper: "iterative pruning" in Kumar, Raghavan, Rajagopalan and Tomkins 1999, Trawling the Web for emerging
// cyber-communities. They sort the links on disk for each round; a work list of dropped vertices makes it linear.

import { lowerBound, sharedUint32, sortRange, Uint32List } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, transpose } from '../../core/csr.js';
import { type Rows, rowsInMemory } from '../../core/rows.js';
import type { Bipartite, CoreSize } from './bipartite.js';

export interface GraphSize {
  fans: number;
  centers: number;
  links: number;
}

export interface PeelCounts {
  peeled: GraphSize;
  left: GraphSize;
}

/** Reading one stored row takes about as long as decoding this many links of a partition. */
const LINKS_A_READ = 200;

/** Sorts the first `length` pages, which all differ and are below `limit`. */
function sortPages(pages: Uint32Array, length: number, limit: number): void {
  if (256 * length < limit) sortRange(pages, 0, length);
  else {
    const set = new BitSet(limit);
    for (let k = 0; k < length; k++) set.add(pages[k]);
    pages.set(set.members());
  }
}

/** The fans, or the centers, while they are peeled. */
class Side {
  readonly rows: Rows;
  /** A page's links to pages that have not yet been taken out; below `least` for a page that goes. */
  readonly degrees: Uint32Array;
  readonly least: number;
  /** The pages that had a link at the start. */
  linked = 0;
  /** Pages that go, and whose links have not yet been taken from the other side. */
  private readonly dropped = new Uint32List();

  constructor(rows: Rows, least: number) {
    this.rows = rows;
    this.least = least;
    this.degrees = new Uint32Array(rows.count);
    for (let page = 0; page < rows.count; page++) {
      const degree = rows.degree(page);
      if (degree === 0) continue;
      this.degrees[page] = degree;
      this.linked++;
      if (degree < least) this.dropped.push(page);
    }
  }

  /** Takes the links of the dropped pages from the other side. Returns whether that dropped any there. */
  drain(other: Side): boolean {
    const { dropped, rows } = this;
    const { array: pages, length } = dropped;
    const { cuts } = rows;
    // In order, so that rows on disk are read block by block, or a partition at a time where many are wanted.
    sortPages(pages, length, rows.count);
    for (let next = 0; next < length; ) {
      const k = lowerBound(cuts, pages[next] + 1) - 1;
      const end = lowerBound(pages, cuts[k + 1], next, length);
      const isMany = LINKS_A_READ * (end - next) * (cuts.length - 1) > rows.links + rows.count;
      const partition = isMany ? rows.partition(k) : undefined;
      for (; next < end; next++) {
        if (this.degrees[pages[next]] === 0) continue;
        const r = pages[next] - cuts[k];
        if (partition) other.lose(partition.targets, partition.offsets[r], partition.offsets[r + 1]);
        else other.lose(rows.row(pages[next]), 0, rows.degree(pages[next]));
      }
    }
    dropped.length = 0;
    return other.dropped.length > 0;
  }

  private lose(pages: Uint32Array, from: number, to: number): void {
    const { degrees, least } = this;
    for (let k = from; k < to; k++) if (degrees[pages[k]]-- === least) this.dropped.push(pages[k]);
  }

  /** Sets the degree of each page that went to 0, and counts what stays. */
  finish(): { pages: number; links: number } {
    const { degrees, least } = this;
    let [pages, links] = [0, 0];
    for (let page = 0; page < degrees.length; page++) {
      if (degrees[page] < least) degrees[page] = 0;
      else pages++;
      links += degrees[page];
    }
    return { pages, links };
  }
}

/** Each page's degree in what is left, as a fan and as a center. */
export function peelDegrees(fanRows: Rows, centerRows: Rows, size: CoreSize) {
  const fans = new Side(fanRows, size.centers);
  const centers = new Side(centerRows, size.fans);
  do fans.drain(centers);
  while (centers.drain(fans));
  const [stayingFans, stayingCenters] = [fans.finish(), centers.finish()];
  const left = { fans: stayingFans.pages, centers: stayingCenters.pages, links: stayingFans.links };
  const peeled = {
    fans: fans.linked - left.fans,
    centers: centers.linked - left.centers,
    links: fanRows.links - left.links,
  };
  return { fanDegrees: fans.degrees, centerDegrees: centers.degrees, peeled, left };
}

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
  const { fanDegrees, centerDegrees, peeled, left } = peelDegrees(rowsInMemory(links), rowsInMemory(reversed), size);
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
