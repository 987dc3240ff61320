// Checks a list of cores against the links, by other means than those that found it: links are looked up one by one,
// what the default mode left is searched by the kernel of --all, and a list of maximal cores is counted again from the
// other side.
import { lowerBound, NONE, Uint32List } from '../../core/arrays.js';
import { type Adjacency, degree, findLink, row, transpose } from '../../core/csr.js';
import type { Partition } from '../../core/rows.js';
import type { StoredRows } from '../../store/rows/index.js';
import { keptLinks, type LinkFilter } from '../prune/index.js';
import type { CoreSize } from './bipartite.js';
import { everyBranch, MaximalSearch, Stop, untilStopped } from './maximal/search.js';
import { chooseSeeds, otherSide } from './maximal/seeds.js';
import { peel } from './peel.js';

export interface Claim {
  /** The links are those of `fanRows` that `filter` keeps. */
  readonly fanRows: Pick<StoredRows, 'count' | 'links' | 'row' | 'start' | 'partition'>;
  readonly filter: LinkFilter | undefined;
  readonly size: CoreSize;
  readonly siteOf: Uint32Array | undefined;
  /** Visits the cores in order. It may be called twice. */
  eachCore(visit: (fans: Uint32Array, centers: Uint32Array, id: number) => void): void;
}

type Report = (fault: string) => void;

/** `onLink` gets the place of each of the core's links among all links of `fanRows`. */
function faultOf(
  { fanRows, filter, size, siteOf }: Claim,
  fans: Uint32Array,
  centers: Uint32Array,
  onLink?: (link: number) => void,
): string | undefined {
  const isInOrder = (pages: Uint32Array) => pages.every((page, k) => page < (pages[k + 1] ?? fanRows.count));
  if (!isInOrder(fans) || !isInOrder(centers)) return 'has pages that are repeated, out of order or unknown';
  if (fans.length < size.fans || centers.length < size.centers) return 'is too small';
  if (siteOf && new Set(fans.map((fan) => siteOf[fan])).size < size.fans) return 'has fans from too few sites';
  for (const fan of fans) {
    const cited = fanRows.row(fan);
    const start = onLink ? fanRows.start(fan) : 0;
    for (const center of centers) {
      const at = lowerBound(cited, center);
      if (cited[at] !== center || (filter && filter.fanClass[fan] >= filter.centerLimit[center])) return 'lacks a link';
      onLink?.(start + at);
    }
  }
  return undefined;
}

/** How many maximal cores there are, or some number above `most`. */
export function countByKernel(links: Adjacency, { size, siteOf }: Claim, most: number, fromOtherSide = false): number {
  const { graph } = peel(links, { fans: 1, centers: 1 }, siteOf);
  const choice = chooseSeeds(graph, size);
  let cores = 0;
  const search = new MaximalSearch(graph, size, fromOtherSide ? otherSide(choice) : choice, {
    counted(more) {
      cores += more;
      if (cores > most) throw new Stop();
    },
  });
  untilStopped(() => {
    for (let seed = 0; seed < graph.pages.length; seed++) search.searchSeed(seed, everyBranch());
  });
  return cores;
}

/**
 * Checks link-disjoint cores, with a bit of memory for each link. Returns a function that gives the links of a
 * partition that are in no core; its result is valid until its next call.
 */
export function verifyDisjoint(claim: Claim, report: Report): (k: number) => Partition {
  const { fanRows, filter } = claim;
  const used = new Uint8Array(Math.ceil(fanRows.links / 8));
  const isUsed = (link: number) => (used[Math.floor(link / 8)] >>> (link % 8)) & 1;
  claim.eachCore((fans, centers, id) => {
    let shared = 0;
    const fault = faultOf(claim, fans, centers, (link) => {
      shared |= isUsed(link);
      used[Math.floor(link / 8)] |= 1 << (link % 8);
    });
    if (fault || shared) report(`core ${id} ${fault ?? 'shares a link with an earlier core'}`);
  });
  const [unused, kept] = [new Uint32List(), new Uint32List()];
  return (k) => {
    const { first, offsets: ends, targets } = fanRows.partition(k);
    const start = fanRows.start(first);
    const offsets = new Uint32Array(ends.length);
    unused.length = 0;
    for (let r = 1, at = 0; r < ends.length; offsets[r++] = unused.length) {
      for (; at < ends[r]; at++) if (isUsed(start + at) === 0) unused.push(targets[at]);
    }
    const left = { first, offsets, targets: unused.view() };
    return filter ? keptLinks(left, filter, true, kept) : left;
  };
}

/** Checks maximal cores against all `links` in memory. If the list is `partial`, no core is said to be missing. */
export function verifyMaximal(claim: Claim, links: Adjacency, partial: boolean, report: Report): void {
  const check = new MaximalCheck(claim, links);
  claim.eachCore((fans, centers, id) => {
    const fault = faultOf(claim, fans, centers) ?? check.faultOf(fans, centers);
    if (fault) report(`core ${id} ${fault}`);
  });
  check.finish(partial, report);
}

/** A maximal core is known by its fans, so two 32-bit hashes of those stand for it. */
const HASH_FACTORS = [0x9e3779b1, 0x85ebca6b];
const hashOf = (fans: Uint32Array, factor: number): number =>
  fans.reduce((hash, fan) => Math.imul(hash ^ (hash >>> 15) ^ fan, factor), NONE) >>> 0;

class MaximalCheck {
  private readonly claim: Claim;
  private readonly links: Adjacency;
  private readonly reverse: Adjacency;
  private readonly hashes = new Uint32List();

  constructor(claim: Claim, links: Adjacency) {
    this.links = links;
    this.claim = claim;
    this.reverse = transpose(links);
  }

  faultOf(fans: Uint32Array, centers: Uint32Array): string | undefined {
    for (const factor of HASH_FACTORS) this.hashes.push(hashOf(fans, factor));
    const isMaximal =
      commonCount(this.links, fans) === centers.length && commonCount(this.reverse, centers) === fans.length;
    return isMaximal ? undefined : 'is not maximal';
  }

  finish(partial: boolean, report: Report): void {
    const { claim } = this;
    const hashes = new BigUint64Array(this.hashes.array.buffer, 0, this.hashes.length / 2).sort();
    const suspects = new Set<number>();
    for (let k = 1; k < hashes.length; k++) if (hashes[k] === hashes[k - 1]) suspects.add(this.hashes.array[2 * k]);
    const seen = new Map<string, number>();
    if (suspects.size > 0) {
      claim.eachCore((fans, _centers, id) => {
        if (!suspects.has(hashOf(fans, HASH_FACTORS[0]))) return;
        if (seen.has(fans.join())) report(`core ${id} repeats core ${seen.get(fans.join())}`);
        else seen.set(fans.join(), id);
      });
    }
    // With sites, only centers make good seeds.
    if (!partial && countByKernel(this.links, claim, hashes.length, !claim.siteOf) > hashes.length)
      report('maximal cores are missing from the list');
  }
}

function commonCount(rows: Adjacency, pages: Uint32Array): number {
  const shortest = pages.reduce((best, page) => (degree(rows, page) < degree(rows, best) ? page : best));
  let common = 0;
  for (const other of row(rows, shortest)) if (pages.every((page) => findLink(rows, page, other) >= 0)) common++;
  return common;
}
