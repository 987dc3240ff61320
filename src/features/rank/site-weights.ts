// The site rules of subgraph-builder.ts for a whole graph, as a weight beside each link:
//
//   weight(p -> q) = insideSite                                       if p and q are on one site
//                  = sitePairWeight(links from p's site to q's site)  otherwise
//
// A link gets the same weight from either direction. A partition is weighted one site at a time; a site's pages in
// other partitions are read as single rows.
import { lowerBound, Uint32List } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { IdTable } from '../../core/id-table.js';
import type { Partition } from '../../core/rows.js';
import type { LinkRows, PassBlock, WeightedRows } from './block.js';
import { RangeView, writeRange } from './spill.js';
import { type LinkRules, sitePairWeight } from './subgraph-builder.js';

export interface SiteRules extends Pick<LinkRules, 'insideSite' | 'siteVoice'> {
  readonly siteOf: Uint32Array;
}

interface WeighSites extends SiteRules {
  readonly rows: Required<WeightedRows>;
  /** Given with `siteVoice`. */
  readonly pagesOfSite?: Adjacency;
  /** On shared memory. It becomes 1 if any link has a weight above 0. */
  readonly anyCounts: Uint8Array;
}

/** The number of links from one site to each other. */
class LinksBySite {
  readonly sites = new IdTable();
  readonly links = new Uint32List();

  add(targets: Uint32Array, start: number, end: number, siteOf: Uint32Array, own: number): void {
    const { sites, links } = this;
    for (let k = start; k < end; k++) {
      const site = siteOf[targets[k]];
      if (site === own) continue;
      const id = sites.intern(site);
      if (id === links.length) links.push(0);
      links.array[id]++;
    }
  }

  clear(): this {
    this.sites.clear();
    this.links.length = 0;
    return this;
  }
}

/** A site with this many pages may span many partitions, so a thread keeps its counts while it meets the site again. */
const LARGE_SITE_PAGES = 1024;
const largeSites = new WeakMap<LinkRows, Map<number, LinksBySite>>();
const view = new RangeView();

function countLinks(counts: LinksBySite, site: number, input: WeighSites, rows: LinkRows, partition: Partition) {
  const { siteOf } = input;
  const pages = input.pagesOfSite as Adjacency;
  const { first, offsets, targets } = partition;
  for (let at = pages.offsets[site]; at < pages.offsets[site + 1]; at++) {
    const r = pages.targets[at] - first;
    if (r >= 0 && r < offsets.length - 1) counts.add(targets, offsets[r], offsets[r + 1], siteOf, site);
    else {
      const row = rows.row(first + r);
      counts.add(row, 0, row.length, siteOf, site);
    }
  }
  return counts;
}

export function weighSites(input: WeighSites, block: PassBlock): void {
  const { siteOf, pagesOfSite, insideSite, siteVoice } = input;
  const rows = block.open(input.rows.location);
  const partition = rows.partition(block.index);
  const { first, offsets, targets } = partition;
  const start = rows.start(first);
  const weights = view.blank(input.rows.weights, start, start + offsets[offsets.length - 1]);
  const weighRow = (page: number, counts?: LinksBySite) => {
    const own = siteOf[page];
    for (let k = offsets[page - first], end = offsets[page - first + 1]; k < end; k++) {
      const site = siteOf[targets[k]];
      if (site === own) weights[k] = insideSite;
      else
        weights[k] = counts && siteVoice ? sitePairWeight(siteVoice, counts.links.array[counts.sites.find(site)]) : 1;
    }
  };

  if (!pagesOfSite) for (let page = first; page < block.to; page++) weighRow(page);
  else {
    const [earlier, met, small] = [largeSites.get(rows), new Map<number, LinksBySite>(), new LinksBySite()];
    const isDone = new Uint8Array(block.to - first);
    for (let page = first; page < block.to; page++) {
      if (isDone[page - first] || offsets[page - first] === offsets[page - first + 1]) continue;
      const site = siteOf[page];
      const [begin, end] = [pagesOfSite.offsets[site], pagesOfSite.offsets[site + 1]];
      const spans = pagesOfSite.targets[begin] < first || pagesOfSite.targets[end - 1] >= block.to;
      const isKept = spans && end - begin >= LARGE_SITE_PAGES;
      const counts =
        earlier?.get(site) ?? countLinks(isKept ? new LinksBySite() : small.clear(), site, input, rows, partition);
      if (isKept) met.set(site, counts);
      for (
        let at = lowerBound(pagesOfSite.targets, page, begin, end);
        at < end && pagesOfSite.targets[at] < block.to;
        at++
      ) {
        weighRow(pagesOfSite.targets[at], counts);
        isDone[pagesOfSite.targets[at] - first] = 1;
      }
    }
    largeSites.set(rows, met);
  }
  if (weights.some((weight) => weight > 0)) input.anyCounts[0] = 1;
  writeRange(input.rows.weights, start, weights);
}
