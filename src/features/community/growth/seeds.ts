// Chooses the cores that communities start from. A dense community holds thousands of cores and needs only one, so
// cores are taken largest first, and one is passed over if too few of its centers are new.
import { Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { orderBy } from '../../../core/counting-sort.js';
import type { Adjacency } from '../../../core/csr.js';
import type { CoreList } from '../../trawl/index.js';
import { concat } from '../community.js';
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
  private cores = new Float64Array(1024);
  private readonly fanCounts = new Uint32List();
  private readonly offsets = new Uint32List();
  private readonly targets = new Uint32List();

  constructor() {
    this.offsets.push(0);
  }

  /** Its centers are `pages[from, to)`. */
  add(core: number, fans: number, pages: Uint32Array, from: number, to: number): void {
    const { targets, fanCounts } = this;
    if (fanCounts.length === this.cores.length) this.cores = concat(Float64Array, [this.cores, this.cores]);
    this.cores[fanCounts.length] = core;
    fanCounts.push(fans);
    targets.reserve(to - from);
    for (let k = from; k < to; k++) targets.array[targets.length++] = pages[k];
    this.offsets.push(targets.length);
  }

  view(): Seeds {
    const centers = { offsets: this.offsets.view(), targets: this.targets.view() };
    return { cores: this.cores.subarray(0, this.fanCounts.length), fanCounts: this.fanCounts.view(), centers };
  }
}

/** Takes the centers `pages[from, to)` if over `share` of them are new. */
function takeIfNew(taken: BitSet, pages: Uint32Array, from: number, to: number, share: number): boolean {
  let fresh = to - from;
  for (let k = from; k < to; k++) fresh -= taken.bit(pages[k]);
  if (fresh <= share * (to - from)) return false;
  for (let k = from; k < to; k++) taken.add(pages[k]);
  return true;
}

/** Of `overlapping` cores, of which there can be billions, only those are held that bring a new center. */
export function chooseSeeds(lists: Iterable<[CoreList, number]>, pageCount: number, overlapping: boolean): Seeds {
  const list = new SeedList();
  const seen = overlapping ? new BitSet(pageCount) : undefined;
  for (const [cores, first] of lists) hold(list, cores, first, seen);
  const held = list.view();
  return only(held, largestFirst(held.centers, orderBy(smallnessOf(held)), new BitSet(pageCount)));
}

function hold(held: SeedList, { offsets, pages }: CoreList, first: number, seen: BitSet | undefined): void {
  for (let at = 1; at < offsets.length; at += 2) {
    if (!seen || takeIfNew(seen, pages, offsets[at], offsets[at + 1], 0))
      held.add(first + (at >>> 1), offsets[at] - offsets[at - 1], pages, offsets[at], offsets[at + 1]);
  }
}

function smallnessOf({ fanCounts, centers: { offsets } }: Seeds): Uint32Array {
  const smallness = new Uint32Array(fanCounts.length);
  for (let c = 0; c < smallness.length; c++)
    smallness[c] = LARGE - Math.min(LARGE, (fanCounts[c] - 1) * (offsets[c + 1] - offsets[c] - 1));
  return smallness;
}

/** 1 for each core that is taken. */
function largestFirst({ offsets, targets }: Adjacency, order: Uint32Array, taken: BitSet): Uint8Array {
  const isSeed = new Uint8Array(order.length);
  for (let k = 0; k < order.length; k++) {
    const c = order[k];
    if (takeIfNew(taken, targets, offsets[c], offsets[c + 1], NEW_CENTERS)) isSeed[c] = 1;
  }
  return isSeed;
}

function only({ cores, fanCounts, centers: { offsets, targets } }: Seeds, isSeed: Uint8Array): Seeds {
  const seeds = new SeedList();
  for (let c = isSeed.indexOf(1); c >= 0; c = isSeed.indexOf(1, c + 1))
    seeds.add(cores[c], fanCounts[c], targets, offsets[c], offsets[c + 1]);
  return seeds.view();
}

/** The first authorities. */
export function centersAsMembers({ fanCounts, centers }: Seeds, inDegree: (page: number) => number): MembershipList {
  const pairs = pairsByPage(centers);
  const memberships = new Uint32Array(3 * centers.targets.length);
  for (let k = 0, at = 0; k < pairs.length; k += 2, at += 3) {
    const fans = fanCounts[pairs[k]];
    memberships[at] = pairs[k + 1];
    memberships[at + 1] = pairs[k];
    memberships[at + 2] = detailOf(fans, fans / inDegree(pairs[k + 1]), IS_CLEAR);
  }
  return { memberships };
}

/** A seed and a center. As little-endian halves, one native sort orders them by center and then by seed. */
function pairsByPage({ offsets, targets }: Adjacency): Uint32Array {
  const halves = new Uint32Array(2 * targets.length);
  for (let k = 0, seed = 0; k < targets.length; k++) {
    while (offsets[seed + 1] <= k) seed++;
    halves[2 * k] = seed;
    halves[2 * k + 1] = targets[k];
  }
  new BigUint64Array(halves.buffer).sort();
  return halves;
}
