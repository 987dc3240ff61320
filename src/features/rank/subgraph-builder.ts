// The weighted links among the pages of a base set, by the rules of Chakrabarti et al. 1999.
//
// Input: sorted pages without repeats. Result: a Subgraph whose rows and columns are in page order, and of which
// none is empty. Links that the source marks as no endorsement are left out.
import { lowerBound, Uint32List } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';
import type { LinkSource } from './link-source.js';
import type { Subgraph } from './subgraph.js';

/** One page's links within the base set, for a rule to change. The arrays are reused. */
export interface HubLinks {
  readonly page: number;
  /** Sorted pages. */
  readonly targets: Uint32Array;
  /** To be multiplied. 0 drops a link. */
  readonly weights: Float64Array;
  /** All 0 at first. Links with different numbers go to different rows. */
  readonly parts: Uint32Array;
}

/**
 * How k links from one site to another come to count as one. SALSA adds weights up, so for it each gets 1/k.
 * HITS passes over each link twice in a round, so for it each gets 1/√k.
 */
export type SitePairRule = 'hits' | 'salsa';

export interface LinkRules {
  /** The weight of a link inside a site: 0 drops it, and 1 makes it like any other. */
  readonly insideSite: number;
  /** Without it, every link counts in full. */
  readonly siteVoice?: SitePairRule;
  readonly refine?: (links: HubLinks) => void;
}

export const sitePairWeight = (rule: SitePairRule, links: number): number =>
  1 / (rule === 'hits' ? Math.sqrt(links) : links);

/** Past this many links for each page of the base set, a row is searched and not read through. */
const LONG_ROW = 16;

/** Keeps its memory from one subgraph to the next. */
export class SubgraphBuilder {
  private readonly links: LinkSource;
  private readonly members = new IdTable();
  private readonly sites = new IdTable();
  /** By member: its site's number in `sites`. */
  private readonly siteOf = new Uint32List();
  /** By row: its member, and where it ends. */
  private readonly rows = new Uint32List();
  private readonly offsets = new Uint32List();
  /** By link: the member that it leads to, and its weight. */
  private readonly ends = new Uint32List();
  private weights = new Float64Array(1024);
  private readonly targets = new Uint32List();
  private readonly parts = new Uint32List();
  /** By member: its column. */
  private readonly columnOf = new Uint32List();

  constructor(links: LinkSource) {
    this.links = links;
  }

  /** Every page may be a hub and an authority. The subgraph is the caller's to keep. */
  build(pages: Uint32Array, rules: LinkRules): Subgraph {
    this.reset(pages);
    for (let member = 0; member < pages.length; member++) {
      const start = this.ends.length;
      this.addLinks(pages, member, rules.insideSite);
      if (rules.refine && this.ends.length > start) this.addRefinedRows(pages, member, start, rules.refine);
      else this.endRow(member);
    }
    if (rules.siteVoice && this.sites.size < pages.length) this.weighSitePairs(rules.siteVoice);
    return this.finish(pages);
  }

  private reset(pages: Uint32Array): void {
    this.members.clear();
    this.sites.clear();
    this.siteOf.length = this.rows.length = this.offsets.length = this.ends.length = 0;
    this.offsets.push(0);
    for (let k = 0; k < pages.length; k++) {
      this.members.intern(pages[k]);
      this.siteOf.push(this.sites.intern(this.links.site(pages[k])));
    }
  }

  private addLinks(pages: Uint32Array, member: number, insideSite: number): void {
    const { ends, members } = this;
    const row = this.links.cited(pages[member]);
    if (row.length === 0) return;
    const marked = this.links.marked(pages[member]);
    const siteOf = this.siteOf.array;
    const search = row.length > LONG_ROW * pages.length;
    const count = search ? pages.length : row.length;
    ends.reserve(count);
    if (this.weights.length < ends.array.length) {
      const grown = new Float64Array(ends.array.length);
      grown.set(this.weights);
      this.weights = grown;
    }
    for (let k = 0; k < count; k++) {
      const at = search ? lowerBound(row, pages[k]) : k;
      const end = search ? (row[at] === pages[k] ? k : -1) : members.find(row[k]);
      if (end < 0 || marked?.[at]) continue;
      const weight = siteOf[end] === siteOf[member] ? insideSite : 1;
      if (weight === 0) continue;
      this.weights[ends.length] = weight;
      ends.array[ends.length++] = end;
    }
  }

