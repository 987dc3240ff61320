// The layout of an assignment, as in assignment.ts.
import { get } from '../../../../core/assembly/stack';

/** A record is a community and a detail. */
export const RECORD_BYTES: u32 = 8;
export const MOST_LINKS: u32 = 0xffff;
export const SHARE_SHIFT: u32 = 16;
export const IS_CLEAR: u32 = 1 << 24;
/** In an assignment: it is the page's first record. */
export const IS_FIRST: u32 = 1 << 25;
/** Beside IS_FIRST: the page is in a community that has not settled. */
export const ACTIVE_SHIFT: u32 = 26;
/** In a head's second word, beside the number of records. */
export const HAS_MANY: u32 = 1 << 31;

export function shareCode(share: f64): u32 {
  return u32(max(0, min(255, i32(0.5 - (16 / Math.LN2) * Math.log(share)))));
}

export function isMember(directory: usize, page: u32): u32 {
  return (get(directory, 2 * (page >> 5)) >> page) & 1;
}

/** How many members come before the page. */
export function rankOf(directory: usize, page: u32): u32 {
  const at = directory + 8 * (page >> 5);
  return load<u32>(at, 4) + popcnt<u32>(load<u32>(at) & ~(u32(-1) << page));
}

/** All ones or all zeros. Branch-free, as are the next two: it cannot be predicted. */
export function ifMany(head: usize): u32 {
  return u32(load<i32>(head, 4) >> 31);
}

/** The address of a member's first record. */
export function recordsOf(head: usize, records: usize): usize {
  return head ^ ((head ^ (records + 4 * load<u32>(head))) & inline.always(ifMany(head)));
}

export function recordBytesOf(head: usize): u32 {
  return RECORD_BYTES * (1 + ((load<u32>(head, 4) - 1) & inline.always(ifMany(head))));
}
