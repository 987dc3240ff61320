// Grows a small core into a large one. Finding the largest is NP-hard, so this is greedy; the result is always a core.

import { allocate, copyOf, get, set, sort, swap } from '../../../../core/assembly/stack';
import {
  countNeighbours,
  counts,
  degrees,
  fillsSide,
  firstDegree,
  leastBeside,
  partition,
  reached,
  rowOf,
} from './live-links';

/** The core, by sides that may be either way round: every vertex of `common` is linked to every one of `members`. */
export let members: usize = 0;
export let memberCount: u32 = 0;
export let common: usize = 0;
export let commonCount: u32 = 0;

/** Links less most of one for each vertex: 10 x 10 beats 34 x 3, and a longer star still beats a shorter one. */
function merit(one: u32, other: u32): f64 {
  return (f64(one) - 0.9) * (f64(other) - 0.9);
}

/** Finds a large core near `side`, which must be one side of a core. No live link could be added to it. */
export function growCore(side: usize, length: u32): void {
  narrow(copyOf(side, length), length);
  widen();
}

/** Adds one member after another, always the one that keeps the most of `side`, and takes the best on the way. */
function narrow(side: usize, sideLength: u32): void {
  const least = leastBeside(get(side, 0));
  const found = countNeighbours(side, sideLength);
  let best: f64 = 0;
  // `reached` holds the members, then up to `open` those that may yet join, then the rest.
  let joined: u32 = 0;
  let open = found;
  for (let length = sideLength; ; ) {
    let next: u32 = 0;
    let most: u32 = 0;
    for (let k = joined; k < open; k++) {
      const count = get(counts, get(reached, k));
      if (count === length) swap(reached, k, joined++);
      else if (count < least) swap(reached, k--, --open);
      else if (count > most) {
        next = get(reached, k);
        most = count;
      }
    }
    if (merit(joined, length) > best) {
      best = merit(joined, length);
      memberCount = joined;
      commonCount = length;
    }
    if (most === 0 || merit(open, most) <= best) break;
    const kept = partition(side, length, next);
    if (!fillsSide(side, kept)) break;
    while (length > kept) forget(get(side, --length));
  }
  for (let k: u32 = 0; k < found; k++) set(counts, get(reached, k), 0);
  members = copyOf(reached, memberCount);
  common = side;
}

function forget(vertex: u32): void {
  const counters = counts;
  for (let at = rowOf(vertex), end = at + 4 * get(degrees, vertex); at < end; at += 4)
    set(counters, load<u32>(at), get(counters, load<u32>(at)) - 1);
}

/**
 * A popular page that a few fans of a block cite would cut a sliver off that block. So try the less linked half of
 * the members alone, and start again from what they have in common if that makes a better core.
 */
function widen(): void {
  const half = memberCount >> 1;
  if (half < leastBeside(get(members, 0))) return;
  const keys = allocate(8 * u64(memberCount));
  for (let k: u32 = 0; k < memberCount; k++)
    store<u64>(keys + 8 * k, (u64(firstDegree(get(members, k))) << 32) | get(members, k));
  sort<u64>(keys, memberCount);
  for (let k: u32 = 0; k < memberCount; k++) set(members, k, load<u32>(keys + 8 * k));
  const toBeat = merit(memberCount, commonCount);
  let length = get(degrees, get(members, 0));
  // The second test bounds the cost of trying by the links that the core takes out.
  if (merit(half, length) <= toBeat || u64(length) > 8 * u64(memberCount) * commonCount) return;
  if (!fillsSide(members, half)) return;
  const wider = copyOf(rowOf(get(members, 0)), length);
  for (let k: u32 = 1; k < half && merit(half, length) > toBeat; k++)
    length = partition(wider, length, get(members, k));
  if (merit(half, length) > toBeat) narrow(wider, length);
}
