// Which communities each page is in, in one role, laid out for a pass that looks up the far end of every link.
import { sharedUint32 } from '../../../core/arrays.js';
import { lowestBit, popcount } from '../../../core/bit-set.js';

export type Role = 'hub' | 'authority';

/**
 * Triples in order of page: the page, the community, and the detail. A page's first membership is the one with the
 * most evidence, and no page is in two lists.
 */
export interface MembershipList {
  readonly memberships: Uint32Array;
}

/** It takes 3 bits for each page of the snapshot, and 12 bytes for each membership. */
export type Assignment = {
  /** Word 2w has a bit for each of the pages [32w, 32w + 32) that is a member; word 2w + 1 counts those before. */
  readonly directory: Uint32Array;
  /** A bit for each page that is in a community that has not settled. */
  readonly active: Uint32Array;
  /** The member of rank r has `records[offsets[r], offsets[r + 1])`: a community and a detail for each membership. */
  readonly offsets: Uint32Array;
  readonly records: Uint32Array;
};

// A detail has the page's links with the community's other side, up to MOST_LINKS; the same as a share of all its
// links (see `shareCode`); and two flags. assembly/step.ts has the same layout.
const MOST_LINKS = 0xffff;
const SHARE_SHIFT = 16;
/** The page's other links point to other communities less than these do to this one. */
export const IS_CLEAR = 1 << 24;
/** In an assignment: it is the page's first record. */
const IS_FIRST = 1 << 25;

export const detailOf = (links: number, share: number, flags: number): number =>
  Math.min(MOST_LINKS, links) | (shareCode(share) << SHARE_SHIFT) | flags;
export const linksOf = (detail: number): number => detail & MOST_LINKS;
export const shareOf = (detail: number): number => SHARE_OF_CODE[(detail >>> SHARE_SHIFT) & 0xff];

/** A share is kept as a byte, in steps of 4%: code c stands for 2^(-c / 16). */
const shareCode = (share: number): number => Math.max(0, Math.min(255, (0.5 - (16 / Math.LN2) * Math.log(share)) | 0));
export const SHARE_OF_CODE = Float64Array.from({ length: 256 }, (_, code) => 2 ** (-code / 16));

/** How many members come before the page, which may be the one past the last. */
export function membersBefore(directory: Uint32Array, page: number): number {
  return directory[2 * (page >>> 5) + 1] + popcount(directory[2 * (page >>> 5)] & ~(-1 << page));
}

/** Visits every membership in order of page. */
export function eachMembership(
  { directory, offsets, records }: Assignment,
  visit: (page: number, community: number, detail: number) => void,
): void {
  for (let w = 0, rank = 0; 2 * w < directory.length; w++) {
    for (let bits = directory[2 * w] | 0; bits !== 0; bits &= bits - 1, rank++) {
      const page = 32 * w + lowestBit(bits);
      for (let k = offsets[rank]; k < offsets[rank + 1]; k += 2) visit(page, records[k], records[k + 1]);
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
  const most = lists.reduce((sum, { memberships }) => sum + memberships.length / 3, 0);
  const words = (pageCount >>> 5) + 1;
  const assignment = {
    directory: sharedUint32(2 * words),
    active: sharedUint32(words),
    offsets: sharedUint32(most + 1),
    records: sharedUint32(2 * most),
  };
  let members = 0;
  for (const list of lists) members = addMembers(assignment, members, list, successors, isActive);
  countBefore(assignment.directory);
  return assignment;
}

/** Adds a list's pages to the first `before` members, and returns the new number of members. */
function addMembers(
  { directory, active, offsets, records }: Assignment,
  before: number,
  { memberships }: MembershipList,
  successors: Int32Array,
  isActive: Uint8Array,
): number {
  let members = before;
  let length = offsets[members];
  for (let k = 0, last = -1, first = 0; k < memberships.length; k += 3) {
    const community = successors[memberships[k + 1]];
    if (community < 0) continue;
    const page = memberships[k] | 0;
    let detail = memberships[k + 2] & ~IS_FIRST;
    active[page >>> 5] |= isActive[community] << page;
    if (page !== last) {
      directory[2 * (page >>> 5)] |= 1 << page;
      members++;
      first = length;
      last = page;
      detail |= IS_FIRST;
    }
    // After a merge, two memberships of a page may be one.
    let at = first;
    while (at < length && records[at] !== community) at += 2;
    if (at < length) records[at + 1] = joinDetails(records[at + 1], detail);
    else {
      records[length++] = community;
      records[length++] = detail;
      offsets[members] = length;
    }
  }
  return members;
}

const joinDetails = (a: number, b: number) =>
  detailOf(linksOf(a) + linksOf(b), shareOf(a) + shareOf(b), (a | b) & (IS_CLEAR | IS_FIRST));

function countBefore(directory: Uint32Array): void {
  for (let at = 2; at < directory.length; at += 2)
    directory[at + 1] = directory[at - 1] + popcount(directory[at - 2] | 0);
}
