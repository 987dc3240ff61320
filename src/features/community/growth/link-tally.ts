// One page's links, counted by the community at their far end, and the evidence that they give for each.
import { type Assignment, memberRank, SHARE_OF_CODE } from './assignment.js';

/**
 * An entry is a vote for one membership of a link's far end. Its fields: the slot, the slot's entry before it, the
 * membership, and the first entry of the same link. The entries of a link are neighbours.
 */
const SLOT = 0;
const BEFORE = 1;
const MEMBERSHIP = 2;
const LINK = 3;
const ENTRY = 4;
/** In place of a slot. */
const EXPLAINED = -1;

const LOGS = Float64Array.from({ length: 1024 }, (_, n) => Math.log(n));
const logOf = (n: number) => (n < 1024 ? LOGS[n] : Math.log(n));

export class LinkTally {
  /** How many communities the page's links reach. Each has a slot, from 0. */
  slots = 0;
  /** By slot: its community; its votes, which are its links less those that repeat a site; and those not explained. */
  communities = new Int32Array(256);
  votes = new Int32Array(256);
  unexplained = new Int32Array(256);
  /** By slot: the links that repeat a site, the site of the last link, and its latest entry. */
  private repeats = new Int32Array(256);
  private lastSite = new Int32Array(256);
  private latest = new Int32Array(256);
  private entries = new Int32Array(4096);
  private entriesEnd = 0;
  private degree = 0;
  /** By community: its slot plus one. */
  private slotOf = new Int32Array(0);
  private far!: Assignment;
  private siteOf: Uint32Array | undefined;

  /** Sets the memberships of the links' far ends. With `siteOf`, far ends on one site have one vote. */
  against(far: Assignment, communityCount: number, siteOf: Uint32Array | undefined): void {
    this.far = far;
    this.siteOf = siteOf;
    if (this.slotOf.length < communityCount) this.slotOf = new Int32Array(communityCount);
  }

  /** Tallies the row `targets[start, end)`. */
  count(targets: Uint32Array, start: number, end: number): void {
    while (!this.tryCount(targets, start, end)) {
      for (let slot = 0; slot < this.slots; slot++) this.slotOf[this.communities[slot]] = 0;
      if (this.slots < this.votes.length) this.entries = new Int32Array(2 * this.entries.length);
      else {
        const grown = () => new Int32Array(2 * this.slots);
        [this.communities, this.votes, this.unexplained] = [grown(), grown(), grown()];
        [this.repeats, this.lastSite, this.latest] = [grown(), grown(), grown()];
      }
      this.slots = 0;
    }
  }

  /** The slot's unexplained votes as a share of the page's links. */
  share(slot: number): number {
    return this.unexplained[slot] / (this.degree - this.repeats[slot]);
  }

  /**
   * The log-likelihood ratio, in nats, of "a share s of the page's links is drawn from this community" against "all
   * are drawn by degree": the sum over its links of ln(1 - s + s * lift * share(far end)), where a far end that is no
   * member, or whose link is explained, has the share 0. With `leaveOut`, the page's own link is first taken from each
   * far end's share, so that no member vouches for itself.
   */
  evidence(slot: number, lift: number, leaveOut: boolean): number {
    if (this.unexplained[slot] === 0) return 0;
    const { entries } = this;
    const { links, shares } = this.far;
    const degree = this.degree - this.repeats[slot];
    const others = degree - this.unexplained[slot];
    const rest = others / degree;
    const weight = (1 - rest) * lift;
    let sum = others > 0 ? others * (logOf(others) - logOf(degree)) : 0;
    // One logarithm serves many links.
    let product = 1;
    for (let at = this.latest[slot]; at !== 0; at = entries[at + BEFORE]) {
      if (entries[at + SLOT] === EXPLAINED) continue;
      let theirs = SHARE_OF_CODE[shares[entries[at + MEMBERSHIP]]];
      if (leaveOut) {
        const count = links[entries[at + MEMBERSHIP]];
        if (count > 1) theirs *= (count - 1) / (count - theirs);
      }
      product *= rest + weight * theirs;
      if (product < 1e200 && product > 1e-200) continue;
      sum += Math.log(product);
      product = 1;
    }
    return sum + Math.log(product);
  }

  /** The links that reach this slot give no more evidence, for it or for any other. */
  explain(slot: number): void {
    const { entries, unexplained, entriesEnd } = this;
    if (this.slots === 1) unexplained[slot] = 0;
    for (let at = this.latest[slot]; unexplained[slot] > 0; at = entries[at + BEFORE]) {
      if (entries[at + SLOT] === EXPLAINED) continue;
      const link = entries[at + LINK];
      for (let same = link; same < entriesEnd && entries[same + LINK] === link; same += ENTRY) {
        unexplained[entries[same + SLOT]]--;
        entries[same + SLOT] = EXPLAINED;
      }
    }
  }

  /** The votes for this slot whose far end votes for `community` too. */
  sharedVotes(slot: number, community: number): number {
    const { entries, entriesEnd } = this;
    const { communities } = this.far;
    let shared = 0;
    for (let at = this.latest[slot]; at !== 0; at = entries[at + BEFORE]) {
      const link = entries[at + LINK];
      for (let same = link; same < entriesEnd && entries[same + LINK] === link; same += ENTRY)
        if (communities[entries[same + MEMBERSHIP]] === community) shared++;
    }
    return shared;
  }

  /** False if it ran out of slots or entries. */
  private tryCount(targets: Uint32Array, start: number, end: number): boolean {
    const { slotOf, siteOf, entries, communities, votes, unexplained, repeats, lastSite, latest } = this;
    const { directory, offsets, communities: farCommunities } = this.far;
    for (let slot = 0; slot < this.slots; slot++) slotOf[communities[slot]] = 0;
    let slots = 0;
    let at = ENTRY;
    for (let k = start; k < end; k++) {
      const rank = memberRank(directory, targets[k]);
      if (rank < 0) continue;
      const site = siteOf ? siteOf[targets[k]] | 0 : k;
      const link = at;
      for (let membership = offsets[rank] | 0, last = offsets[rank + 1] | 0; membership < last; membership++) {
        const community = farCommunities[membership] | 0;
        let slot = slotOf[community] - 1;
        if (at === entries.length || (slot < 0 && slots === votes.length)) {
          this.slots = slots;
          return false;
        }
        if (slot < 0) {
          slot = slots++;
          slotOf[community] = slots;
          communities[slot] = community;
          votes[slot] = repeats[slot] = latest[slot] = 0;
        } else if (lastSite[slot] === site) {
          // Pages are numbered by name, so those of a host are neighbours in a row.
          repeats[slot]++;
          continue;
        }
        lastSite[slot] = site;
        unexplained[slot] = ++votes[slot];
        entries[at + SLOT] = slot;
        entries[at + BEFORE] = latest[slot];
        entries[at + MEMBERSHIP] = membership;
        entries[at + LINK] = link;
        latest[slot] = at;
        at += ENTRY;
      }
    }
    this.slots = slots;
    this.entriesEnd = at;
    this.degree = end - start;
    return true;
  }
}
