// Chooses the cores that communities start from. A dense community holds thousands of cores and needs only one, so
// cores are taken largest first, and one is passed over if too few of its centers are new.
import { Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { orderBy } from '../../../core/counting-sort.js';
import { type Adjacency, row } from '../../../core/csr.js';
import { type CoreList, centersOf, coreCount } from '../../trawl/index.js';
import { detailOf, IS_CLEAR, type MembershipList } from './assignment.js';

/** The share of a seed's centers that no earlier seed has. More seeds find more small parts, and take longer. */
const NEW_CENTERS = 1 / 3;
/** Cores with more links than this count as equally large. */
const LARGE = 4096;

export interface Seeds {
  /** The number of each one's core, ascending. */
  readonly cores: Float64Array;
  readonly fanCounts: Uint32Array;
  readonly centers: Adjacency;
}

class SeedList {
  private readonly cores: number[] = [];
  private readonly fanCounts = new Uint32List();
  private readonly offsets = new Uint32List();
  private readonly targets = new Uint32List();

  constructor() {
    this.offsets.push(0);
  }

  add(core: number, fans: number, centers: Uint32Array): void {
    this.cores.push(core);
    this.fanCounts.push(fans);
    for (let k = 0; k < centers.length; k++) this.targets.push(centers[k]);
    this.offsets.push(this.targets.length);
  }

  view(): Seeds {
    const centers = { offsets: this.offsets.view(), targets: this.targets.view() };
    return { cores: Float64Array.from(this.cores), fanCounts: this.fanCounts.view(), centers };
  }
}

/** Takes the centers if over `share` of them are new. */
function takeIfNew(taken: BitSet, centers: Uint32Array, share: number): boolean {
  let fresh = 0;
  for (let k = 0; k < centers.length; k++) if (!taken.bit(centers[k])) fresh++;
  if (fresh <= share * centers.length) return false;
  for (let k = 0; k < centers.length; k++) taken.add(centers[k]);
  return true;
}

/** Of `overlapping` cores, of which there can be billions, only those are held that bring a new center. */
export function chooseSeeds(lists: Iterable<[CoreList, number]>, pageCount: number, overlapping: boolean): Seeds {
  const held = new SeedList();
  const seen = new BitSet(pageCount);
  for (const [cores, first] of lists) {
    for (let c = 0; c < coreCount(cores); c++) {
      const centers = centersOf(cores, c);
      if (!overlapping || takeIfNew(seen, centers, 0))
        held.add(first + c, cores.offsets[2 * c + 1] - cores.offsets[2 * c], centers);
    }
  }
  const { cores, fanCounts, centers } = held.view();
  const smallness = fanCounts.map(
    (fans, c) => LARGE - Math.min(LARGE, (fans - 1) * (centers.offsets[c + 1] - centers.offsets[c] - 1)),
  );
  const taken = new BitSet(pageCount);
  const seeds = new SeedList();
  for (const c of orderBy(smallness)
    .filter((c) => takeIfNew(taken, row(centers, c), NEW_CENTERS))
    .sort())
    seeds.add(cores[c], fanCounts[c], row(centers, c));
  return seeds.view();
}

/** The first authorities. */
export function centersAsMembers({ fanCounts, centers }: Seeds, inDegree: (page: number) => number): MembershipList {
  const pairs = new BigUint64Array(centers.targets.length);
  // Little-endian halves, so that one native sort orders the pairs by page and then by seed.
  const halves = new Uint32Array(pairs.buffer);
  for (let seed = 0, k = 0; seed < fanCounts.length; seed++) {
    for (; k < centers.offsets[seed + 1]; k++) {
      halves[2 * k] = seed;
      halves[2 * k + 1] = centers.targets[k];
    }
  }
  pairs.sort();
  const memberships = new Uint32Array(3 * pairs.length);
  for (let k = 0; k < pairs.length; k++) {
    const [seed, page] = [halves[2 * k], halves[2 * k + 1]];
    memberships[3 * k] = page;
    memberships[3 * k + 1] = seed;
    memberships[3 * k + 2] = detailOf(fanCounts[seed], fanCounts[seed] / inDegree(page), IS_CLEAR);
  }
  return { memberships };
}
