// One page's links, counted by the community at their far end, and the evidence that they give for each.
//
// Each community that the links reach has a slot, from 1. Most have a single vote, and so cannot be joined. The others
// are the candidates, and only their votes are weighed.
import { SHARE_OF_CODE } from './assignment.js';
import type { VoteList } from './vote-list.js';

/** The slot of a vote that repeats a site. One whose link is explained has its slot negated. */
const REPEAT = 0;

/** While a slot is weighed: the share of the page's other links, the weight of a far end's share, and the product. */
const REST = 0;
const WEIGHT = 1;
const PRODUCT = 2;
const FACTORS = 3;

const LOGS = Float64Array.from({ length: 1024 }, (_, n) => Math.log(n));
const logOf = (n: number) => (n < 1024 ? LOGS[n] : Math.log(n));

export class LinkTally {
  /** The last slot. */
  slots = 0;
  /** By slot: its community; its votes, which are its links less those that repeat a site; and those not explained. */
  readonly communities: Int32Array;
  readonly votes: Int32Array;
  readonly unexplained: Int32Array;
  /** By candidate's slot, after `weigh`; and by any slot, after `countShared`. */
  readonly evidence: Float64Array;
  readonly shared: Int32Array;
  /** The slots with enough unexplained votes, in ascending order. */
  readonly candidates: Int32Array;
  candidateCount = 0;
  private readonly list: VoteList;
  private readonly leastVotes: number;
  private readonly siteOf: Uint32Array | undefined;
  /** By community: its slot, or 0. */
  private readonly slotOf: Int32Array;
  /** By slot: the links that repeat a site, the site of the last link, and 1 if the page was a member. */
  private readonly repeats: Int32Array;
  private readonly lastSite: Int32Array;
  private readonly wasMember: Uint8Array;
  private readonly factors: Float64Array;
  /** The places in the list of the candidates' unexplained votes. */
  private live = new Int32Array(4096);
  private liveCount = 0;
  /** The page's range of the list, its links, and those of them that vote and are not explained. */
  private from = 0;
  private to = 0;
  private degree = 0;
  private openLinks = 0;

  /** With `siteOf`, far ends on one site have one vote. Of the arrays by slot, only the start is ever touched. */
  constructor(list: VoteList, communityCount: number, leastVotes: number, siteOf?: Uint32Array) {
    const bySlot = () => new Int32Array(communityCount + 1);
    this.list = list;
    this.leastVotes = leastVotes;
    this.siteOf = siteOf;
    this.slotOf = bySlot();
    this.communities = bySlot();
    this.votes = bySlot();
    this.unexplained = bySlot();
    this.shared = bySlot();
    this.candidates = bySlot();
    this.repeats = bySlot();
    this.lastSite = bySlot();
    this.wasMember = new Uint8Array(communityCount + 1);
    this.evidence = new Float64Array(communityCount + 1);
    this.factors = new Float64Array(FACTORS * (communityCount + 1));
  }

  /** Tallies a row of the list, which has `degree` links in all. Each row can be tallied once. */
  count(row: number, degree: number): void {
    const { list } = this;
    this.from = row > 0 ? list.ends.array[row - 1] | 0 : 0;
    this.to = list.ends.array[row] | 0;
    this.degree = degree;
    this.openLinks = list.voters.array[row] | 0;
    this.forget();
    this.giveSlots();
    this.findCandidates();
    if (this.candidateCount === 0) return;
    this.findLiveVotes();
    if (this.siteOf !== undefined) this.dropRepeats(this.siteOf);
  }

  /** The page's own link is then taken from each far end's share in this community, so that it cannot vouch for itself. */
  noteMembership(community: number): void {
    this.wasMember[this.slotOf[community]] = 1;
  }

  /** The slot's unexplained votes as a share of the page's links. */
  share(slot: number): number {
    return this.unexplained[slot] / (this.degree - this.repeats[slot]);
  }

  /**
   * Gives each candidate the log-likelihood ratio, in nats, of "a share s of the page's links is drawn from this
   * community" against "all are drawn by degree": the sum over its links of ln(1 - s + s * lift * share(far end)),
   * where a far end that is no member, or whose link is explained, has the share 0.
   */
  weigh(lifts: Float32Array): void {
    const { candidates, candidateCount, factors, evidence } = this;
    for (let k = 0; k < candidateCount; k++) {
      const slot = candidates[k];
      const degree = this.degree - this.repeats[slot];
      const others = degree - this.unexplained[slot];
      const rest = others / degree;
      factors[FACTORS * slot + REST] = rest;
      factors[FACTORS * slot + WEIGHT] = (1 - rest) * lifts[this.communities[slot]];
      factors[FACTORS * slot + PRODUCT] = 1;
      evidence[slot] = others > 0 ? others * (logOf(others) - logOf(degree)) : 0;
    }
    this.multiply();
    for (let k = 0; k < candidateCount; k++)
      evidence[candidates[k]] += Math.log(factors[FACTORS * candidates[k] + PRODUCT]);
  }

