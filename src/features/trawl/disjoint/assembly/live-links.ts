// The graph that links are taken out of, as in bipartite.ts. A removed link is only marked; a row is compacted when
// it is next walked.
import { copyOf, get, newList, release, set, swap, zeros } from '../../../../core/assembly/stack';

/** A binary search for one link takes about as long as a scan of this many. */
const LINKS_A_SEARCH: u32 = 12;

export let offsets: usize = 0;
export let targets: usize = 0;
/** Each fan's site; 0 if cores need not come from several. */
export let sites: usize = 0;
/** How many links each vertex still has. */
export let degrees: usize = 0;
/** The vertices below this number are fans. */
export let fans: u32 = 0;
/** For each vertex, a counter that is zero between uses; and room for a list of vertices. */
export let counts: usize = 0;
export let reached: usize = 0;
let ends: usize = 0;
let removed: usize = 0;
/** A byte for each vertex, which is zero between uses. */
let isBeside: usize = 0;
let leastFans: u32 = 0;
let leastCenters: u32 = 0;

export function setCoreSize(coreFans: u32, coreCenters: u32): void {
  leastFans = coreFans;
  leastCenters = coreCenters;
}

/** All its links are live at first. */
export function useGraph(vertices: u32, fanCount: u32, starts: usize, entries: usize, fanSites: usize): void {
  fans = fanCount;
  offsets = starts;
  targets = entries;
  sites = fanSites;
  degrees = firstDegrees(vertices);
  ends = copyOf(offsets + 4, vertices);
  removed = zeros(get(offsets, vertices));
}

/** Makes the lists that only the search needs. */
export function beginSearch(vertices: u32): void {
  counts = zeros(4 * vertices);
  reached = newList(vertices + 1);
  isBeside = zeros(vertices);
}

function firstDegrees(vertices: u32): usize {
  const list = newList(vertices);
  for (let vertex: u32 = 0; vertex < vertices; vertex++) set(list, vertex, firstDegree(vertex));
  return list;
}

export function firstDegree(vertex: u32): u32 {
  return get(offsets, vertex + 1) - get(offsets, vertex);
}

/** How many vertices a core has at least on the side of `vertex`. */
export function leastBeside(vertex: u32): u32 {
  return vertex < fans ? leastFans : leastCenters;
}

/** How many it has on the other side, and so how many links `vertex` needs. */
export function leastOpposite(vertex: u32): u32 {
  return vertex < fans ? leastCenters : leastFans;
}

/** Whether these vertices, all of one side, are enough for that side of a core. */
export function fillsSide(vertices: usize, length: u32): bool {
  if (length === 0 || length < leastBeside(get(vertices, 0))) return false;
  if (sites === 0 || get(vertices, 0) >= fans) return true;
  const seen = newList(leastFans);
  let count: u32 = 0;
  for (let k: u32 = 0; k < length && count < leastFans; k++) {
    const site = get(sites, get(vertices, k));
    let at: u32 = 0;
    while (at < count && get(seen, at) !== site) at++;
    if (at === count) set(seen, count++, site);
  }
  release(seen);
  return count === leastFans;
}

/** The vertex's live links, of which there are `get(degrees, vertex)`. */
export function rowOf(vertex: u32): usize {
  const start = get(offsets, vertex);
  const end = start + get(degrees, vertex);
  const last = get(ends, vertex);
  if (end < last) {
    compact(start, last);
    set(ends, vertex, end);
  }
  return targets + 4 * start;
}

/** Links are mostly removed in runs, so eight at a time are tested for being all live or all removed. */
function compact(start: u32, end: u32): void {
  let from = targets + 4 * start;
  let to = from;
  for (let flag = removed + start, last = removed + end; flag < last; ) {
    const eight = load<u64>(flag);
    if (flag + 8 <= last && (eight === 0 || popcnt(eight) === 8)) {
      if (eight === 0) {
        const high = v128.load(from, 16);
        v128.store(to, v128.load(from));
        v128.store(to, high, 16);
        to += 32;
      } else store<u64>(flag, 0);
      flag += 8;
      from += 32;
      continue;
    }
    for (const stop = min(flag + 8, last); flag < stop; flag++, from += 4) {
      store<u32>(to, load<u32>(from));
      to += 4 - 4 * u32(load<u8>(flag));
      store<u8>(flag, 0);
    }
  }
}

/** The last place in `targets[start, end)`, which is not empty, with `vertex` or a lower one; else `start`. */
function placeOf(vertex: u32, start: u32, end: u32): u32 {
  const entries = targets;
  let at = start;
  for (let length = end - start; length > 1; length -= length >> 1)
    at = select<u32>(at + (length >> 1), at, get(entries, at + (length >> 1)) <= vertex);
  return at;
}

function isLinked(one: u32, other: u32): bool {
  const start = get(offsets, one);
  const end = get(ends, one);
  const at = placeOf(other, start, end);
  return start < end && get(targets, at) === other && load<u8>(removed + at) === 0;
}

/** Takes the links to a sorted list of vertices, which must be live, out of this one row. */
export function removeFrom(vertex: u32, others: usize, length: u32): void {
  const entries = targets;
  const flags = removed;
  const end = get(ends, vertex);
  let at = get(offsets, vertex);
  const isScanned = (end - at) / LINKS_A_SEARCH < length;
  for (let k: u32 = 0; k < length; ) {
    const other = get(others, k);
    if (isScanned) while (get(entries, at) !== other) at++;
    else if (get(entries, at) !== other) at = placeOf(other, at, end);
    // Both lists ascend and the row has all the others, so if the eighth ones are equal, so are those between.
    const run: u32 = k + 8 <= length && get(entries, at + 7) === get(others, k + 7) ? 8 : 1;
    if (run === 8) store<u64>(flags + at, u64.MAX_VALUE / 0xff);
    else store<u8>(flags + at, 1);
    k += run;
    at += run;
  }
  set(degrees, vertex, get(degrees, vertex) - length);
}

/** Moves to the front those of the vertices that are linked to `other`, and returns their number. */
export function partition(vertices: usize, length: u32, other: u32): u32 {
  if (get(degrees, other) / LINKS_A_SEARCH < length) return partitionByFlags(vertices, length, other);
  let kept: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const vertex = get(vertices, k);
    const isShorter = get(degrees, vertex) < get(degrees, other);
    if (isLinked(isShorter ? vertex : other, isShorter ? other : vertex)) swap(vertices, k, kept++);
  }
  return kept;
}

function partitionByFlags(vertices: usize, length: u32, other: u32): u32 {
  const flags = isBeside;
  const row = rowOf(other);
  const end = row + 4 * get(degrees, other);
  for (let at = row; at < end; at += 4) store<u8>(flags + load<u32>(at), 1);
  let kept: u32 = 0;
  for (let k: u32 = 0; k < length; k++) if (load<u8>(flags + get(vertices, k)) === 1) swap(vertices, k, kept++);
  for (let at = row; at < end; at += 4) store<u8>(flags + load<u32>(at), 0);
  return kept;
}

/** Puts in `counts` how many of the vertices each vertex is linked to, and lists those in `reached`. */
export function countNeighbours(vertices: usize, length: u32): u32 {
  const counters = counts;
  const list = reached;
  let found: u32 = 0;
  for (let next: u32 = 0; next < length; next++) {
    const vertex = get(vertices, next);
    for (let at = rowOf(vertex), end = at + 4 * get(degrees, vertex); at < end; at += 4) {
      const other = load<u32>(at);
      const count = get(counters, other);
      set(counters, other, count + 1);
      set(list, found, other);
      found += u32(count === 0);
    }
  }
  return found;
}
