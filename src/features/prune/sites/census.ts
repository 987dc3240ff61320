// What pruning needs to know of each site before it reads any link.
import { sharedInt32, sharedUint32, Uint32List } from '../../../core/arrays.js';
import type { Adjacency } from '../../../core/csr.js';
import type { Rows } from '../../../core/rows.js';
import { FARM_PAGES } from '../assembly/limits.js';
import type { LoadedLinks } from '../exclusions.js';

export class SiteCensus {
  /** By site, its pages' links. One more entry, a 0, stands for no site. */
  readonly links: Float64Array;
  /** A bit for each site whose pages are not all adjacent. For the other sites, a link is internal if it ends in their range. */
  readonly isScattered: Int32Array;
  private readonly rows: Rows;
  private readonly siteOf: Uint32Array;
  /** By site, its pages that have links, plus one; 0 until a page of it is seen. */
  private readonly sizes: Uint32Array;

  constructor({ outRows, sites, siteOf }: LoadedLinks) {
    this.rows = outRows;
    this.siteOf = siteOf;
    this.links = new Float64Array(sites + 1);
    this.isScattered = sharedInt32(Math.ceil(sites / 32));
    this.sizes = new Uint32Array(sites);
    for (let page = 0; page < siteOf.length; ) page = this.countRun(page);
  }

  /** For each site with enough of them for a farm, the pages that have links. Rows are in the order of their first pages. */
  pagesOfLargeSites(): Adjacency {
    const offsets = new Uint32List();
    offsets.push(0);
    // Only as much of this as is written takes memory.
    const targets = sharedUint32(this.siteOf.length);
    const next = new Uint32Array(this.sizes.length);
    for (let page = 0; page < targets.length; ) page = this.listRun(page, offsets, targets, next);
    return { offsets: offsets.view(), targets: targets.subarray(0, offsets.array[offsets.length - 1]) };
  }

  /** Counts the adjacent pages of one site from `first` on, and returns where they end. */
  private countRun(first: number): number {
    const { rows, siteOf, sizes } = this;
    const site = siteOf[first];
    let page = first;
    let links = 0;
    let linking = 0;
    for (; page < siteOf.length && siteOf[page] === site; page++) {
      const degree = rows.degree(page);
      links += degree;
      linking += +(degree > 0);
    }
    this.isScattered[site >>> 5] |= +(sizes[site] > 0) << site;
    this.links[site] += links;
    sizes[site] = Math.max(1, sizes[site]) + linking;
    return page;
  }

  /** The same to list them. `next` has where each large site's next page goes, plus one; 0 before its first. */
  private listRun(first: number, offsets: Uint32List, targets: Uint32Array, next: Uint32Array): number {
    const { rows, siteOf } = this;
    const site = siteOf[first];
    const size = this.sizes[site] - 1;
    let page = first;
    for (; page < siteOf.length && siteOf[page] === site; page++) {
      if (size < FARM_PAGES || rows.degree(page) === 0) continue;
      if (next[site] === 0) {
        const start = offsets.array[offsets.length - 1];
        next[site] = start + 1;
        offsets.push(start + size);
      }
      targets[next[site]++ - 1] = page;
    }
    return page;
  }
}
