// What the fit knows of each community between its steps: sizes, merges, and whether it has settled.
import { sharedFloat32, sharedInt32, sharedUint8, sharedUint32 } from '../../../core/arrays.js';
import type { Assigned, CommunityTable } from './assign.js';
import type { Role } from './assignment.js';
import type { SideSizes } from './indexer.js';
import { areOne, choosePartners, type Sizes } from './merge.js';
import type { Seeds } from './seeds.js';

/** A community that is much of the snapshot would set its own odds, so it is taken to be at most a quarter of it. */
const LEAST_LIFT = 4;
/**
 * A page needs ln(eligible pages / size of the side) nats: the odds against it. The size is kept within these bounds,
 * so that a core can start to grow, and so that a large community does not take in pages on little evidence.
 */
const [LEAST_SIZE, MOST_SIZE] = [10, 100];
/** The share of that evidence that is needed in the first round, when a community is still only a core. */
const FIRST_ROUND = 0.6;
/** A community has settled when a round changes its links by this share or less. */
const SETTLED = 0.02;

export interface GraphStatistics {
  readonly pages: number;
  readonly links: number;
  /** How many pages have links enough to be a hub, and an authority. */
  readonly eligible: Record<Role, number>;
  /** The chance of a link between the ends of two links: the geometric mean of out(h) * in(a) / links. */
  readonly density: number;
}

export class CommunityStates {
  /** What each community has become: itself, the one that it was merged into, or -1 if dissolved. */
  readonly successors: Int32Array;
  readonly isActive: Uint8Array;
  merged = 0;
  private readonly sizes: Sizes;
  private readonly linksBefore: Float64Array;
  private readonly partners: Int32Array;
  /** The partner that each one was last tested against. */
  private readonly tested: Int32Array;
  private readonly rules: Float32Array[];

  constructor({ fanCounts, centers }: Seeds) {
    const count = fanCounts.length;
    const [hub, authority, links] = [sharedUint32(count), sharedUint32(count), new Float64Array(count)];
    this.sizes = { hub, authority, links };
    this.successors = sharedInt32(count);
    for (let c = 0; c < count; c++) {
      this.successors[c] = c;
      hub[c] = fanCounts[c];
      authority[c] = centers.offsets[c + 1] - centers.offsets[c];
      links[c] = hub[c] * authority[c];
    }
    this.isActive = sharedUint8(count).fill(1);
    this.linksBefore = new Float64Array(count);
    this.partners = sharedInt32(count).fill(-1);
    this.tested = new Int32Array(count).fill(-1);
    this.rules = [0, 1, 2].map(() => sharedFloat32(count));
  }

  /** The communities that are left and have not settled. */
  unsettled(): number {
    let count = 0;
    for (let c = 0; c < this.successors.length; c++) if (this.successors[c] === c) count += this.isActive[c];
    return count;
  }

  /** It is valid until the next change. The graph is taken to have `dilution` times its links. */
  table(graph: GraphStatistics, role: Role, isFirstRound: boolean, dilution: number): CommunityTable {
    const { successors, isActive, partners, sizes } = this;
    const [lifts, thresholds, meanLinks] = this.rules;
    const own = sizes[role];
    const thresholdOfSize = Float32Array.from({ length: MOST_SIZE + 1 }, (_, size) => {
      const odds = Math.max(2, graph.eligible[role] / Math.max(LEAST_SIZE, size));
      return (isFirstRound ? FIRST_ROUND : 1) * Math.log(odds);
    });
    for (let c = 0; c < successors.length; c++) {
      if (successors[c] !== c) continue;
      lifts[c] = Math.max(LEAST_LIFT, (dilution * graph.links) / sizes.links[c]);
      thresholds[c] = thresholdOfSize[Math.min(MOST_SIZE, own[c])];
      meanLinks[c] = sizes.links[c] / own[c];
    }
    const opposite = sizes[role === 'hub' ? 'authority' : 'hub'];
    return { successors, isActive, lifts, thresholds, meanLinks, opposite, partners };
  }

  /** Takes the sizes from a step's result, and dissolves the communities whose side has under `smallest` pages. */
  recount(role: Role, { members, links }: SideSizes, smallest: number): void {
    const { successors } = this;
    this.sizes[role].set(members);
    this.sizes.links.set(links);
    for (let c = 0; c < members.length; c++) if (successors[c] === c && members[c] < smallest) successors[c] = -1;
  }

  /** Chooses the pairs whose links the next step is to count. It must then look at all their pages. */
  nominate(hubs: readonly Assigned[]): void {
    const { partners, successors, isActive, tested } = this;
    choosePartners(
      hubs.map(({ rivals }) => rivals),
      this.sizes.links,
      partners,
    );
    for (let c = 0; c < partners.length; c++) {
      const other = partners[c];
      if (other < 0) continue;
      if (successors[c] < 0 || successors[other] < 0 || (tested[c] === other && !isActive[c])) partners[c] = -1;
      else isActive[c] = isActive[other] = 1;
      tested[c] = other;
    }
  }

  /** Ends a round: notes what has settled, and merges the nominated pairs that are one. */
  endRound(authorities: readonly Assigned[]): void {
    const { partners, successors, isActive, sizes, linksBefore } = this;
    for (let c = 0; c < partners.length; c++)
      isActive[c] = Number(Math.abs(sizes.links[c] - linksBefore[c]) > SETTLED * sizes.links[c]);
    linksBefore.set(sizes.links);
    const [between, shared] = [0, 1].map(() => new Float64Array(2 * partners.length));
    for (const { crossLinks } of authorities) {
      for (let k = 0; k < crossLinks.length; k += 3) {
        between[crossLinks[k]] += crossLinks[k + 1];
        shared[crossLinks[k]] += crossLinks[k + 2];
      }
    }
    // A few hubs that serve two subjects do not make them one, but the same hubs throughout do. So a link from a hub
    // of both counts by the share of the cited community's links that come from such hubs.
    const crossing = (at: number, cited: number) =>
      between[at] - shared[at] * Math.max(0, 1 - shared[at] / sizes.links[cited]);
    // One that takes in another is not itself merged in the same round, so no chain of weak pairs becomes one.
    const absorbs = new Uint8Array(partners.length);
    for (let c = 0; c < partners.length; c++) {
      const other = partners[c];
      if (other < 0 || absorbs[c] || successors[c] !== c || successors[other] !== other) continue;
      if (!areOne(sizes, c, other, crossing(2 * c, c), crossing(2 * c + 1, other))) continue;
      successors[c] = other;
      absorbs[other] = isActive[other] = 1;
    }
    for (let c = 0; c < partners.length; c++) {
      if (partners[c] < 0 || successors[c] !== partners[c]) continue;
      for (const size of [sizes.hub, sizes.authority, sizes.links]) size[partners[c]] += size[c];
      this.merged++;
    }
    partners.fill(-1);
  }
}
