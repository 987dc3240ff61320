// The search of cover.ts, which has its contract.

import { allocate, copyOf, get, newList, release, set, sort, top, zeros } from '../../../../core/assembly/stack';
import { addSide, coreCount, reserveCores } from './cores';
import { common, commonCount, growCore, memberCount, members } from './grow';
import {
  beginSearch,
  countNeighbours,
  counts,
  degrees,
  fans,
  fillsSide,
  leastBeside,
  leastOpposite,
  partition,
  reached,
  removeFrom,
  rowOf,
  setCoreSize,
  sites,
  useGraph,
} from './live-links';
import { peelGraph, vertices } from './part';

export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { coreCount, coreMembers, coreOffsets, listLeftover, listLength, sortCores } from './cores';
export { addFanRows, numberVertices, pages, usePages } from './part';

declare function isLate(cores: u32): bool;

/** The seed, and the vertices of its side that the search has added. */
let path: usize = 0;
/** A byte for each vertex: 1 if it is on the path, or known to be in no core with it. */
let excluded: usize = 0;
let mayStop = false;

/** Peels the graph and searches it. `isLate` is asked only if it `canStop`. Returns whether it came to the end. */
export function cover(
  fanCount: u32,
  offsets: usize,
  targets: usize,
  fanSites: usize,
  coreFans: u32,
  coreCenters: u32,
  canStop: bool,
): bool {
  mayStop = canStop;
  setCoreSize(coreFans, coreCenters);
  reserveCores(get(offsets, fanCount), coreFans, coreCenters);
  const start = top;
  useGraph(vertices, fanCount, offsets, targets, fanSites);
  peelGraph();
  release(start);
  useGraph(vertices, fanCount, offsets, targets, fanSites);
  const isComplete = search();
  release(start);
  return isComplete;
}

function search(): bool {
  beginSearch(vertices);
  path = newList(vertices + 1);
  excluded = zeros(vertices);
  const order = byDegree();
  for (let k = vertices; k > 0; k--) {
    const seed = get(order, k - 1);
    if (get(degrees, seed) < leastOpposite(seed)) continue;
    store<u8>(excluded + seed, 1);
    set(path, 0, seed);
    const mark = top;
    if (!exhaust(1, copyOf(rowOf(seed), get(degrees, seed)), get(degrees, seed))) return false;
    release(mark);
    const rest = rowOf(seed);
    for (let at: u32 = 0; at < get(degrees, seed); at++) removeFrom(get(rest, at), path, 1);
    removeFrom(seed, rest, get(degrees, seed));
  }
  return true;
}

/** In ascending order, by a counting sort. No vertex has as many links as there are vertices. */
function byDegree(): usize {
  const order = newList(vertices);
  const starts = zeros(4 * (vertices + 1));
  for (let v: u32 = 0; v < vertices; v++) set(starts, get(degrees, v) + 1, get(starts, get(degrees, v) + 1) + 1);
  for (let degree: u32 = 1; degree < vertices; degree++)
    set(starts, degree, get(starts, degree) + get(starts, degree - 1));
  for (let v: u32 = 0; v < vertices; v++) {
    const at = get(starts, get(degrees, v));
    set(starts, get(degrees, v), at + 1);
    set(order, at, v);
  }
  release(starts);
  return order;
}

/** Takes out cores until none holds the path's first `depth` vertices, which have `shared` in common. False if stopped. */
function exhaust(depth: u32, shared: usize, length: u32): bool {
  if (!fillsSide(shared, length)) return true;
  if (mayStop && isLate(coreCount)) return false;
  const mark = top;
  const missing = leastBeside(get(path, 0)) - depth;
  if (missing === 0) {
    for (let rest = length; fillsSide(shared, rest); rest = stillShared(depth, shared, rest)) {
      growCore(shared, rest);
      takeCore();
      release(mark);
    }
    return true;
  }
  // A branch is a vertex that could join the path, and then the complement of how many of `shared` it keeps.
  const branches = top;
  const count = findBranches(depth, shared, length);
  let list = listShared(branches, count, shared, length);
  const coresBefore = coreCount;
  let tried: u32 = 0;
  while (tried + missing <= count) {
    const vertex = get(branches, 2 * tried);
    const kept = ~get(branches, 2 * tried + 1);
    tried++;
    store<u8>(excluded + vertex, 1);
    set(path, depth, vertex);
    if (!exhaust(depth + 1, list, coreCount === coresBefore ? kept : stillShared(depth + 1, list, kept))) return false;
    list += 4 * kept;
    // A vertex linked to all that is shared would fit into any core that is left here, so none is.
    if (kept === length && coreCount === coresBefore) break;
  }
  while (tried > 0) store<u8>(excluded + get(branches, 2 * --tried), 0);
  release(mark);
  return true;
}

/** Puts on the stack the vertices that keep enough of `shared`, those that keep most first, and returns their number. */
function findBranches(depth: u32, shared: usize, length: u32): u32 {
  const least = leastOpposite(get(path, 0));
  // On a path of fans, each must bring a new site.
  const bySite = sites !== 0 && get(path, 0) < fans;
  const found = countNeighbours(shared, length);
  const branches = allocate(8 * u64(found));
  let count: u32 = 0;
  for (let k: u32 = 0; k < found; k++) {
    const vertex = get(reached, k);
    const kept = get(counts, vertex);
    set(counts, vertex, 0);
    if (kept < least || load<u8>(excluded + vertex) === 1 || (bySite && sharesSite(depth, vertex))) continue;
    store<u64>(branches + 8 * count++, (u64(~kept) << 32) | vertex);
  }
  release(branches + 8 * count);
  sort<u64>(branches, count);
  return count;
}

/** What each branch keeps of `shared`, one list after another. */
function listShared(branches: usize, count: u32, shared: usize, length: u32): usize {
  const lists = top;
  if (count === 0) return lists;
  // Each counter becomes the address at which that vertex's list is filled next.
  let end = u64(lists);
  for (let k: u32 = 0; k < count; k++) {
    set(counts, get(branches, 2 * k), u32(end));
    end += 4 * u64(~get(branches, 2 * k + 1));
  }
  allocate(end - lists);
  const counters = counts;
  for (let k: u32 = 0; k < length; k++) {
    const vertex = get(shared, k);
    for (let at = rowOf(vertex), last = at + 4 * get(degrees, vertex); at < last; at += 4) {
      const other = load<u32>(at);
      const next = get(counters, other);
      if (next === 0) continue;
      store<u32>(next, vertex);
      set(counters, other, next + 4);
    }
  }
  for (let k: u32 = 0; k < count; k++) set(counts, get(branches, 2 * k), 0);
  return lists;
}

function sharesSite(depth: u32, fan: u32): bool {
  for (let k: u32 = 0; k < depth; k++) if (get(sites, get(path, k)) === get(sites, fan)) return true;
  return false;
}

function stillShared(depth: u32, shared: usize, length: u32): u32 {
  let kept = length;
  for (let k: u32 = 0; k < depth; k++) kept = partition(shared, kept, get(path, k));
  return kept;
}

function takeCore(): void {
  sort<u32>(members, memberCount);
  sort<u32>(common, commonCount);
  for (let k: u32 = 0; k < memberCount; k++) removeFrom(get(members, k), common, commonCount);
  for (let k: u32 = 0; k < commonCount; k++) removeFrom(get(common, k), members, memberCount);
  const areFans = get(members, 0) < fans;
  if (areFans) addSide(members, memberCount);
  addSide(common, commonCount);
  if (!areFans) addSide(members, memberCount);
}
