// The topical communities of each page. A page's sides ascend: 2c as a hub of community c, 2c + 1 as an authority.
import { lowerBound, NONE, sharedUint8, sharedUint32 } from '../../core/arrays.js';
import { WebtrawlError } from '../../core/errors.js';
import type { CoreList } from '../trawl/index.js';

/**
 * A page's membership is NONE, its only side, or LISTED + k, where `lists[k]` is the number of its sides and they follow.
 * Most pages then take one read from memory.
 */
export type Memberships = {
  readonly ofPage: Uint32Array;
  readonly lists: Uint32Array;
  /** A bit for each page, set for a member; or empty if members are too many for that to save reads. */
  readonly isMember: Uint8Array;
};

const LISTED = 2 ** 31;
/** As in assembly/members.ts. */
const MOST_SIDES = 4;
/** With fewer pages for each side of a member, testing a bit first costs more than the reads that it saves. */
const PAGES_A_SIDE = 4;

export function membershipsOf({ offsets, pages: members }: CoreList, copied: Uint8Array, pages: number): Memberships {
  const ofPage = sharedUint32(pages);
  for (let c = 0; c < copied.length; c++)
    if (!copied[c]) countSides(ofPage, members, offsets[2 * c], offsets[2 * c + 2]);
  const length = startLists(ofPage);
  if (length >= LISTED - 1)
    throw new WebtrawlError('resources', 'the communities have too many members to find themes');
  // With some more, so that the voting sides of any list can be read.
  const lists = sharedUint32(length + MOST_SIDES);
  for (let side = 0; side < 2 * copied.length; side++)
    if (!copied[side >>> 1]) addSide(ofPage, lists, side, members, offsets[side], offsets[side + 1]);
  return {
    ofPage,
    lists,
    isMember: PAGES_A_SIDE * offsets[2 * copied.length] <= pages ? bitsOf(ofPage) : sharedUint8(0),
  };
}

function bitsOf(ofPage: Uint32Array): Uint8Array {
  const bits = sharedUint8(Math.ceil(ofPage.length / 8));
  for (let page = 0; page < ofPage.length; page++) if (ofPage[page] !== NONE) bits[page >>> 3] |= 1 << (page & 7);
  return bits;
}

function countSides(counts: Uint32Array, members: Uint32Array, from: number, to: number): void {
  for (let k = from; k < to; k++) counts[members[k]]++;
}

/** Turns counts into memberships, but for those of one side. Returns the length of the lists. */
function startLists(ofPage: Uint32Array): number {
  let length = 0;
  for (let page = 0; page < ofPage.length; page++) {
    const count = ofPage[page];
    ofPage[page] = count > 1 ? length | LISTED : count - 1;
    length += count > 1 ? count + 1 : 0;
  }
  return length;
}

function addSide(
  ofPage: Uint32Array,
  lists: Uint32Array,
  side: number,
  members: Uint32Array,
  from: number,
  to: number,
) {
  for (let k = from; k < to; k++) {
    const membership = ofPage[members[k]] | 0;
    if (membership >= 0) ofPage[members[k]] = side;
    else lists[listOf(membership) + ++lists[listOf(membership)]] = side;
  }
}

// The functions below take memberships as signed numbers, as a kernel passes them. One with a list is then below -1.

const listOf = (membership: number): number => membership & (LISTED - 1);

/** The best of a page's communities, or -1. */
export const bestCommunity = (lists: Uint32Array, membership: number): number =>
  (membership < -1 ? lists[listOf(membership) + 1] : membership) >> 1;

export function hasCommunity(lists: Uint32Array, membership: number, community: number): boolean {
  if (membership >= -1) return membership >> 1 === community;
  const start = listOf(membership) + 1;
  const end = start + lists[start - 1];
  const at = lowerBound(lists, 2 * community, start, end);
  return at < end && lists[at] >>> 1 === community;
}

/** Whether one of the best communities of a member has the other too. */
export function shareCommunity(lists: Uint32Array, membership: number, other: number): boolean {
  if (membership >= 0) return hasCommunity(lists, other, membership >> 1);
  const start = listOf(membership) + 1;
  for (let k = start, end = start + Math.min(lists[start - 1], 2 * MOST_SIDES); k < end; k++)
    if (hasCommunity(lists, other, lists[k] >>> 1)) return true;
  return false;
}

/** Fills in the `Member` of assembly/members.ts at each of the addresses `memory[from, to)`. */
export function readSides(lists: Uint32Array, memory: Uint32Array, from: number, to: number): void {
  for (let k = from; k < to; k++) {
    const member = memory[k] >>> 2;
    const list = listOf(memory[member + MOST_SIDES + 1]);
    memory[member] = lists[list + 1];
    memory[member + 1] = lists[list + 2];
    memory[member + 2] = lists[list + 3];
    memory[member + 3] = lists[list + 4];
    memory[member + MOST_SIDES] = lists[list];
  }
}
