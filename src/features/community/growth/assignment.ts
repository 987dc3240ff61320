// Which communities each page is in, in one role, laid out for a pass that looks up the far end of every link.
import { popcount } from '../../../core/bit-set.js';

export type Role = 'hub' | 'authority';

/**
 * Triples in order of page: the page, the community, and the detail. A page's first membership is the one with the
 * most evidence, and no page is in two lists.
 */
export interface MembershipList {
  readonly memberships: Uint32Array;
}

/** It takes up to 3 bits for each page of the snapshot, a head for each member, and 8 bytes for each of `records`. */
export type Assignment = {
  /** Word 2w has a bit for each of the pages [32w, 32w + 32) that is a member; word 2w + 1 counts those before. */
  readonly directory: Uint32Array;
  /** A bit for each page that is in a community that has not settled. Absent if most members are. */
  readonly active?: Uint32Array;
  /**
   * By rank among the members. A record is a community and a detail, and the head of a member with one record is that
   * record, so that it takes one cache miss to find. Any other head has the place of its first in `records`, and then
   * HAS_MANY with their number. If sites count, each head has the page's site as a third word.
   */
  readonly heads: Uint32Array;
  readonly records: Uint32Array;
};

// A detail has the page's links with the community's other side, up to MOST_LINKS; the same as a share of all its
// links (see `shareCode`); and flags. assembly/records.ts has the same layout.
const MOST_LINKS = 0xffff;
const SHARE_SHIFT = 16;
/** The page's other links point to other communities less than these do to this one. */
export const IS_CLEAR = 1 << 24;
const HAS_MANY = 1 << 31;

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

/** 3 if the heads have sites, else 2. */
export function headWordsOf({ directory, heads }: Assignment): number {
  const members = directory[directory.length - 1] + popcount(directory[directory.length - 2] | 0);
  return members > 0 ? heads.length / members : 2;
}

/** How many words of `records` a head with this second word has. */
export const recordWordsOf = (second: number): number => (second & HAS_MANY ? 2 * (second & ~HAS_MANY) : 0);

/** The range of `records` that belongs to the heads in the words `[from, to)`. */
export function recordRange(heads: Uint32Array, headWords: number, from: number, to: number): [number, number] {
  let first = from;
  while (first < to && recordWordsOf(heads[first + 1]) === 0) first += headWords;
  if (first === to) return [0, 0];
  let last = to - headWords;
  while (recordWordsOf(heads[last + 1]) === 0) last -= headWords;
  return [heads[first], heads[last] + recordWordsOf(heads[last + 1])];
}
