// The votes of a few neighbouring rows: each link gives one for every community that its far end is in.
//
// Far ends lie all over the memory, and finding one's communities takes three dependent reads. So each read is made
// for many links together (core/gather.ts).
import { Uint32List } from '../../../core/arrays.js';
import { gather } from '../../../core/gather.js';
import { type Assignment, memberRank } from './assignment.js';

/** So many links are looked up together. What they touch fits the processor's cache. */
const CHUNK = 512;

export class VoteList {
  /** By vote: its community, which the tally replaces by a slot; the far end; and the membership of that. */
  communities = new Int32Array(16 * CHUNK);
  pages = new Int32Array(16 * CHUNK);
  memberships = new Int32Array(16 * CHUNK);
  length = 0;
  /** By row: where its votes end, once they are looked up; and how many of its links give any. */
  readonly ends = new Uint32List();
  readonly voters = new Uint32List();
  readonly far: Assignment;
  private readonly farEnds: Uint32Array;
  /** By link that waits to be looked up: its far end, the range of its memberships, and the first one's community. */
  private readonly waiting = new Int32Array(2 * CHUNK);
  private readonly firsts = new Uint32Array(2 * CHUNK + 1);
  private readonly lasts = new Uint32Array(2 * CHUNK);
  private readonly leading = new Uint32Array(2 * CHUNK);
  private waitingLinks = 0;
  private finishedRows = 0;

  constructor(far: Assignment) {
    this.far = far;
    this.farEnds = far.offsets.subarray(1);
  }

  get isFull(): boolean {
    return this.length + this.waitingLinks + this.ends.length >= CHUNK;
  }

  clear(): void {
    this.length = this.ends.length = this.voters.length = this.finishedRows = 0;
  }

  /** Adds the row `targets[start, end)`. */
  add(targets: Uint32Array, start: number, end: number): void {
    let voters = 0;
    for (let from = start; from < end; from += CHUNK) {
      if (this.waitingLinks >= CHUNK) this.lookUp();
      const before = this.waitingLinks;
      this.waitingLinks = keepMembers(targets, from, Math.min(end, from + CHUNK), this.far, this.waiting, before);
      voters += this.waitingLinks - before;
    }
    this.ends.push(this.waitingLinks);
    this.voters.push(voters);
  }

  /** Turns the links that wait into votes. */
  lookUp(): void {
    const { far, firsts, lasts, waitingLinks } = this;
    findRanks(this.waiting, waitingLinks, far.directory, firsts);
    gather(this.farEnds, firsts, 0, waitingLinks, lasts);
    gather(far.offsets, firsts, 0, waitingLinks, firsts);
    gather(far.communities, firsts, 0, waitingLinks, this.leading);
    this.reserve(totalLength(firsts, lasts, waitingLinks));
    this.length = firsts[waitingLinks] = this.listVotes();
    const { array: ends, length: rows } = this.ends;
    for (let r = this.finishedRows; r < rows; r++) ends[r] = firsts[ends[r]];
    this.finishedRows = rows;
    this.waitingLinks = 0;
  }

  /** Leaves each link's first vote in `firsts`, and returns the end of the last. */
  private listVotes(): number {
    const { waiting, firsts, lasts, leading, waitingLinks, communities, pages, memberships } = this;
    const farCommunities = this.far.communities;
    let at = this.length;
    for (let link = 0; link < waitingLinks; link++) {
      const page = waiting[link];
      const last = lasts[link] | 0;
      let membership = firsts[link] | 0;
      firsts[link] = at;
      for (let community = leading[link] | 0; ; community = farCommunities[membership] | 0) {
        communities[at] = community;
        pages[at] = page;
        memberships[at++] = membership++;
        if (membership === last) break;
      }
    }
    return at;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.pages.length) return;
    const grown = (old: Int32Array) => {
      // Memory that is never written costs nothing, and a list that grew in small steps would leave many copies behind.
      const array = new Int32Array(4 * (this.length + more));
      array.set(old.subarray(0, this.length));
      return array;
    };
    this.communities = grown(this.communities);
    this.pages = grown(this.pages);
    this.memberships = grown(this.memberships);
  }
}

/** Branch-free: whether a far end is a member cannot be predicted. */
function keepMembers(targets: Uint32Array, from: number, to: number, far: Assignment, into: Int32Array, start: number) {
  const { directory } = far;
  let at = start;
  for (let k = from; k < to; k++) {
    const page = targets[k] | 0;
    into[at] = page;
    at += (directory[2 * (page >>> 5)] >>> page) & 1;
  }
  return at;
}

function findRanks(pages: Int32Array, count: number, directory: Uint32Array, ranks: Uint32Array): void {
  for (let k = 0; k < count; k++) ranks[k] = memberRank(directory, pages[k]);
}

function totalLength(starts: Uint32Array, ends: Uint32Array, count: number): number {
  let total = 0;
  for (let k = 0; k < count; k++) total = (total + ends[k] - starts[k]) | 0;
  return total;
}
