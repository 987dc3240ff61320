// The base set of a topic: the few thousand pages among which its hubs and authorities are sought.
//
// Result: sorted pages. A root page brings the pages that it cites and some that cite it (Kleinberg 1998). An example
//   hub brings the pages that it cites, example authorities bring the pages that cite two of them, and stop-sites
//   leave with their neighbourhood (Chakrabarti et al. 1999). A core's fans and centers are examples.
// Where a row has more pages than the limit, the papers take any pages; here they are spread evenly over the row, and so over sites.
// The cost is in proportion to the result, however popular a seed is.
import { IdTable } from '../../core/id-table.js';
import { countCoCitations } from './co-citation.js';
import type { LinkSource } from './link-source.js';
import { scramble } from './vectors.js';

export interface BaseSetSeeds {
  readonly root?: Iterable<number>;
  readonly hubs?: Iterable<number>;
  readonly authorities?: Iterable<number>;
}

export interface BaseSetRules {
  /** For each root page. */
  readonly maxCiting: number;
  /** For each root page and example hub. */
  readonly maxCited: number;
  /** In all. Those that cite the most example authorities come first. */
  readonly maxCoCiting: number;
  /** Whether a seed brings pages of its own site. There is no use in that if links inside a site are dropped. */
  readonly ownSite: boolean;
  /** Whether a page is on a stop-site. */
  readonly isStopped?: (page: number) => boolean;
}

/** The search for pages that may be taken gives up after this many tries for each one wanted. */
const TRIES_PER_PAGE = 8;
/** A page is dropped with the stop-sites if its links to them >= max(2, STOPPED_SHARE * its links). */
const STOPPED_SHARE = 0.2;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A stride, near length / golden ratio, that visits each of `length` places once, and leaves those visited so far evenly spread. */
function goldenStride(length: number): number {
  let step = Math.max(1, Math.round(0.618034 * length));
  while (gcd(length, step) > 1) step++;
  return step;
}

/** Keeps its memory from one base set to the next. */
export class BaseSetBuilder {
  private readonly links: LinkSource;
  private readonly members = new IdTable();

  constructor(links: LinkSource) {
    this.links = links;
  }

  build({ root = [], hubs = [], authorities = [] }: BaseSetSeeds, rules: BaseSetRules): Uint32Array {
    const { members, links } = this;
    const { isStopped } = rules;
    const wanted = (page: number) => !isStopped || !(isStopped(page) || this.citesStopSites(isStopped, page));
    members.clear();
    for (const page of hubs) members.intern(page);
    for (const page of authorities) members.intern(page);
    const examples = members.size;
    for (const page of hubs) this.addNeighbours(page, links.cited(page), rules.maxCited, rules, links.marked(page));
    for (const page of root) {
      if (!wanted(page)) continue;
      members.intern(page);
      this.addNeighbours(page, links.cited(page), rules.maxCited, rules, links.marked(page));
      this.addNeighbours(page, links.citing(page), rules.maxCiting, rules);
    }
    for (const page of this.coCiting([...new Set(authorities)], rules.maxCoCiting)) members.intern(page);
    const pages = members.keys.view();
    return (isStopped ? pages.filter((page, k) => k < examples || wanted(page)) : pages.slice()).sort();
  }

  private citesStopSites(isStopped: (page: number) => boolean, page: number): boolean {
    const cited = this.links.cited(page);
    let stopped = 0;
    for (const target of cited) if (isStopped(target)) stopped++;
    return stopped >= Math.max(2, STOPPED_SHARE * cited.length);
  }

  private addNeighbours(seed: number, row: Uint32Array, limit: number, rules: BaseSetRules, marked?: Uint8Array): void {
    const site = rules.ownSite ? -1 : this.links.site(seed);
    const step = row.length > limit ? goldenStride(row.length) : 1;
    const tries = Math.min(row.length, TRIES_PER_PAGE * limit);
    for (let tried = 0, taken = 0, at = 0; tried < tries && taken < limit; tried++, at = (at + step) % row.length) {
      if (marked?.[at] || (site >= 0 && this.links.site(row[at]) === site)) continue;
      this.members.intern(row[at]);
      taken++;
    }
  }

  private coCiting(authorities: number[], limit: number): number[] {
    if (authorities.length < 2) return [];
    const rows = authorities.map((page) => this.links.citing(page));
    const { pages, counts } = countCoCitations(rows, TRIES_PER_PAGE * limit);
    const found = [...pages.keys()].filter((id) => counts[id] >= 2);
    if (found.length > limit) found.sort((a, b) => counts[b] - counts[a] || scramble(pages[a]) - scramble(pages[b]));
    return found.slice(0, limit).map((id) => pages[id]);
  }
}
