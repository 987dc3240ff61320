// One page's links, counted by the community at their far end, and the evidence that they give for each.
import { Uint32List } from '../../../core/arrays.js';
import { type Assignment, memberRank, SHARE_OF_CODE } from './assignment.js';

/** An entry is a link to one membership: the slot's entry before it, the link's place in the row, the membership. */
const ENTRY = 3;

export class LinkTally {
  /** The communities that the page's links reach. A community's slot is its place here. */
  readonly communities = new Uint32List();
  /** By slot: the links that count, which are one for each site if the far ends are hubs. */
  votes = new Uint32Array(256);
  /** After `evidence`: the votes that were not explained, and their share of the page's links. */
  usedVotes = 0;
  share = 0;
  /** By slot: all links that reach it, the site of the last one plus one, and its latest entry. */
  private links = new Uint32Array(256);
  private lastSite = new Uint32Array(256);
  private latest = new Uint32Array(256);
  private readonly entries = new Uint32List();
  /** By place in the row: 1 if the link is explained. */
  private explained = new Uint8Array(256);
  private targets: Uint32Array = new Uint32Array(0);
  private start = 0;
  private degree = 0;
  /** By community: its slot plus one. */
  private slotOf = new Uint32Array(0);
  private far!: Assignment;
  private siteOf: Uint32Array | undefined;

  /** Sets the memberships of the links' far ends. With `siteOf`, far ends on one site have one vote. */
  against(far: Assignment, communityCount: number, siteOf: Uint32Array | undefined): void {
    this.far = far;
    this.siteOf = siteOf;
    if (this.slotOf.length < communityCount) this.slotOf = new Uint32Array(communityCount);
  }

  /** Tallies the row `targets[start, end)`. */
  count(targets: Uint32Array, start: number, end: number): void {
    const { slotOf, siteOf, entries } = this;
    const { directory, offsets, communities } = this.far;
    for (let slot = 0; slot < this.communities.length; slot++) slotOf[this.communities.array[slot]] = 0;
    this.communities.length = 0;
    this.targets = targets;
    this.start = start;
    this.degree = end - start;
    if (this.explained.length < this.degree) this.explained = new Uint8Array(2 * this.degree);
    const { explained } = this;
    let length = ENTRY;
    for (let k = start; k < end; k++) {
      const rank = memberRank(directory, targets[k]);
      if (rank < 0) continue;
      explained[k - start] = 0;
      const site = (siteOf ? siteOf[targets[k]] : targets[k]) + 1;
      for (let membership = offsets[rank], last = offsets[rank + 1]; membership < last; membership++) {
        const slot = (slotOf[communities[membership]] || this.open(communities[membership])) - 1;
        this.links[slot]++;
        // Pages are numbered by name, so those of a host are neighbours in a row.
        if (this.lastSite[slot] === site) continue;
        this.lastSite[slot] = site;
        this.votes[slot]++;
        if (length + ENTRY > entries.array.length) {
          entries.length = length;
          entries.reserve(ENTRY);
        }
        entries.array[length] = this.latest[slot];
        entries.array[length + 1] = k - start;
        entries.array[length + 2] = membership;
        this.latest[slot] = length;
        length += ENTRY;
      }
    }
  }

  /**
   * The log-likelihood ratio, in nats, of "a share s of the page's links is drawn from this community" against "all
   * are drawn by degree": the sum over its links of ln(1 - s + s * lift * share(far end)), where a far end that is no
   * member, or whose link is explained, has the share 0. With `leaveOut`, the page's own link is first taken from each
   * far end's share, so that no member vouches for itself.
   */
  evidence(slot: number, lift: number, leaveOut: boolean): number {
    const { explained } = this;
    const { links, shares } = this.far;
    const entries = this.entries.array;
    let votes = 0;
    for (let at = this.latest[slot]; at !== 0; at = entries[at]) votes += 1 - explained[entries[at + 1]];
    const degree = this.degree - this.links[slot] + this.votes[slot];
    const share = votes / degree;
    this.usedVotes = votes;
    this.share = share;
    if (votes === 0) return 0;
    let sum = votes < degree ? (degree - votes) * Math.log(1 - share) : 0;
    // One logarithm serves many links.
    let product = 1;
    for (let at = this.latest[slot]; at !== 0; at = entries[at]) {
      if (explained[entries[at + 1]]) continue;
      const theirs = SHARE_OF_CODE[shares[entries[at + 2]]];
      const count = links[entries[at + 2]];
      const without = leaveOut && count > 1 ? (theirs * (count - 1)) / (count - theirs) : theirs;
      product *= 1 - share + share * lift * without;
      if (product < 1e200 && product > 1e-200) continue;
      sum += Math.log(product);
      product = 1;
    }
    return sum + Math.log(product);
  }

  /** The links that reach this slot give no more evidence, for it or for any other. */
  explain(slot: number): void {
    const entries = this.entries.array;
    for (let at = this.latest[slot]; at !== 0; at = entries[at]) this.explained[entries[at + 1]] = 1;
  }

  /** The votes for this slot whose far end is in `community` too. */
  sharedVotes(slot: number, community: number): number {
    const { directory, offsets, communities } = this.far;
    const entries = this.entries.array;
    let shared = 0;
    for (let at = this.latest[slot]; at !== 0; at = entries[at]) {
      const rank = memberRank(directory, this.targets[this.start + entries[at + 1]]);
      for (let k = offsets[rank]; k < offsets[rank + 1]; k++) if (communities[k] === community) shared++;
    }
    return shared;
  }

  private open(community: number): number {
    const slot = this.communities.length;
    if (slot === this.links.length) {
      for (const name of ['links', 'votes', 'lastSite', 'latest'] as const) {
        const grown = new Uint32Array(2 * slot);
        grown.set(this[name]);
        this[name] = grown;
      }
    }
    this.links[slot] = this.votes[slot] = this.lastSite[slot] = this.latest[slot] = 0;
    this.communities.push(community);
    this.slotOf[community] = slot + 1;
    return slot + 1;
  }
}
