// Finds the link farms of one site: FARM_PAGES or more pages that repeat a block of FARM_TARGETS or more links.
//
// Result: farms whose targets are each cited by at least half of the farm's candidates, and whose pages each cite at
// least half of its targets. A site can hold any number of farms, and a page can be in several.
// Method: each target in turn, most cited first, is the lead. Its candidates are the pages that still cite it. When a
// farm is found its links are taken out, so the site's footer does not hide the blogroll of one of its sections.
// Stops: after the last lead, or when leads that gave no farm have cost EFFORT steps for each link.
import { allocate, get, newList, release, set, sort, top, zeros } from '../../../core/assembly/stack';
import { counts, distinct, values } from '../../../core/assembly/tally';
import { addGroup } from './host';
import { FARM_PAGES } from './limits';
import { linkCount, offsets, pages, rows, targets } from './section';

/** The centers of the smallest core worth faking. */
export const FARM_TARGETS: u32 = 3;
/** Keeps the time linear on a site whose long lists overlap at random. */
const EFFORT: i64 = 64;
/** Below a site's most cited target, a block's target must be on this share of the candidates... */
const NEARLY_ALL = 0.9;
/** ...or this many times as frequent among them as on the site. Else popular pages would make farms by chance. */
const LIFT = 2.0;

/** By target: its links that no farm has taken, or 0 if it may be in none. */
let live: usize = 0;
/** By target: how many candidates cite it. All 0 between leads. */
let votes: usize = 0;
/** A byte for each target, and for each link. */
let inBlock: usize = 0;
let taken: usize = 0;
/** The transpose of the section. Target t's rows end at `citerEnds[t]`. */
let citerEnds: usize = 0;
let citers: usize = 0;

function transpose(): void {
  citerEnds = newList(distinct);
  citers = newList(linkCount());
  for (let target: u32 = 0, start: u32 = 0; target < distinct; start += get(counts, target++))
    set(citerEnds, target, start);
  for (let r: u32 = 0, k: u32 = 0; r < rows; r++) {
    for (const end = get(offsets, r + 1); k < end; k++) {
      const at = get(citerEnds, get(targets, k));
      set(citers, at, r);
      set(citerEnds, get(targets, k), at + 1);
    }
  }
}

/** Writes the rows that still cite the lead, which are `live[lead]` many. */
function listCandidates(lead: u32, into: usize): void {
  const degree = get(counts, lead);
  for (let end = get(citerEnds, lead), at = end - degree, found: u32 = 0; at < end; at++) {
    const r = get(citers, at);
    if (get(live, lead) < degree) {
      let k = get(offsets, r);
      while (get(targets, k) !== lead) k++;
      if (load<u8>(taken + k) !== 0) continue;
    }
    set(into, found++, r);
  }
}

/** Writes the targets that the candidates repeat to `block`, and returns their number. */
function findBlock(candidates: usize, count: u32, sitePages: u32, isFirst: bool, block: usize): u32 {
  let cited: u32 = 0;
  for (let c: u32 = 0; c < count; c++) {
    for (let k = get(offsets, get(candidates, c)), end = get(offsets, get(candidates, c) + 1); k < end; k++) {
      const target = get(targets, k);
      const before = get(votes, target);
      const isLive = u32(load<u8>(taken + k)) ^ 1;
      set(votes, target, before + isLive);
      set(block, cited, target);
      cited += isLive & u32(before === 0);
    }
  }
  const needed = max<u32>(FARM_PAGES, (count + 1) >> 1);
  let length: u32 = 0;
  for (let k: u32 = 0; k < cited; k++) {
    const target = get(block, k);
    const citing = get(votes, target);
    set(votes, target, 0);
    if (citing < needed || get(live, target) === 0) continue;
    const share = f64(citing) / f64(count);
    if (isFirst || share >= NEARLY_ALL || share >= (LIFT * f64(get(live, target))) / f64(sitePages))
      set(block, length++, target);
  }
  return length;
}

/** Writes the candidates that cite half of the block, led by the one that cites most, and returns their number. */
function findMembers(candidates: usize, count: u32, blockLength: u32, into: usize): u32 {
  let found: u32 = 0;
  let keeper: u32 = 0;
  for (let c: u32 = 0, most: u32 = 0; c < count; c++) {
    const r = get(candidates, c);
    let share: u32 = 0;
    for (let k = get(offsets, r), end = get(offsets, r + 1); k < end; k++)
      share += u32(load<u8>(inBlock + get(targets, k))) & ~u32(load<u8>(taken + k));
    if (share < FARM_TARGETS || share * 2 < blockLength) continue;
    if (share > most) keeper = found;
    most = max(most, share);
    set(into, found++, r);
  }
  const first = get(into, keeper);
  for (; keeper > 0; keeper--) set(into, keeper, get(into, keeper - 1));
  set(into, 0, first);
  return found;
}

function takeBlockFrom(r: u32): void {
  for (let k = get(offsets, r), end = get(offsets, r + 1); k < end; k++) {
    const target = get(targets, k);
    if (load<u8>(taken + k) !== 0 || load<u8>(inBlock + target) === 0) continue;
    store<u8>(taken + k, 1);
    set(live, target, get(live, target) - 1);
  }
}

/** If enough candidates cite a block, takes their links to it out and hands the farm to the host. */
function addFarm(candidates: usize, count: u32, block: usize, length: u32): bool {
  for (let k: u32 = 0; k < length; k++) store<u8>(inBlock + get(block, k), 1);
  const members = newList(count);
  const found = findMembers(candidates, count, length, members);
  const isFarm = found >= u32(FARM_PAGES);
  for (let k: u32 = 0; isFarm && k < found; k++) {
    takeBlockFrom(get(members, k));
    set(members, k, get(pages, get(members, k)));
  }
  for (let k: u32 = 0; k < length; k++) {
    store<u8>(inBlock + get(block, k), 0);
    set(block, k, get(values, get(block, k)));
  }
  if (!isFarm) return false;
  sort<u32>(block, length);
  addGroup(members, found, block, length);
  return true;
}

/**
 * Searches the section at hand, of `sitePages` pages. `eligible` has the links to each target that may be in a farm,
 * and 0 for the others; it is overwritten. A farm's first page is to keep its links.
 */
export function findFarms(eligible: usize, sitePages: u32): void {
  live = eligible;
  /** Each is the complement of a target's links, and below it the target. */
  const leads = allocate(8 * u64(distinct));
  let leadCount: u32 = 0;
  for (let target: u32 = 0; target < distinct; target++)
    if (get(live, target) >= u32(FARM_PAGES))
      store<u64>(leads + 8 * leadCount++, (u64(~get(live, target)) << 32) | target);
  if (leadCount < FARM_TARGETS) return;
  sort<u64>(leads, leadCount);
  transpose();
  taken = zeros(linkCount());
  votes = zeros(4 * distinct);
  inBlock = zeros(distinct);
  const candidates = newList(rows);
  const block = newList(distinct + 1);
  let effort = EFFORT * i64(linkCount());
  for (let next: u32 = 0, mark = top; next < leadCount && effort > 0; next++) {
    const lead = get(leads, 2 * next);
    const count = get(live, lead);
    if (count < u32(FARM_PAGES)) continue;
    listCandidates(lead, candidates);
    const length = findBlock(candidates, count, sitePages, next === 0, block);
    if (length < FARM_TARGETS || !addFarm(candidates, count, block, length)) {
      for (let c: u32 = 0; c < count; c++)
        effort -= i64(get(offsets, get(candidates, c) + 1) - get(offsets, get(candidates, c)));
    }
    release(mark);
  }
}
