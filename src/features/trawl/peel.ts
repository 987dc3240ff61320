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
import { type Partition, type Rows, rowsInMemory } from '../../core/rows.js';
import type { Bipartite, CoreSize } from './bipartite.js';
import { inStretches } from './stretches.js';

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

/** The fans, or the centers, while they are peeled. */
class Side {
  readonly rows: Rows;
  /** A page's links to pages that have not yet been taken out; below `least` for a page that goes. */
  readonly degrees: Uint32Array;
  readonly least: number;
  /** The pages that had a link at the start, and those of them that have been taken out. */
  linked = 0;
  gone = 0;
  /** Pages that go, and whose links have not yet been taken from the other side. */
  private readonly dropped = new Uint32List();

  constructor(rows: Rows, least: number) {
    this.rows = rows;
    this.least = least;
    this.degrees = new Uint32Array(rows.count);
    inStretches(0, rows.count, (from, to) => this.readDegrees(from, to));
  }

  /** Takes the links of the dropped pages from the other side. Returns whether that dropped any there. */
  drain(other: Side): boolean {
    const { dropped, rows } = this;
    const { cuts } = rows;
    const { length } = dropped;
    // In order, so that rows on disk are read block by block, or a partition at a time where many are wanted.
    const pages = this.sortDropped();
    for (let next = 0; next < length; ) {
      const k = lowerBound(cuts, pages[next] + 1) - 1;
      const end = lowerBound(pages, cuts[k + 1], next, length);
      if (LINKS_A_READ * (end - next) * (cuts.length - 1) > rows.links + rows.count) {
        const partition = rows.partition(k);
        inStretches(next, end, (from, to) => this.takeOut(partition, pages, from, to, other));
        next = end;
      }
      for (; next < end; next++) {
        if (this.degrees[pages[next]] > 0) other.lose(rows.row(pages[next]), 0, rows.degree(pages[next]));
      }
    }
    this.gone += length;
    dropped.length = 0;
    return other.dropped.length > 0;
  }

  /** Sets the degree of each page that went to 0, and returns the links that stay. */
  finish(): number {
    let links = 0;
    inStretches(0, this.degrees.length, (from, to) => {
      links += clearBelow(this.degrees, this.least, from, to);
    });
    return links;
  }

  private readDegrees(from: number, to: number): void {
    const { rows, degrees, least, dropped } = this;
    dropped.reserve(to - from);
    const { array } = dropped;
    let { length } = dropped;
    let linked = 0;
    for (let page = from; page < to; page++) {
      const degree = rows.degree(page) | 0;
      degrees[page] = degree;
      // Branch-free: whether a page goes cannot be predicted.
      const isLinked = (0 - degree) >>> 31;
      linked += isLinked;
      array[length] = page;
      length += isLinked & ((degree - least) >>> 31);
    }
    dropped.length = length;
    this.linked += linked;
  }

  private sortDropped(): Uint32Array {
    const { array, length } = this.dropped;
    const { count } = this.rows;
    if (256 * length < count) sortRange(array, 0, length);
    else {
      const set = new BitSet(count);
      inStretches(0, length, (from, to) => addAll(set, array, from, to));
      let at = 0;
      inStretches(0, count, (from, to) => {
        at += set.membersBetween(from, to, array.subarray(at)).length;
      });
    }
    return array;
  }

  private takeOut({ first, offsets, targets }: Partition, pages: Uint32Array, from: number, to: number, other: Side) {
    for (let next = from; next < to; next++) {
      const page = pages[next];
      if (this.degrees[page] > 0) other.lose(targets, offsets[page - first], offsets[page - first + 1]);
    }
  }

  private lose(pages: Uint32Array, from: number, to: number): void {
    const { degrees, least } = this;
    for (let k = from; k < to; k++) if (degrees[pages[k]]-- === least) this.dropped.push(pages[k]);
  }
}

function addAll(set: BitSet, pages: Uint32Array, from: number, to: number): void {
  for (let k = from; k < to; k++) set.add(pages[k]);
}

/** Returns the sum of the degrees that stay. */
function clearBelow(degrees: Uint32Array, least: number, from: number, to: number): number {
  let links = 0;
  for (let page = from; page < to; page++) {
    const degree = degrees[page] & ((least - 1 - degrees[page]) >> 31);
    degrees[page] = degree;
    links += degree;
  }
  return links;
}

/** Each page's degree in what is left, as a fan and as a center. */
export function peelDegrees(fanRows: Rows, centerRows: Rows, size: CoreSize) {
  const fans = new Side(fanRows, size.centers);
  const centers = new Side(centerRows, size.fans);
  do fans.drain(centers);
  while (centers.drain(fans));
  centers.finish();
  const left = { fans: fans.linked - fans.gone, centers: centers.linked - centers.gone, links: fans.finish() };
  const peeled = { fans: fans.gone, centers: centers.gone, links: fanRows.links - left.links };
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
