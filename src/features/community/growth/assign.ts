// One step of the fit: with one side of every community fixed, each page of a partition chooses where it belongs on
// the other side.
//
// A page joins the community whose evidence (link-tally.ts) most exceeds its threshold. The links that this explains
// are set aside, and the page may join another on those that are left. So communities compete for links, and a page is
// in two only if it has separate links for each.
import { Uint32List } from '../../../core/arrays.js';
import type { Partition } from '../../../core/rows.js';
import {
  type Assignment,
  type MembershipList,
  MembershipListBuilder,
  memberRank,
  type Role,
  shareCode,
} from './assignment.js';
import { LinkTally } from './link-tally.js';
import { VoteList } from './vote-list.js';

/** Bounds the work and the memory for one page. */
const MOST_MEMBERSHIPS = 8;
/**
 * Page p stays an authority of c if density(p, c) >= STRAY * max over c' of density(p, c'), where the density is the
 * share of c's hubs that cite p. It keeps a large community from taking the leading authorities of a small neighbour.
 */
const STRAY = 1 / 3;
/**
 * A membership is clear if its evidence is CLEAR times that of all the communities that the page did not join, or if
 * the page is linked with half of the other side. A higher value gives purer communities that cover fewer pages.
 */
const CLEAR = 1.5;
/** Nor is it clear with under SLIGHT of a mean member's links, unless the odds for it are ten to one. */
const SLIGHT = 1 / 2;
const SURE = Math.log(10);
/** Below this threshold the side is over a third of all pages, and there is no crowd that chance could draw from. */
const CROWDED = Math.log(3);
/** A page's second community needs one link more than its first, and this share of a mean member's. */
const AGAIN = 1 / 2;

/** What a page needs to know of each community. */
export type CommunityTable = {
  /** What it has become: see `indexMemberships`. */
  readonly successors: Int32Array;
  readonly isActive: Uint8Array;
  /** All links of the graph over its own. */
  readonly lifts: Float32Array;
  /** The evidence that a page needs to join. */
  readonly thresholds: Float32Array;
  /** The links of a mean member of the side that is chosen. */
  readonly meanLinks: Float32Array;
  /** How many pages the fixed side has. */
  readonly opposite: Uint32Array;
  /** The community that it may be merged with, or -1. */
  readonly partners: Int32Array;
  /** 1 if it has a partner, or is one. */
  readonly isPaired: Uint8Array;
};

export interface AssignStep {
  /** The side that is chosen. */
  readonly role: Role;
  /** The links that a page needs with a community. */
  readonly leastLinks: number;
  readonly fixed: Assignment;
  /** The last result for the side that is chosen. */
  readonly previous: Assignment;
  readonly table: CommunityTable;
}

export interface Assigned extends MembershipList {
  /** From hubs, triples: a page's first community, the other one that most of its links reach, and how many do. */
  readonly rivals: Uint32Array;
  /**
   * From authorities, triples: 2c for links from c's partner to c, or 2c + 1 for the other way; their number; and how
   * many of them come from hubs that are in both.
   */
  readonly crossLinks: Uint32Array;
}

/** Serves one step, and keeps its memory from one partition to the next. */
export class Assigner {
  private readonly step: AssignStep;
  private readonly list: VoteList;
  private readonly tally: LinkTally;
  /** `page, its rank in the last result plus one, its links` for each row of the list; no links if it stays as it is. */
  private readonly waiting = new Uint32List();
  private readonly memberships = new MembershipListBuilder();
  private readonly rivals = new Uint32List();
  private readonly crossLinks = new Uint32List();
  /** The evidence, in all, for the communities that the present page did not join. */
  private rivalEvidence = 0.5;
  /** What the present page has joined. */
  private readonly joined = Array.from({ length: MOST_MEMBERSHIPS }, () => ({
    community: 0,
    links: 0,
    share: 0.5,
    evidence: 0.5,
  }));

  constructor(step: AssignStep, siteOf?: Uint32Array) {
    const { role, fixed, table, leastLinks } = step;
    this.step = step;
    this.list = new VoteList(fixed);
    this.tally = new LinkTally(
      this.list,
      table.successors.length,
      leastLinks,
      role === 'authority' ? siteOf : undefined,
    );
  }

  /** The partition has the pages' out-links for hubs, and their in-links for authorities. */
  assign(partition: Partition): Assigned {
    const { memberships, rivals, crossLinks } = this;
    memberships.length = rivals.length = crossLinks.length = 0;
    for (let r = 0; r < partition.offsets.length - 1; ) {
      r = this.listRows(partition, r);
      this.list.lookUp();
      this.decide();
    }
    return { ...memberships.copy(), rivals: rivals.view().slice(), crossLinks: crossLinks.view().slice() };
  }

  /** Fills the list with the rows from `start` on that need a decision, and returns the first that it has no room for. */
  private listRows({ first, offsets, targets }: Partition, start: number): number {
    const { list, waiting } = this;
    const { fixed, previous, leastLinks } = this.step;
    list.clear();
    waiting.length = 0;
    let r = start;
    for (; r < offsets.length - 1 && !list.isFull; r++) {
      const from = offsets[r] | 0;
      const to = offsets[r + 1] | 0;
      if (to - from < leastLinks) continue;
      const rank = memberRank(previous.directory, first + r);
      const mayMove = reaches(targets, from, to, fixed.active, rank < 0 ? leastLinks : this.linksToMove(rank));
      if (!mayMove && rank < 0) continue;
      list.add(targets, from, mayMove ? to : from);
      waiting.push(first + r);
      waiting.push(rank + 1);
      waiting.push(mayMove ? to - from : 0);
    }
    return r;
  }