  /** The links that reach this candidate give no more evidence, for it or for any other. */
  explain(slot: number): void {
    this.openLinks -= this.unexplained[slot];
    if (this.candidateCount === 1 || this.openLinks < this.leastVotes) {
      this.candidateCount = 0;
      return;
    }
    const { live, liveCount, unexplained, from, to } = this;
    const { communities: slots, pages } = this.list;
    for (let k = 0; k < liveCount; k++) {
      let vote = live[k];
      if (slots[vote] !== slot) continue;
      const page = pages[vote];
      while (vote > from && pages[vote - 1] === page) vote--;
      for (; vote < to && pages[vote] === page; vote++) {
        unexplained[slots[vote]]--;
        slots[vote] = -slots[vote] | 0;
      }
    }
    this.narrow();
  }

  /** Fills `shared`: each slot's votes whose far end votes for `community` too. */
  countShared(community: number): void {
    const { shared, to } = this;
    const { communities: slots, pages } = this.list;
    const own = this.slotOf[community];
    for (let slot = 0; slot <= this.slots; slot++) shared[slot] = 0;
    for (let first = this.from, end = first; first < to; first = end) {
      let isOwn = 0;
      for (; end < to && pages[end] === pages[first]; end++) isOwn |= +(Math.abs(slots[end]) === own);
      for (let vote = first; vote < end; vote++) shared[Math.abs(slots[vote])] += isOwn;
    }
  }

  private forget(): void {
    const { slotOf, communities, votes, slots } = this;
    for (let slot = 1; slot <= slots; slot++) slotOf[communities[slot]] = votes[slot] = 0;
  }

  /** Branch-free: whether a community is new cannot be predicted. */
  private giveSlots(): void {
    const { slotOf, communities, votes, to } = this;
    const listed = this.list.communities;
    let slots = 0;
    for (let vote = this.from; vote < to; vote++) {
      const community = listed[vote];
      const known = slotOf[community];
      const ifNew = (known - 1) >> 31;
      slots -= ifNew;
      const slot = known | (slots & ifNew);
      slotOf[community] = listed[vote] = slot;
      communities[slot] = community;
      votes[slot]++;
    }
    this.slots = slots;
  }

  private findCandidates(): void {
    const { candidates, votes, unexplained, repeats, lastSite, wasMember, leastVotes, slots } = this;
    let count = 0;
    for (let slot = 1; slot <= slots; slot++) {
      candidates[count] = slot;
      count += (leastVotes - 1 - votes[slot]) >>> 31;
    }
    for (let k = 0; k < count; k++) {
      const slot = candidates[k];
      unexplained[slot] = votes[slot];
      repeats[slot] = wasMember[slot] = 0;
      lastSite[slot] = -1;
    }
    this.candidateCount = count;
  }

  private findLiveVotes(): void {
    const { votes, leastVotes, from, to } = this;
    if (this.live.length < to - from) this.live = new Int32Array(2 * (to - from));
    const { live } = this;
    const slots = this.list.communities;
    let count = 0;
    for (let vote = from; vote < to; vote++) {
      live[count] = vote;
      count += (leastVotes - 1 - votes[slots[vote]]) >>> 31;
    }
    this.liveCount = count;
  }

  /** Pages are numbered by name, so those of a host are neighbours in a row. */
  private dropRepeats(siteOf: Uint32Array): void {
    const { live, liveCount, lastSite, votes, unexplained, repeats } = this;
    const { communities: slots, pages } = this.list;
    for (let k = 0; k < liveCount; k++) {
      const slot = slots[live[k]];
      const site = siteOf[pages[live[k]]] | 0;
      if (lastSite[slot] === site) {
        slots[live[k]] = REPEAT;
        repeats[slot]++;
        unexplained[slot] = --votes[slot];
      }
      lastSite[slot] = site;
    }
    this.narrow();
  }

  /** Drops the candidates that no longer have enough votes, and the votes that no longer count. */
  private narrow(): void {
    const { candidates, candidateCount, live, liveCount, unexplained, leastVotes } = this;
    const slots = this.list.communities;
    let count = 0;
    for (let k = 0; k < candidateCount; k++) {
      const slot = candidates[k];
      candidates[count] = slot;
      count += (leastVotes - 1 - unexplained[slot]) >>> 31;
    }
    this.candidateCount = count;
    if (count === 0) return;
    count = unexplained[REPEAT] = 0;
    for (let k = 0; k < liveCount; k++) {
      const vote = live[k];
      live[count] = vote;
      count += (leastVotes - 1 - unexplained[slots[vote] & ~(slots[vote] >> 31)]) >>> 31;
    }
    this.liveCount = count;
  }

  /** One logarithm serves many links. */
  private multiply(): void {
    const { live, factors, evidence, wasMember } = this;
    const { communities: slots, memberships } = this.list;
    const { links, shares } = this.list.far;
    const shareOf = SHARE_OF_CODE;
    for (let k = this.liveCount - 1; k >= 0; k--) {
      const slot = slots[live[k]];
      const membership = memberships[live[k]];
      let theirs = shareOf[shares[membership]];
      if (wasMember[slot] === 1) {
        const count = links[membership];
        if (count > 1) theirs *= (count - 1) / (count - theirs);
      }
      const at = FACTORS * slot;
      const product = factors[at + PRODUCT] * (factors[at + REST] + factors[at + WEIGHT] * theirs);
      if (product < 1e200 && product > 1e-200) factors[at + PRODUCT] = product;
      else {
        evidence[slot] += Math.log(product);
        factors[at + PRODUCT] = 1;
      }
    }
  }
}
