// The topical communities of each page.
import { lowerBound, NONE, sharedUint32 } from '../../core/arrays.js';
import type { CoreList } from '../trawl/index.js';

/** Page p's sides are `sides[offsets[p], offsets[p + 1])`, ascending: 2c as a hub of community c, 2c + 1 as an authority. */
export type Memberships = { readonly offsets: Uint32Array; readonly sides: Uint32Array };

/** Where a page's communities vote, only so many of its best do: a popular page can be in thousands. */
export const MOST_SIDES = 4;

export function membershipsOf(members: CoreList, copied: Uint8Array, pages: number): Memberships {
  const offsets = sharedUint32(pages + 2);
  for (let side = 0; side < 2 * copied.length; side++) {
    if (copied[side >>> 1]) continue;
    for (let k = members.offsets[side]; k < members.offsets[side + 1]; k++) offsets[members.pages[k] + 2]++;
  }
  for (let page = 0; page < pages; page++) offsets[page + 2] += offsets[page + 1];
  // One more, so that the start of an empty row can be read.
  const sides = sharedUint32(offsets[pages + 1] + 1);
  for (let side = 0; side < 2 * copied.length; side++) {
    if (copied[side >>> 1]) continue;
    for (let k = members.offsets[side]; k < members.offsets[side + 1]; k++)
      sides[offsets[members.pages[k] + 1]++] = side;
  }
  return { offsets, sides };
}

/** The best of a page's communities, or NONE. */
export const bestCommunity = ({ offsets, sides }: Memberships, page: number): number =>
  offsets[page + 1] > offsets[page] ? sides[offsets[page]] >>> 1 : NONE;

export function isMemberOf({ offsets, sides }: Memberships, page: number, community: number): boolean {
  const end = offsets[page + 1];
  const at = lowerBound(sides, 2 * community, offsets[page], end);
  return at < end && sides[at] >>> 1 === community;
}

/** Whether one of the best communities of `page` has `other` too. */
export function shareCommunity(memberships: Memberships, page: number, other: number): boolean {
  const { offsets, sides } = memberships;
  for (let k = offsets[page], end = Math.min(offsets[page + 1], k + 2 * MOST_SIDES); k < end; k++)
    if (isMemberOf(memberships, other, sides[k] >>> 1)) return true;
  return false;
}
