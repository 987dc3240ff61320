// Checks a list of cores against the links, by other means than those that found it: links are looked up one by one,
// nothing is peeled or sifted, what the default mode left is searched by the kernel of --all, and a list of maximal
// cores is counted again from the other side.
import { NONE, Uint32List } from '../../core/arrays.js';
import { type Adjacency, buildAdjacency, degree, findLink, row, rowCount, transpose } from '../../core/csr.js';
import type { CoreSize } from './bipartite.js';
import { everyBranch, MaximalSearch, Stop, untilStopped } from './maximal/search.js';
import { chooseSeeds, otherSide } from './maximal/seeds.js';
import { peel } from './peel.js';

export interface Claim {
  /** From fan to center. */
  readonly links: Adjacency;
  readonly size: CoreSize;
  readonly siteOf: Uint32Array | undefined;
  /** Whether these are maximal cores, not link-disjoint ones. */
  readonly all: boolean;
  /** If so, no core is said to be missing. */
  readonly partial: boolean;
  /** Visits the cores in order. It may be called twice. */
  eachCore(visit: (fans: Uint32Array, centers: Uint32Array, id: number) => void): void;
}

export function verify(claim: Claim, report: (fault: string) => void): void {
  const check = claim.all ? new MaximalCheck(claim) : new DisjointCheck(claim);
  claim.eachCore((fans, centers, id) => {
    const fault = faultOf(claim, fans, centers) ?? check.faultOf(fans, centers);
    if (fault) report(`core ${id} ${fault}`);
  });
  check.finish(report);
}

function faultOf({ links, size, siteOf }: Claim, fans: Uint32Array, centers: Uint32Array): string | undefined {
  const isInOrder = (pages: Uint32Array) => pages.every((page, k) => page < (pages[k + 1] ?? rowCount(links)));
  if (!isInOrder(fans) || !isInOrder(centers)) return 'has pages that are repeated, out of order or unknown';
  if (fans.length < size.fans || centers.length < size.centers) return 'is too small';
  if (siteOf && new Set(fans.map((fan) => siteOf[fan])).size < size.fans) return 'has fans from too few sites';
  for (const fan of fans) for (const center of centers) if (findLink(links, fan, center) < 0) return 'lacks a link';
  return undefined;
}

/** How many maximal cores there are, or some number above `most`. */
function countMaximal(links: Adjacency, { size, siteOf }: Claim, most: number, fromOtherSide: boolean): number {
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

class DisjointCheck {
  private readonly claim: Claim;
  private readonly used: Uint8Array;

  constructor(claim: Claim) {
    this.claim = claim;
    this.used = new Uint8Array(claim.links.targets.length);
  }

  faultOf(fans: Uint32Array, centers: Uint32Array): string | undefined {
    let shared = 0;
    for (const fan of fans) {
      for (const center of centers) {
        const link = findLink(this.claim.links, fan, center);
        shared |= this.used[link];
        this.used[link] = 1;
      }
    }
    return shared ? 'shares a link with an earlier core' : undefined;
  }

  finish(report: (fault: string) => void): void {
    const { claim, used } = this;
    if (claim.partial) return;
    const { offsets, targets } = claim.links;
    const left = buildAdjacency(rowCount(claim.links), (visit) => {
      const pair = new Uint32Array(2);
      for (let fan = 0, link = 0; link < targets.length; link++) {
        while (offsets[fan + 1] <= link) fan++;
        pair[0] = fan;
        pair[1] = targets[link];
        if (used[link] === 0) visit(pair);
      }
    });
    if (countMaximal(left, claim, 0, false) > 0) report('a core is left among the remaining links');
  }
}

/** A maximal core is known by its fans, so two 32-bit hashes of those stand for it. */
const HASH_FACTORS = [0x9e3779b1, 0x85ebca6b];
const hashOf = (fans: Uint32Array, factor: number): number =>
  fans.reduce((hash, fan) => Math.imul(hash ^ (hash >>> 15) ^ fan, factor), NONE) >>> 0;

class MaximalCheck {
  private readonly claim: Claim;
  private readonly reverse: Adjacency;
  private readonly hashes = new Uint32List();

  constructor(claim: Claim) {
    this.claim = claim;
    this.reverse = transpose(claim.links);
  }

  faultOf(fans: Uint32Array, centers: Uint32Array): string | undefined {
    for (const factor of HASH_FACTORS) this.hashes.push(hashOf(fans, factor));
    const isMaximal =
      commonCount(this.claim.links, fans) === centers.length && commonCount(this.reverse, centers) === fans.length;
    return isMaximal ? undefined : 'is not maximal';
  }

  finish(report: (fault: string) => void): void {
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
    if (!claim.partial && countMaximal(claim.links, claim, hashes.length, !claim.siteOf) > hashes.length)
      report('maximal cores are missing from the list');
  }
}

function commonCount(rows: Adjacency, pages: Uint32Array): number {
  const shortest = pages.reduce((best, page) => (degree(rows, page) < degree(rows, best) ? page : best));
  let common = 0;
  for (const other of row(rows, shortest)) if (pages.every((page) => findLink(rows, page, other) >= 0)) common++;
  return common;
}
