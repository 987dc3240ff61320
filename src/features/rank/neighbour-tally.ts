// Counts, for each page that a group of pages cites or is cited by, its links with the group. It is the step by which
// a base set grows, for a topic and for a community alike.
//
// A row longer than `sample` only puts forward an even sample of its pages, so a page with a million in-links costs
// no more than the rest of the group. The counts of the pages that are put forward are exact.
import { lowerBound } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';
import type { LinkSource } from './link-source.js';

/** About the steps of a binary search. */
const SEARCH_COST = 16;

/** After a count, the first `size` places of each array describe a neighbour. The next count overwrites them. */
export class NeighbourTally {
  links = new Uint32Array(0);
  /** The sites that those links come from or go to, in the group: each is one voice. */
  voices = new Uint32Array(0);
  /** The sum, over those sites, of the weight of the first of its pages that is linked. */
  weights = new Float64Array(0);
  /** The site that last counted, plus one. The group is taken site by site. */
  private lastSite = new Uint32Array(0);
  private readonly source: LinkSource;
  private readonly found = new IdTable();

  constructor(source: LinkSource) {
    this.source = source;
  }

  get size(): number {
    return this.found.size;
  }

  get pages(): Uint32Array {
    return this.found.keys.array;
  }

  placeOf(page: number): number {
    return this.found.find(page);
  }

  /** `weights` lies beside `group`; without it each page weighs 1. */
  count(group: Uint32Array, way: 'cited' | 'citing', sample: number, weights?: Float64Array): this {
    const { found, source } = this;
    const rows: Uint32Array[] = [];
    let shortLinks = 0;
    let longRows = 0;
    for (let k = 0; k < group.length; k++) {
      rows.push(way === 'cited' ? source.cited(group[k]) : source.citing(group[k]));
      if (rows[k].length > sample) longRows++;
      else shortLinks += rows[k].length;
    }
    this.reset(longRows > 0 ? shortLinks + sample + longRows : shortLinks);
    if (longRows > 0) this.putForward(rows, sample, Math.ceil(sample / longRows));
    const order = this.bySite(group);
    for (let next = 0; next < group.length; next++) {
      const member = order ? order[next] : next;
      const row = rows[member];
      const site = source.site(group[member]) + 1;
      const weight = weights ? weights[member] : 1;
      if (row.length <= sample) for (let k = 0; k < row.length; k++) this.add(found.intern(row[k]), site, weight);
      else this.addLongRow(row, site, weight);
    }
    return this;
  }

  /** Nothing if the group is in that order, as pages in their own order mostly are. */
  private bySite(group: Uint32Array): Uint32Array | undefined {
    const { source } = this;
    for (let k = 1; k < group.length; k++) {
      if (source.site(group[k]) < source.site(group[k - 1]))
        return group.map((_, place) => place).sort((a, b) => source.site(group[a]) - source.site(group[b]) || a - b);
    }
    return undefined;
  }

  private putForward(rows: Uint32Array[], sample: number, share: number): void {
    for (const row of rows) {
      const taken = row.length > sample ? share : row.length;
      for (let k = 0; k < taken; k++) this.found.intern(row[Math.floor((k * row.length) / taken)]);
    }
  }

  private addLongRow(row: Uint32Array, site: number, weight: number): void {
    const { found } = this;
    const pages = found.keys.array;
    const search = row.length > SEARCH_COST * found.size;
    for (let k = 0, end = search ? found.size : row.length; k < end; k++) {
      const id = search ? (row[lowerBound(row, pages[k])] === pages[k] ? k : -1) : found.find(row[k]);
      if (id >= 0) this.add(id, site, weight);
    }
  }

  private add(id: number, site: number, weight: number): void {
    this.links[id]++;
    if (this.lastSite[id] === site) return;
    this.lastSite[id] = site;
    this.voices[id]++;
    this.weights[id] += weight;
  }

  private reset(most: number): void {
    const used = this.found.size;
    this.found.clear();
    if (most <= this.links.length) {
      for (let id = 0; id < used; id++) this.links[id] = this.voices[id] = this.weights[id] = this.lastSite[id] = 0;
      return;
    }
    this.links = new Uint32Array(2 * most);
    this.voices = new Uint32Array(2 * most);
    this.weights = new Float64Array(2 * most);
    this.lastSite = new Uint32Array(2 * most);
  }
}
