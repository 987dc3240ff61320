// Finds link farms: FARM_PAGES or more pages of one site that repeat a block of FARM_TARGETS or more links.
// A farm's targets are each cited by at least half of its pages, and its pages each cite at least half of its
// targets. A site can hold several farms. The page with the most of the block comes first, to keep the
// site's one voice. Time is linear in the links.
import { type Adjacency, buildAdjacency, degree, row, rowCount } from '../../core/csr.js';
import type { RejectedGroup } from './rules.js';

/** Fewer pages than this often share links by chance, as a personal page and its list of bookmarks do. */
const FARM_PAGES = 5;
/** The centers of the smallest core worth faking. */
const FARM_TARGETS = 3;
/** Bounds the passes over one site. */
const TRIES_PER_SITE = 8;

export function findFarms(links: Adjacency, siteOf: Uint32Array, sites: number): RejectedGroup[] {
  const bySite = fansBySite(links, siteOf, sites);
  const finder = new FarmFinder(links);
  const farms: RejectedGroup[] = [];
  for (let site = 0; site < sites; site++) {
    if (degree(bySite, site) >= FARM_PAGES) finder.search(row(bySite, site), farms);
  }
  return farms;
}

function fansBySite(links: Adjacency, siteOf: Uint32Array, sites: number): Adjacency {
  const pairs = new Uint32Array(1 << 13);
  return buildAdjacency(sites, (visit) => {
    let used = 0;
    for (let page = 0, pages = rowCount(links); page < pages; page++) {
      if (degree(links, page) < FARM_TARGETS) continue;
      pairs[used++] = siteOf[page];
      pairs[used++] = page;
      if (used < pairs.length) continue;
      visit(pairs);
      used = 0;
    }
    visit(pairs.subarray(0, used));
  });
}

class FarmFinder {
  private readonly links: Adjacency;
  /** For each target, how many of the pages at hand cite it. All zero between calls. */
  private readonly citations: Uint32Array;

  constructor(links: Adjacency) {
    this.links = links;
    this.citations = new Uint32Array(rowCount(links));
  }

  /** Tries the pages that cite the site's most cited target, then the next most cited among the rest, and so on. */
  search(sitePages: Uint32Array, farms: RejectedGroup[]): void {
    let pages = sitePages;
    const tried = new Set<number>();
    for (let tries = 0; tries < TRIES_PER_SITE && pages.length >= FARM_PAGES; tries++) {
      const repeated = this.citedBy(pages, FARM_PAGES);
      const lead = repeated.find((target) => !tried.has(target));
      if (repeated.length < FARM_TARGETS || lead === undefined) return;
      tried.add(lead);
      const farm = this.farmAmong(pages.filter((page) => row(this.links, page).includes(lead)));
      if (!farm) continue;
      farms.push(farm);
      const taken = new Set(farm.pages);
      pages = pages.filter((page) => !taken.has(page));
    }
  }

  private farmAmong(candidates: Uint32Array): RejectedGroup | undefined {
    const block = new Set(this.citedBy(candidates, Math.max(FARM_PAGES, candidates.length / 2)));
    if (block.size < FARM_TARGETS) return undefined;
    const shares = candidates.map((page) => row(this.links, page).reduce((sum, to) => sum + Number(block.has(to)), 0));
    const pages = candidates.filter((_, k) => shares[k] >= Math.max(FARM_TARGETS, block.size / 2));
    if (pages.length < FARM_PAGES) return undefined;
    const keeper = candidates[shares.indexOf(shares.reduce((most, share) => Math.max(most, share)))];
    pages.copyWithin(1, 0, pages.indexOf(keeper))[0] = keeper;
    return { kind: 'farm', pages, targets: Uint32Array.from(block).sort() };
  }

  /** The targets that at least `least` of the pages cite, most cited first. */
  private citedBy(pages: Uint32Array, least: number): number[] {
    const { citations } = this;
    const { offsets, targets } = this.links;
    const needed = Math.ceil(least);
    const found: number[] = [];
    for (let p = 0; p < pages.length; p++) {
      for (let k = offsets[pages[p]], end = offsets[pages[p] + 1]; k < end; k++) {
        if (++citations[targets[k]] === needed) found.push(targets[k]);
      }
    }
    if (found.length > 1) found.sort((a, b) => citations[b] - citations[a] || a - b);
    for (let p = 0; p < pages.length; p++) {
      for (let k = offsets[pages[p]], end = offsets[pages[p] + 1]; k < end; k++) citations[targets[k]] = 0;
    }
    return found;
  }
}
