// Decides which pages of a candidate group are mirrors, by comparing their links in full.
//
// The hubs of a dense community resemble each other too, so resemblance alone is not enough. Pages are mirrors if
//   - they are edited copies of a list that next to no other page cites (see edited.ts), or
//   - they resemble the first of them, and share a link that few other pages have, as copies share their author's
//     quirks, or
//   - they have the same links as the first, or in a long list the same but for one swapped link, unless most of
//     the pages that cite the list are not such copies.
// Pages with exactly the same links are always found, whatever else is in their group.

import { commonCount, intersect } from '../../../core/assembly/sorted-lists';
import { allocate, get, newList, release, set, sort, top } from '../../../core/assembly/stack';
import { citers, findCiters, findRarest, keepCopies, rarest, rarestDegrees } from './edited';
import { bySite } from './filter';
import { openGroup, pageOf, rowLength, rowOfMember } from './group';
import { addGroup, citersOutside, pushCiters } from './host';
import { LOOSE_RESEMBLANCE, MIN_LINKS } from './limits';
import { mix } from './sketch';

const RESEMBLANCE = 0.8;
/** Two long lists may differ in this many links, or in this share of them if that is more. */
const DIFFERENCES: u32 = 6;
const DIFFERING_SHARE = 0.1;
/** One link taken out and another put in. */
const SWAP: u32 = 2;
/** A link is a group's own if the group has this share of all the links to its target. */
const OWN_SHARE = 0.75;
/** Bounds the passes over one group: so many of its pages are tried as the original. */
const ORIGINALS = 4;
/** Bounds the search for a group's own link: so many of the least cited targets are tried. */
const OWN_TRIES: u32 = 8;

/** Where `mirrorsOfFirst` left its pages. */
let mirrors: usize = 0;

function sharesOwnLink(pages: usize, count: u32, shared: usize, length: u32): bool {
  const most = u32(f64(count) / OWN_SHARE);
  for (let k: u32 = 0, tries = findRarest(shared, length, OWN_TRIES); k < tries; k++) {
    const outside = bySite ? citersOutside(get(rarest, k), most) : get(rarestDegrees, k);
    if (outside > most) continue;
    const row = top;
    const citing = commonCount(pages, count, row, pushCiters(get(rarest, k)));
    release(row);
    if (citing * 2 > count && f64(citing) >= OWN_SHARE * f64(outside)) return true;
  }
  return false;
}

function isSimilar(differences: u32, resemblance: f64): bool {
  if (resemblance < RESEMBLANCE) return false;
  return differences <= DIFFERENCES || f64(differences) <= DIFFERING_SHARE * (f64(differences) / (1 - resemblance));
}

/** Finds the mirrors of the first of some members, in ascending order, and returns their number. */
function mirrorsOfFirst(members: usize, count: u32): u32 {
  const original = rowOfMember(get(members, 0));
  const length = rowLength;
  const slips: u32 = length >= u32(2 * MIN_LINKS) ? SWAP : 0;
  const equal = newList(count);
  const nearlyEqual = newList(count);
  const similar = newList(count);
  let equalCount: u32 = 0;
  let nearlyEqualCount: u32 = 0;
  let similarCount: u32 = 0;
  let closest: u32 = 0;
  let best: f64 = -1;
  for (let k: u32 = 0, mark = top; k < count; k++) {
    const row = rowOfMember(get(members, k));
    const common = k === 0 ? length : commonCount(original, length, row, rowLength);
    release(mark);
    const differences = length + rowLength - 2 * common;
    const resemblance = f64(common) / f64(common + differences);
    const page = pageOf(get(members, k));
    if (differences === 0) set(equal, equalCount++, page);
    if (differences <= slips) set(nearlyEqual, nearlyEqualCount++, page);
    if (isSimilar(differences, resemblance)) set(similar, similarCount++, page);
    if (k === 0 || resemblance <= best) continue;
    best = resemblance;
    closest = get(members, k);
  }
  mirrors = nearlyEqual;
  let found = nearlyEqualCount;
  if (best < LOOSE_RESEMBLANCE) return found;

  const shared = newList(length);
  const closestRow = rowOfMember(closest);
  const sharedLength = intersect(original, length, closestRow, rowLength, shared);
  const citerCount = findCiters(shared, sharedLength, nearlyEqualCount);
  if (citerCount > 2 * nearlyEqualCount) {
    mirrors = equal;
    found = equalCount;
  }
  if (similarCount > found && sharesOwnLink(similar, similarCount, shared, sharedLength)) {
    mirrors = similar;
    found = similarCount;
  }
  const copies = citerCount > found ? keepCopies(citerCount, length) : 0;
  if (copies > found) mirrors = citers;
  return max(copies, found);
}

