// The base set of a topic: the few thousand pages among which its hubs and authorities are sought.
//
// Result: sorted pages. A root page brings the pages that it cites and some that cite it (Kleinberg 1998). An example
//   hub brings the pages that it cites, example authorities bring the pages that cite two of them, and stop-sites
//   leave with their neighbourhood (Chakrabarti et al. 1999). A core's fans and centers are examples.
// Where a limit bites, the papers take any pages; here they are spread evenly over the row, and so over sites.
// The cost is in proportion to the result, however popular a seed is.
import { IdTable } from '../../core/id-table.js';
import type { LinkSource } from './link-source.js';
import { NeighbourTally } from './neighbour-tally.js';
import { scramble } from './vectors.js';

export interface Seeds {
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
/** A page is in the neighbourhood of the stop-sites if two of its links, and this share of them, lead there. */
const STOPPED_SHARE = 0.2;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A step that visits each of `length` places once, and leaves those visited so far evenly spread. */
function goldenStep(length: number): number {
  let step = Math.max(1, Math.round(0.618034 * length));
  while (gcd(length, step) > 1) step++;
  return step;
}

/** Keeps its memory from one base set to the next. */
export class BaseSetBuilder {
  private readonly links: LinkSource;
  private readonly members = new IdTable();
  private readonly tally: NeighbourTally;

  constructor(links: LinkSource) {
    this.links = links;
    this.tally = new NeighbourTally(links);
  }

  build({ root = [], hubs = [], authorities = [] }: Seeds, rules: BaseSetRules): Uint32Array {
    const { members, links } = this;
    const { isStopped } = rules;
    const wanted = (page: number) => !isStopped || !(isStopped(page) || this.leansOn(isStopped, page));
    members.clear();
    for (const page of hubs) members.intern(page);
    for (const page of authorities) members.intern(page);
    const examples = members.size;
    for (const page of hubs) this.bring(page, links.cited(page), rules.maxCited, rules, links.marked(page));
    for (const page of root) {
      if (!wanted(page)) continue;
      members.intern(page);
      this.bring(page, links.cited(page), rules.maxCited, rules, links.marked(page));
      this.bring(page, links.citing(page), rules.maxCiting, rules);
    }
    for (const page of this.coCiting([...new Set(authorities)], rules.maxCoCiting)) members.intern(page);
    const pages = members.keys.view();
    return (isStopped ? pages.filter((page, k) => k < examples || wanted(page)) : pages.slice()).sort();
  }

  private leansOn(isStopped: (page: number) => boolean, page: number): boolean {
    const cited = this.links.cited(page);
    let stopped = 0;
    for (const target of cited) if (isStopped(target)) stopped++;
    return stopped >= Math.max(2, STOPPED_SHARE * cited.length);
  }

  private bring(seed: number, row: Uint32Array, limit: number, rules: BaseSetRules, marked?: Uint8Array): void {
    const site = rules.ownSite ? -1 : this.links.site(seed);
    const step = row.length > limit ? goldenStep(row.length) : 1;
    const tries = Math.min(row.length, TRIES_PER_PAGE * limit);
    for (let tried = 0, taken = 0, at = 0; tried < tries && taken < limit; tried++, at = (at + step) % row.length) {
      if (marked?.[at] || (site >= 0 && this.links.site(row[at]) === site)) continue;
      this.members.intern(row[at]);
      taken++;
    }
  }

  private coCiting(authorities: number[], limit: number): number[] {
    if (authorities.length < 2) return [];
    const { size, pages, links } = this.tally.count(Uint32Array.from(authorities), 'citing', TRIES_PER_PAGE * limit);
    const found: number[] = [];
    for (let id = 0; id < size; id++) if (links[id] >= 2) found.push(id);
    if (found.length > limit) found.sort((a, b) => links[b] - links[a] || scramble(pages[a]) - scramble(pages[b]));
    return found.slice(0, limit).map((id) => pages[id]);
  }
}
