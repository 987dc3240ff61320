// The kernel of sieve.ts, which has its contract. This file collects seeds into batches.
import { get, newList, release, set, top } from '../../../../../core/assembly/stack';
import { hasAll, hasBit } from './bits';
import { beginMarks, flushMarks, setLeader } from './marks';
import { clearRows, hasAllRows, loadRows, locate, want, wantedNumbers } from './neighbour-rows';
import { beginSeeds, enough, exhausted, markUntested, ranks, siftSeed } from './seed';
import { willWalk } from './walk';

export { allocate, heapStart, release, top } from '../../../../../core/assembly/stack';
export { appendRows, beginBatches, listWanted, reserveAllRows } from './neighbour-rows';

declare function isLate(): bool;

/** A seed with a longer walk has its whole neighbourhood marked untested. This bounds the memory for one seed. */
const MOST_STEPS: u32 = 1 << 22;
/** With all rows at hand a batch needs only its lists, and this many numbers keep those in the cache. */
const SHORT_LISTS: u32 = 1 << 13;
/** The rows of this many neighbours are located together. */
const GROUP: u32 = 1 << 10;
/** Set in the page of a batch's entry that stands for one neighbour to be marked untested. The page is then its leader. */
const UNTESTED: u32 = 1 << 31;

let seedsAreFans = false;
/** For each rank, the most links that a page of that rank has. */
let mostLinks: usize = 0;
/** The batch: for each seed `seed, where its neighbours end in lower`. */
let seeds: usize = 0;
let seedCount: u32 = 0;
let lower: usize = 0;
let lowerCount: u32 = 0;
/** How many numbers the batch may take, and how many of those its two lists may. */
let capacity: u32 = 0;
let listCapacity: u32 = 0;

/** Starts a range of seeds. A core of a seed has so many `neighbours` and `partners`. */
export function begin(
  pages: u32,
  seedRanks: usize,
  linksOfRanks: usize,
  areFans: bool,
  neighbours: u32,
  partners: u32,
  room: u32,
): void {
  seedsAreFans = areFans;
  mostLinks = linksOfRanks;
  capacity = room;
  listCapacity = hasAllRows() ? SHORT_LISTS : room >> 2;
  beginMarks(pages, areFans);
  beginSeeds(pages, seedRanks, neighbours, partners);
  // Memory that is never written costs nothing.
  seeds = newList(listCapacity + 2);
  lower = newList(listCapacity + MOST_STEPS + 4);
  seedCount = lowerCount = 0;
  clearRows();
}

/**
 * Adds `count` seeds from `first` on. Beside each of their `targets` is its rank in `farRanks`; both are overwritten.
 * False if the time is up.
 */
export function add(first: u32, count: u32, offsets: usize, targets: usize, farRanks: usize): bool {
  for (let k: u32 = 0; k < count; k++) {
    const start = get(offsets, k);
    if (load<u8>(ranks + first + k) === 0) continue;
    if (!addSeed(first + k, targets + 4 * start, farRanks + start, get(offsets, k + 1) - start)) return false;
  }
  return true;
}

/** False if the time is up. */
export function finish(): bool {
  if (!siftBatch()) return false;
  flushMarks();
  return true;
}

function addSeed(seed: u32, neighbours: usize, farRanks: usize, length: u32): bool {
  // Of equal ranks, the center is the higher.
  const highest = u32(load<u8>(ranks + seed)) - u32(seedsAreFans);
  const lengths = mostLinks;
  let count: u32 = 0;
  let steps: u64 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const rank = u32(load<u8>(farRanks + k));
    // Branch-free. A rank of 0 wraps round, and so is not lower.
    const isLower = u32(rank - 1 < highest);
    set(neighbours, count, get(neighbours, k));
    store<u8>(farRanks + count, rank);
    count += isLower;
    steps += isLower * get(lengths, rank);
  }
  if (count < enough || hasAll(exhausted, neighbours, count)) return true;
  if (steps <= MOST_STEPS) return enqueue(seed, neighbours, farRanks, count);
  const leader = seedsAreFans ? get(neighbours, 0) : seed;
  for (let k: u32 = 0; k < count; k++) {
    if (hasBit(exhausted, get(neighbours, k))) continue;
    if (!enqueue(leader | UNTESTED, neighbours + 4 * k, farRanks + k, 1)) return false;
  }
  return true;
}

function enqueue(page: u32, neighbours: usize, farRanks: usize, count: u32): bool {
  want(neighbours, farRanks, count, mostLinks);
  // Four at a time: `lower` has room for the overrun, and the ranks lie after the targets.
  for (let at: u32 = 0, to = lower + 4 * lowerCount; at < 4 * count; at += 16)
    v128.store(to + at, v128.load(neighbours + at));
  lowerCount += count;
  set(seeds, 2 * seedCount, page);
  set(seeds, 2 * seedCount++ + 1, lowerCount);
  const listed: u32 = 2 * seedCount + lowerCount;
  return (listed < listCapacity && listed + wantedNumbers < capacity) || siftBatch();
}

function siftBatch(): bool {
  if (seedCount === 0) return true;
  const mark = top;
  loadRows();
  for (let first: u32 = 0, from: u32 = 0; first < seedCount; ) {
    if (isLate()) return false;
    let end = first + 1;
    while (end < seedCount && endOfSeed(end - 1) - from < GROUP) end++;
    siftGroup(first, end, from);
    from = endOfSeed(end - 1);
    first = end;
  }
  seedCount = lowerCount = 0;
  clearRows();
  release(mark);
  return true;
}

function endOfSeed(k: u32): u32 {
  return get(seeds, 2 * k + 1);
}

/** The seeds `[first, end)` of the batch, whose neighbours start at `start`. */
function siftGroup(first: u32, end: u32, start: u32): void {
  const spans = locate(lower + 4 * start, endOfSeed(end - 1) - start);
  willWalk(spans, endOfSeed(end - 1) - start);
  const mark = top;
  for (let k = first, from = start; k < end; from = endOfSeed(k++)) {
    const page = get(seeds, 2 * k);
    const span = spans + 8 * (from - start);
    if (page >= UNTESTED) {
      setLeader(page - UNTESTED);
      markUntested(get(lower, from), span);
    } else {
      setLeader(seedsAreFans ? get(lower, from) : page);
      siftSeed(page, lower + 4 * from, span, endOfSeed(k) - from);
      release(mark);
    }
  }
  release(spans);
}
