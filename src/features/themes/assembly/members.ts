// Unpacks the memberships of ../memberships.ts.
import { allocate, get, newList, release, set } from '../../../core/assembly/stack';
import { lookUpMemberships, NONE, readSides } from './host';

/** Where a page's communities vote, only so many of its best do: a popular page can be in thousands. They fill a v128. */
export const MOST_SIDES: u32 = 4;

/** A page in some community. Of the sides that it starts with, only `min(sides, MOST_SIDES)` mean anything. */
export class Member {
  first: u32;
  second: u32;
  third: u32;
  fourth: u32;
  sides: u32;
  membership: u32;
  /** The address at which its membership was found. */
  source: usize;

  static at(address: usize): Member {
    return changetype<Member>(address);
  }
}
export const MEMBER_BYTES: u32 = 28;

/** The address of a bit for each page, which is set for a member; or 0. */
let memberBits: usize = 0;

export function setMemberBits(address: usize): void {
  memberBits = address;
}

/** Replaces the pages of a list by their memberships. */
export function findMemberships(list: usize, length: u32): void {
  const bits = memberBits;
  if (bits === 0) {
    lookUpMemberships(list, length);
    return;
  }
  const places = newList(length + 1);
  let count: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const page = get(list, k);
    set(places, count, k);
    count += (u32(load<u8>(bits + (page >> 3))) >> (page & 7)) & 1;
  }
  const found = newList(count);
  for (let k: u32 = 0; k < count; k++) set(found, k, get(list, get(places, k)));
  lookUpMemberships(found, count);
  memory.fill(list, 0xff, 4 * length);
  for (let k: u32 = 0; k < count; k++) set(list, get(places, k), get(found, k));
  release(places);
}

export let members: usize = 0;
let listed: usize = 0;

/** Makes room to unpack `most` memberships at once. */
export function openMembers(most: u32): void {
  members = allocate(u64(MEMBER_BYTES) * (most + 1));
  listed = newList(most + 1);
}

/** Writes a `Member` for each membership at the addresses `[start, end)` that is not NONE, and returns their end. */
export function unpack(start: usize, end: usize, into: usize): usize {
  let next = into;
  let listEnd = listed;
  for (let at = start; at < end; at += 4) {
    const membership = load<u32>(at);
    const member = Member.at(next);
    member.first = membership;
    member.sides = 1;
    member.membership = membership;
    member.source = at;
    store<u32>(listEnd, u32(next));
    listEnd += 4 * u32(i32(membership) < -1);
    next += MEMBER_BYTES * u32(membership !== NONE);
  }
  if (listEnd > listed) readSides(listed, u32(listEnd - listed) >> 2);
  return next;
}

export function votingSides(member: Member): u32 {
  return min(member.sides, MOST_SIDES);
}

/** Lists the voting sides of the members in `[start, end)`, with NONE for those of the other role. Returns the list's end. */
export function listSides(start: usize, end: usize, role: u32, into: usize): usize {
  let next = into;
  for (let at = start; at < end; at += MEMBER_BYTES) {
    const sides = v128.load(at);
    v128.store(next, v128.or(sides, i32x4.shr_s(i32x4.shl(v128.xor(sides, i32x4.splat(role)), 31), 31)));
    next += 4 * votingSides(Member.at(at));
  }
  return next;
}

/** The same for their communities, with NONE in place of a member's second side in one. */
export function listCommunities(start: usize, end: usize, into: usize): usize {
  let next = into;
  for (let at = start; at < end; at += MEMBER_BYTES) {
    const communities = i32x4.shr_u(v128.load(at), 1);
    const before = v128.shuffle<u32>(communities, i32x4.splat(NONE), 4, 0, 1, 2);
    v128.store(next, v128.or(communities, i32x4.eq(communities, before)));
    next += 4 * votingSides(Member.at(at));
  }
  return next;
}

export function countMembers(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += 4) count += u32(load<u32>(at) !== NONE);
  return count;
}