  private decide(): void {
    const { array: waiting, length } = this.waiting;
    for (let row = 0, at = 0; at < length; row++, at += 3) {
      const page = waiting[at] | 0;
      const rank = (waiting[at + 1] | 0) - 1;
      if (waiting[at + 2] === 0) {
        this.keep(page, rank);
        continue;
      }
      this.tally.count(row, waiting[at + 2] | 0);
      const count = this.tally.candidateCount > 0 ? this.join(rank) : 0;
      if (count > 0) this.record(page, count);
    }
  }

  /** How many links with unsettled communities a member must have to choose anew: none if it is in one of them. */
  private linksToMove(rank: number): number {
    const { leastLinks, previous, table } = this.step;
    const { offsets, communities, links } = previous;
    for (let k = offsets[rank]; k < offsets[rank + 1]; k++)
      if (table.successors[communities[k]] !== communities[k] || table.isActive[communities[k]]) return 0;
    return Math.max(leastLinks + 1, links[offsets[rank]] >>> 1);
  }

  private keep(page: number, rank: number): void {
    const { offsets, communities, links, shares, isClear } = this.step.previous;
    for (let k = offsets[rank]; k < offsets[rank + 1]; k++)
      this.memberships.add(page, communities[k], links[k], shares[k], isClear[k]);
  }

  /** Fills `joined` from the tally, and returns how many communities that is. `rank` is the page's in the last result. */
  private join(rank: number): number {
    const { tally } = this;
    const { communities, unexplained, candidates, evidence } = tally;
    const { leastLinks, table } = this.step;
    if (rank >= 0) this.noteMemberships(rank);
    for (let count = 0; ; count++) {
      let best = -1;
      let bestMargin = 0;
      let rivalEvidence = 0;
      if (tally.candidateCount > 0) tally.weigh(table.lifts);
      for (let k = 0; k < tally.candidateCount; k++) {
        const slot = candidates[k];
        if (evidence[slot] <= 0) continue;
        const votes = unexplained[slot];
        const community = communities[slot];
        rivalEvidence += evidence[slot];
        const margin = evidence[slot] - table.thresholds[community];
        if (
          margin > bestMargin &&
          (count === 0 || (votes > leastLinks && votes >= AGAIN * table.meanLinks[community]))
        ) {
          best = slot;
          bestMargin = margin;
        }
      }
      if (best < 0 || count === MOST_MEMBERSHIPS) {
        this.rivalEvidence = rivalEvidence;
        return count;
      }
      const joined = this.joined[count];
      joined.community = communities[best];
      joined.links = unexplained[best];
      joined.share = tally.share(best);
      joined.evidence = evidence[best];
      tally.explain(best);
    }
  }

  private noteMemberships(rank: number): void {
    const { previous, table } = this.step;
    for (let k = previous.offsets[rank]; k < previous.offsets[rank + 1]; k++) {
      const community = table.successors[previous.communities[k]];
      if (community >= 0) this.tally.noteMembership(community);
    }
  }

  private record(page: number, count: number): void {
    const { joined, memberships, rivalEvidence } = this;
    const { role, table } = this.step;
    let densest = 0;
    for (let k = 0; k < count; k++) densest = Math.max(densest, joined[k].links / table.opposite[joined[k].community]);
    let own = -1;
    for (let k = 0; k < count; k++) {
      const { community, links, share, evidence } = joined[k];
      const density = links / table.opposite[community];
      if (role === 'authority' && density < STRAY * densest) continue;
      const threshold = table.thresholds[community];
      const isSlight =
        threshold > CROWDED && links < SLIGHT * table.meanLinks[community] && evidence < threshold + SURE;
      const isClear = density >= 1 / 2 || (evidence >= CLEAR * rivalEvidence && !isSlight);
      memberships.add(page, community, links, shareCode(share), Number(isClear));
      if (own < 0) own = community;
    }
    if (role === 'hub') this.noteRival(own);
    else if (table.isPaired[own] === 1) this.countCrossLinks(own);
  }

  private noteRival(own: number): void {
    const { tally, rivals } = this;
    let rival = -1;
    let most = 1;
    for (let slot = 1; slot <= tally.slots; slot++) {
      if (tally.votes[slot] <= most || tally.communities[slot] === own) continue;
      rival = tally.communities[slot];
      most = tally.votes[slot];
    }
    if (rival < 0) return;
    rivals.push(own);
    rivals.push(rival);
    rivals.push(most);
  }

  private countCrossLinks(own: number): void {
    const { tally, crossLinks } = this;
    const { partners } = this.step.table;
    let isCounted = false;
    for (let slot = 1; slot <= tally.slots; slot++) {
      const other = tally.communities[slot];
      if (partners[own] !== other && partners[other] !== own) continue;
      if (!isCounted) tally.countShared(own);
      isCounted = true;
      crossLinks.push(partners[own] === other ? 2 * own : 2 * other + 1);
      crossLinks.push(tally.votes[slot]);
      crossLinks.push(tally.shared[slot]);
    }
  }
}

/** Whether `enough` of the pages `targets[from, to)` are in a set, which has a bit for each page. */
function reaches(targets: Uint32Array, from: number, to: number, set: Uint32Array, enough: number): boolean {
  let reached = 0;
  let k = from;
  for (; k + 4 <= to && reached < enough; k += 4) {
    const a = targets[k];
    const b = targets[k + 1];
    const c = targets[k + 2];
    const d = targets[k + 3];
    reached +=
      ((set[a >>> 5] >>> a) & 1) + ((set[b >>> 5] >>> b) & 1) + ((set[c >>> 5] >>> c) & 1) + ((set[d >>> 5] >>> d) & 1);
  }
  for (; k < to && reached < enough; k++) reached += (set[targets[k] >>> 5] >>> targets[k]) & 1;
  return reached >= enough;
}
