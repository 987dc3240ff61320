// One page's votes, counted by community.
//
// Each community that the votes reach has a slot, in the order in which they are met. Most slots have a single vote,
// and so cannot be joined. The votes of a slot are a linked list, from the last to the first.
import { allocate, get, zeros } from '../../../../core/assembly/stack';
import { IS_FIRST, RECORD_BYTES } from './records';
import { communityCount } from './step';

@unmanaged
export class Slot {
  /** The address of its last vote. */
  last: usize;
  /** Its links, less those that repeat a site. */
  votes: u32;
  community: u32;
  /** If so, the page's own link is taken from each far end's share, so that no member vouches for itself. */
  wasMember: u32;
}

export const SLOT_BYTES: u32 = offsetof<Slot>();

/**
 * A community's slot is found in `directSlots`, or in a hash table if that is too large for the processor's cache and
 * the page has few votes. An entry is the slot's offset plus `base`, which grows from page to page. So neither table
 * has to be cleared.
 */
let directSlots: usize = 0;
const MOST_DIRECT_COMMUNITIES: u32 = 1 << 15;
const MOST_HASH_BITS: u32 = 15;
/** The part in use has 2^SPARE_BITS places or more for each vote, so that a probe seldom goes on. */
const SPARE_BITS: u32 = 3;
const LEAST_HASH_BITS: u32 = 11;
/** Probes run on past the last place, and so need not wrap round. */
const HASHED_BYTES: u32 = 4 * ((1 << MOST_HASH_BITS) + (1 << (MOST_HASH_BITS - SPARE_BITS)));
const hashedSlots = memory.data(HASHED_BYTES, 16);
/** 0 if the page's slots are in `directSlots`. */
let hashShift: u32 = 0;
let base: u32 = 0;

/** The page's slots are `(slots, lastSlot]`. */
export let slots: usize = 0;
export let lastSlot: usize = 0;
/** At this distance from each vote lie the address of its slot's vote before it, or 0, and the number of its voter. */
export let toLinks: usize = 0;
let links: usize = 0;
/** A byte for each of the page's voters. */
export let marks: usize = 0;

export function beginTallies(): void {
  directSlots = zeros(4 * communityCount);
  clearTables();
}

function clearTables(): void {
  memory.fill(directSlots, 0, 4 * communityCount);
  memory.fill(hashedSlots, 0, HASHED_BYTES);
  base = 0;
}

/** Makes room for pages with up to so many votes. */
export function reserveTally(mostVotes: u32): void {
  slots = lastSlot = allocate(SLOT_BYTES * u64(min(mostVotes, communityCount) + 1));
  links = allocate(RECORD_BYTES * u64(mostVotes));
  marks = allocate(mostVotes + 16);
}

/** Call it after the last page for which there is room. */
export function forget(): void {
  base += u32(lastSlot - slots);
  lastSlot = slots;
  if (base >= 1 << 28) clearTables();
}

/** Tallies the votes `[start, end)`. */
export function count(start: usize, end: usize): void {
  inline.always(forget());
  toLinks = links - start;
  const bits: u32 = 32 + SPARE_BITS - clz<u32>(u32(end - start) / RECORD_BYTES);
  hashShift = communityCount > MOST_DIRECT_COMMUNITIES && bits <= MOST_HASH_BITS ? 32 - max(bits, LEAST_HASH_BITS) : 0;
  if (hashShift === 0) inline.always(giveSlots(start, end, 0));
  else inline.always(giveSlots(start, end, hashShift));
}

/** The address of the entry for a community's slot, which is not over `since` if it has none. */
function placeOf(community: u32, shift: u32, direct: usize, toSlot: u32, since: u32): usize {
  if (shift === 0) return direct + 4 * community;
  let place = hashedSlots + 4 * ((community * 0x9e3779b1) >> shift);
  while (load<u32>(place) > since && changetype<Slot>(load<u32>(place) + toSlot).community !== community) place += 4;
  return place;
}

/** With a branch: without one, each vote for a community would wait for the one before it. */
function giveSlots(start: usize, end: usize, shift: u32): void {
  const direct = directSlots;
  const since = base;
  const toSlot = u32(slots) - since;
  let newest = u32(slots);
  let voter: u32 = -1;
  for (let vote = start, link = links; vote < end; vote += RECORD_BYTES, link += RECORD_BYTES) {
    const community = load<u32>(vote);
    const place = inline.always(placeOf(community, shift, direct, toSlot, since));
    const entry = load<u32>(place);
    voter += (load<u32>(vote, 4) / IS_FIRST) & 1;
    store<u32>(link, voter, 4);
    if (entry > since) {
      const slot = changetype<Slot>(entry + toSlot);
      store<u32>(link, slot.last);
      slot.last = vote;
      slot.votes++;
    } else {
      newest += SLOT_BYTES;
      const slot = changetype<Slot>(newest);
      store<u32>(place, newest - toSlot);
      store<u32>(link, 0);
      slot.last = vote;
      slot.votes = 1;
      slot.community = community;
    }
  }
  lastSlot = newest;
}

/** Call it for each of the page's last memberships, after `wasMember` is cleared. */
export function noteMembership(community: u32): void {
  const toSlot = u32(slots) - base;
  const entry = load<u32>(placeOf(community, hashShift, directSlots, toSlot, base));
  if (entry > base) changetype<Slot>(entry + toSlot).wasMember = 1;
}

export function voteBefore(vote: usize): usize {
  return load<u32>(vote + toLinks);
}

export function voterOf(vote: usize): u32 {
  return load<u32>(vote + toLinks, 4);
}

/**
 * Takes out each vote whose voter has the site of the slot's vote before it, and returns how many those are. Pages are
 * numbered by name, so those of a host are neighbours in a row.
 */
export function dropRepeats(slot: Slot, sites: usize): u32 {
  let pointer = changetype<usize>(slot);
  let repeats: u32 = 0;
  for (let vote = slot.last, before = voteBefore(vote); before !== 0; vote = before, before = voteBefore(vote)) {
    if (get(sites, voterOf(vote)) !== get(sites, voterOf(before))) pointer = vote + toLinks;
    else {
      store<u32>(pointer, before);
      repeats++;
    }
  }
  slot.votes -= repeats;
  return repeats;
}

export function clearMarks(voters: u32): void {
  for (let at = marks, end = at + voters; at < end; at += 16) v128.store(at, i32x4.splat(0));
}

export function markVoters(slot: Slot): void {
  const distance = toLinks;
  const bytes = marks;
  for (let vote = slot.last; vote !== 0; vote = load<u32>(vote + distance))
    store<u8>(bytes + load<u32>(vote + distance, 4), 1);
}

export function countMarked(slot: Slot): u32 {
  const distance = toLinks;
  const bytes = marks;
  let marked: u32 = 0;
  for (let vote = slot.last; vote !== 0; vote = load<u32>(vote + distance))
    marked += load<u8>(bytes + load<u32>(vote + distance, 4));
  return marked;
}
