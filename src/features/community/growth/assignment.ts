// Which communities each page is in, in one role, laid out for a pass that looks up the far end of every link.
import { sharedUint8, sharedUint32 } from '../../../core/arrays.js';
import { popcount } from '../../../core/bit-set.js';

export type Role = 'hub' | 'authority';

type MembershipColumns = {
  readonly communities: Uint32Array;
  /** The page's links with the community's other side, up to MOST_LINKS. */
  readonly links: Uint16Array;
  /** The same as a share of all its links: see `shareCode`. */
  readonly shares: Uint8Array;
  /** 1 if the page's other links point to other communities less than these do to this one. */
  readonly isClear: Uint8Array;
};

/** In order of page, and no page is in two lists. A page's first membership is the one with the most evidence. */
export type MembershipList = MembershipColumns & { readonly pages: Uint32Array };

/** It takes 3 bits for each page of the snapshot, and 12 bytes for each membership. */
export type Assignment = MembershipColumns & {
  /** Word 2w has a bit for each of the pages [32w, 32w + 32) that is a member; word 2w + 1 counts those before. */
  readonly directory: Uint32Array;
  /** A bit for each page that is in a community that has not settled. */
  readonly active: Uint32Array;
  /** The member of rank r has the memberships `[offsets[r], offsets[r + 1])`. */
  readonly offsets: Uint32Array;
};

export const MOST_LINKS = 0xffff;

/** A share is kept as a byte, in steps of 4%: code c stands for 2^(-c / 16). */
export const shareCode = (share: number): number =>
  Math.max(0, Math.min(255, (0.5 - (16 / Math.LN2) * Math.log(share)) | 0));
export const SHARE_OF_CODE = Float64Array.from({ length: 256 }, (_, code) => 2 ** (-code / 16));

/** The page's place in `offsets`, or -1 if it is in no community. */
export function memberRank(directory: Uint32Array, page: number): number {
  const word = directory[2 * (page >>> 5)] | 0;
  const bit = 1 << (page & 31);
  return word & bit ? directory[2 * (page >>> 5) + 1] + popcount(word & ~-bit) : -1;
}

/** Visits every membership in order of page. */
export function eachMembership(assignment: Assignment, visit: (page: number, membership: number) => void): void {
  const { directory, offsets } = assignment;
  for (let w = 0, rank = 0; 2 * w < directory.length; w++) {
    for (let bits = directory[2 * w] | 0; bits !== 0; bits &= bits - 1, rank++) {
      const page = 32 * w + 31 - Math.clz32(bits & -bits);
      for (let k = offsets[rank]; k < offsets[rank + 1]; k++) visit(page, k);
    }
  }
}

/** `successors` has what each community has become: itself, the one that it was merged into, or -1 if dissolved. */
export function indexMemberships(
  lists: readonly MembershipList[],
  pageCount: number,
  successors: Int32Array,
  isActive: Uint8Array,
): Assignment {
  const most = lists.reduce((sum, { pages }) => sum + pages.length, 0);
  const words = Math.ceil(pageCount / 32);
  const assignment = {
    directory: sharedUint32(2 * words),
    active: sharedUint32(words),
    offsets: sharedUint32(most + 1),
    communities: sharedUint32(most),
    links: new Uint16Array(new SharedArrayBuffer(2 * most)),
    shares: sharedUint8(most),
    isClear: sharedUint8(most),
  };
  let members = 0;
  for (const list of lists) members = addMembers(assignment, members, list, successors, isActive);
  countBefore(assignment.directory);
  return assignment;
}

/** Adds a list's pages to the first `before` members, and returns the new number of members. */
function addMembers(
  { directory, active, offsets, communities, links, shares, isClear }: Assignment,
  before: number,
  list: MembershipList,
  successors: Int32Array,
  isActive: Uint8Array,
): number {
  const { pages, communities: listed, links: listedLinks, shares: listedShares, isClear: listedClear } = list;
  let members = before;
  let length = offsets[members] | 0;
  for (let k = 0, last = -1, first = 0; k < pages.length; k++) {
    const community = successors[listed[k]];
    if (community < 0) continue;
    const page = pages[k] | 0;
    if (page !== last) {
      directory[2 * (page >>> 5)] |= 1 << page;
      members++;
      first = length;
      last = page;
    }
    active[page >>> 5] |= isActive[community] << page;
    // After a merge, two memberships of a page may be one.
    let at = first;
    while (at < length && communities[at] !== community) at++;
    if (at < length) {
      shares[at] = shareCode(SHARE_OF_CODE[shares[at]] + SHARE_OF_CODE[listedShares[k]]);
      links[at] = Math.min(MOST_LINKS, links[at] + listedLinks[k]);
      isClear[at] |= listedClear[k];
    } else {
      communities[at] = community;
      shares[at] = listedShares[k];
      links[at] = listedLinks[k];
      isClear[at] = listedClear[k];
      offsets[members] = ++length;
    }
  }
  return members;
}

function countBefore(directory: Uint32Array): void {
  for (let at = 2; at < directory.length; at += 2)
    directory[at + 1] = directory[at - 1] + popcount(directory[at - 2] | 0);
}

/** Collects a MembershipList. */
export class MembershipListBuilder {
  length = 0;
  private list = emptyList(1024);

  add(page: number, community: number, links: number, share: number, isClear: number): void {
    if (this.length === this.list.pages.length) this.list = this.copy(2 * this.length);
    const { list } = this;
    list.pages[this.length] = page;
    list.communities[this.length] = community;
    list.links[this.length] = Math.min(MOST_LINKS, links);
    list.shares[this.length] = share;
    list.isClear[this.length++] = isClear;
  }

  /** The memberships so far, in arrays of their own. */
  copy(capacity = this.length): MembershipList {
    const copy = emptyList(capacity);
    for (const name of Object.keys(copy) as (keyof MembershipList)[])
      copy[name].set(this.list[name].subarray(0, this.length));
    return copy;
  }
}

const emptyList = (length: number): MembershipList => ({
  pages: new Uint32Array(length),
  communities: new Uint32Array(length),
  links: new Uint16Array(length),
  shares: new Uint8Array(length),
  isClear: new Uint8Array(length),
});