/** Moves the members whose pages are not in a list to the front, in order, and returns their number. */
function without(members: usize, count: u32, pages: usize, pageCount: u32): u32 {
  let kept: u32 = 0;
  for (let k: u32 = 0, at: u32 = 0; k < count; k++) {
    const page = pageOf(get(members, k));
    while (at < pageCount && get(pages, at) < page) at++;
    if (at === pageCount || get(pages, at) !== page) set(members, kept++, get(members, k));
  }
  return kept;
}

/** Adds each set of members that have the same links, and overwrites the list. */
function addEqualRows(members: usize, count: u32): void {
  const copies = newList(count);
  for (let rest = count, start = top; rest > 1; release(start)) {
    const original = rowOfMember(get(members, 0));
    const length = rowLength;
    let found: u32 = 0;
    for (let k: u32 = 0, mark = top; k < rest; k++) {
      const row = rowOfMember(get(members, k));
      if (rowLength === length && commonCount(row, length, original, length) === length)
        set(copies, found++, pageOf(get(members, k)));
      release(mark);
    }
    if (found > 1) addGroup(copies, found, 0, 0);
    rest = without(members, rest, copies, found);
  }
}

function addExactCopies(members: usize, count: u32): void {
  /** Each is the hash of a member's row, and below it the member. */
  const keys = allocate(8 * u64(count));
  const mark = top;
  for (let k: u32 = 0; k < count; k++) {
    const row = rowOfMember(get(members, k));
    let hash: u32 = 0;
    for (let at: u32 = 0; at < rowLength; at++) hash = mix(hash ^ get(row, at));
    set(keys, 2 * k, get(members, k));
    set(keys, 2 * k + 1, hash);
    release(mark);
  }
  sort<u64>(keys, count);
  for (let from: u32 = 0, to: u32 = 0; from < count; from = to) {
    for (; to < count && get(keys, 2 * to + 1) === get(keys, 2 * from + 1); to++)
      set(members, to - from, get(keys, 2 * to));
    addEqualRows(members, to - from);
    release(mark);
  }
}

function searchGroup(pages: usize, size: u32): void {
  openGroup(pages, size);
  // The first `tried` of the `count` members were tried as the original, and are no mirrors.
  const members = newList(size);
  for (let k: u32 = 0; k < size; k++) set(members, k, k);
  let count = size;
  for (let tries = 0, tried: u32 = 0, mark = top; tries < ORIGINALS && count - tried > 1; tries++) {
    const rest = members + 4 * tried;
    const first = get(rest, 0);
    const found = mirrorsOfFirst(rest, count - tried);
    if (found > 1) addGroup(mirrors, found, 0, 0);
    count = tried + without(rest, count - tried, mirrors, found);
    if (tried < count && get(rest, 0) === first) tried++;
    release(mark);
  }
  if (count > 1) addExactCopies(members, count);
}

/** Group g is `pages[offsets[g], offsets[g + 1])`. The mirror groups that the host is given may overlap. */
export function findMirrors(groups: u32, offsets: usize, pages: usize): void {
  for (let g: u32 = 0, mark = top; g < groups; g++) {
    searchGroup(pages + 4 * get(offsets, g), get(offsets, g + 1) - get(offsets, g));
    release(mark);
  }
}