  private endRow(member: number): void {
    if (this.ends.length === this.offsets.array[this.rows.length]) return;
    this.rows.push(member);
    this.offsets.push(this.ends.length);
  }

  /** Hands the links from `start` on to `refine`, and puts them back as one row for each part. */
  private addRefinedRows(pages: Uint32Array, member: number, start: number, refine: (links: HubLinks) => void): void {
    const { ends } = this;
    const count = ends.length - start;
    this.targets.length = this.parts.length = 0;
    for (let k = 0; k < count; k++) {
      this.targets.push(pages[ends.array[start + k]]);
      this.parts.push(0);
    }
    const [targets, parts] = [this.targets.view(), this.parts.view()];
    let weights = this.weights.subarray(start, start + count);
    refine({ page: pages[member], targets, weights, parts });
    const order = Array.from(parts.keys());
    if (parts.some((part) => part > 0)) {
      order.sort((a, b) => parts[a] - parts[b]);
      weights = weights.slice();
    }
    ends.length = start;
    order.forEach((link, k) => {
      if (weights[link] > 0) {
        this.weights[ends.length] = weights[link];
        ends.push(this.members.find(targets[link]));
      }
      if (parts[order[k + 1]] !== parts[link]) this.endRow(member);
    });
  }

  /** Takes the rows of one site at a time, and counts their links to each other site. */
  private weighSitePairs(rule: SitePairRule): void {
    const [siteOf, rows, offsets, ends] = [this.siteOf.array, this.rows.array, this.offsets.array, this.ends.array];
    const firstRow = new Int32Array(this.sites.size).fill(-1);
    const nextRow = new Int32Array(this.rows.length);
    for (let r = 0; r < nextRow.length; r++) {
      nextRow[r] = firstRow[siteOf[rows[r]]];
      firstRow[siteOf[rows[r]]] = r;
    }
    const counts = new Uint32Array(firstRow.length);
    for (let site = 0; site < firstRow.length; site++) {
      for (let r = firstRow[site]; r >= 0; r = nextRow[r]) {
        for (let k = offsets[r]; k < offsets[r + 1]; k++) counts[siteOf[ends[k]]]++;
      }
      // Links inside the site have their own weight: a snapshot of one site has no others.
      counts[site] = 1;
      for (let r = firstRow[site]; r >= 0; r = nextRow[r]) {
        for (let k = offsets[r]; k < offsets[r + 1]; k++)
          this.weights[k] *= sitePairWeight(rule, counts[siteOf[ends[k]]]);
      }
      for (let r = firstRow[site]; r >= 0; r = nextRow[r]) {
        for (let k = offsets[r]; k < offsets[r + 1]; k++) counts[siteOf[ends[k]]] = 0;
      }
      counts[site] = 0;
    }
  }

  private finish(pages: Uint32Array): Subgraph {
    const [columns, hubs] = [this.ends.view(), this.rows.view()];
    this.columnOf.reserve(pages.length);
    const columnOf = this.columnOf.array.fill(0, 0, pages.length);
    for (let k = 0; k < columns.length; k++) columnOf[columns[k]] = 1;
    const cited = this.targets;
    cited.length = 0;
    for (let member = 0; member < pages.length; member++) {
      if (columnOf[member] === 0) continue;
      columnOf[member] = cited.length;
      cited.push(pages[member]);
    }
    for (let k = 0; k < columns.length; k++) columns[k] = columnOf[columns[k]];
    for (let r = 0; r < hubs.length; r++) hubs[r] = pages[hubs[r]];
    return {
      hubs: hubs.slice(),
      authorities: cited.view().slice(),
      offsets: this.offsets.view().slice(),
      columns: columns.slice(),
      weights: this.weights.slice(0, columns.length),
    };
  }
}
