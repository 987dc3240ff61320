// Peeling: drops each fan with too few centers and each center with too few fans, until nothing changes.
//
// Result: the largest subgraph in which every vertex has enough links for a core, renumbered. It holds every core.
// Input: links from fan to center over page numbers, rows sorted, no repeats.
// Paper: "iterative pruning" in Kumar, Raghavan, Rajagopalan and Tomkins 1999, Trawling the Web for emerging
// cyber-communities. They sort the links on disk for each round; a stack of doomed vertices makes it linear.

import { sharedUint32 } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, rowCount, transpose } from '../../core/csr.js';
import { WebtrawlError } from '../../core/errors.js';
import { type Bipartite, type CoreSize, degreesOf, MAX_TRAWLED_LINKS } from './bipartite.js';

export interface Tally {
  fans: number;
  centers: number;
  links: number;
}

export interface Peeling {
  graph: Bipartite;
  peeled: Tally;
  left: Tally;
}

/** The fans, or the centers, while they are peeled. */
class Side {
  readonly rows: Adjacency;
  /** Exact for a page that stays; below `least` for one that goes. */
  readonly degrees: Uint32Array;
  readonly least: number;
  /** The pages that had a link at the start. */
  linked = 0;
  staying = 0;
  /** Pages that go, and whose neighbours have not yet been told. */
  private readonly doomed: Uint32Array;
  private waiting = 0;

  constructor(rows: Adjacency, least: number) {
    this.rows = rows;
    this.least = least;
    this.degrees = degreesOf(rows);
    this.doomed = new Uint32Array(this.degrees.length);
    for (let page = 0; page < this.degrees.length; page++) {
      if (this.degrees[page] === 0) continue;
      this.linked++;
      if (this.degrees[page] < least) this.doomed[this.waiting++] = page;
    }
    this.staying = this.linked - this.waiting;
  }

  /** Takes the links of the doomed pages from the other side. Returns whether that doomed any there. */
  drain(other: Side): boolean {
    const { offsets, targets } = this.rows;
    const { degrees, least, doomed } = other;
    let waiting = other.waiting;
    for (let next = 0; next < this.waiting; next++) {
      const page = this.doomed[next];
      for (let k = offsets[page], end = offsets[page + 1]; k < end; k++) {
        if (degrees[targets[k]]-- === least) doomed[waiting++] = targets[k];
      }
    }
    this.waiting = 0;
    other.staying -= waiting - other.waiting;
    other.waiting = waiting;
    return waiting > 0;
  }

  /** Gives the pages that stay the vertices from `first` on, and returns them. */
  number(first: number, pages: Uint32Array, offsets: Uint32Array): BitSet {
    const { degrees, least } = this;
    const staying = new BitSet(degrees.length);
    for (let page = 0, vertex = first; page < degrees.length; page++) {
      if (degrees[page] < least) continue;
      staying.add(page);
      pages[vertex] = page;
      offsets[vertex + 1] = offsets[vertex++] + degrees[page];
    }
    staying.count();
    return staying;
  }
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

/** With `siteOf`, the graph carries its fans' sites, and so the site rule. */
export function peel(links: Adjacency, size: CoreSize, siteOf?: Uint32Array): Peeling {
  const fans = new Side(links, size.centers);
  const centers = new Side(transpose(links, rowCount(links)), size.fans);
  do fans.drain(centers);
  while (centers.drain(fans));

  const pages = sharedUint32(fans.staying + centers.staying);
  const offsets = sharedUint32(pages.length + 1);
  const stayingFans = fans.number(0, pages, offsets);
  const stayingCenters = centers.number(fans.staying, pages, offsets);
  const left = { fans: fans.staying, centers: centers.staying, links: offsets[fans.staying] };
  if (left.links > MAX_TRAWLED_LINKS) {
    throw new WebtrawlError(
      'resources',
      `${left.links} links are left after peeling, and the trawl holds ${MAX_TRAWLED_LINKS}. Lower --max-indegree, or raise --fans and --centers`,
    );
  }
  const targets = sharedUint32(2 * left.links);
  copyRows(fans.rows, pages.subarray(0, left.fans), stayingCenters, left.fans, targets);
  copyRows(centers.rows, pages.subarray(left.fans), stayingFans, 0, targets.subarray(left.links));

  const sites = siteOf && sharedUint32(left.fans);
  if (sites) for (let fan = 0; fan < left.fans; fan++) sites[fan] = siteOf[pages[fan]];
  return {
    graph: { offsets, targets, fans: left.fans, pages, sites },
    peeled: {
      fans: fans.linked - left.fans,
      centers: centers.linked - left.centers,
      links: links.targets.length - left.links,
    },
    left,
  };
}
