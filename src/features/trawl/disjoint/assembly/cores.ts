// The cores that the search has taken, and what the host reads of them: a `CoreList` in pages, and the links left over.
import { allocate, get, newList, set, sort } from '../../../../core/assembly/stack';
import { degrees, fans, leastOpposite, removeFrom, rowOf, useGraph } from './live-links';
import { firstOffsets, firstTargets, pages, vertices } from './part';

export let coreCount: u32 = 0;
/** As in `CoreList`. The members are vertices until the cores are put in order. */
export let coreOffsets: usize = 0;
export let coreMembers: usize = 0;
/** The list that `sortCores` or `listLeftover` returned last has this many numbers. */
export let listLength: u32 = 0;
let sides: u32 = 0;

/** A core of f fans and c centers takes f * c links, and has f + c members. */
export function reserveCores(links: u32, coreFans: u32, coreCenters: u32): void {
  coreOffsets = newList(2 * (links / (coreFans * coreCenters)) + 1);
  coreMembers = newList(links / coreFans + links / coreCenters);
  set(coreOffsets, 0, 0);
  coreCount = sides = 0;
}

/** Is given a core's fans, and then its centers, in ascending order. */
export function addSide(members: usize, length: u32): void {
  const start = get(coreOffsets, sides++);
  for (let k: u32 = 0; k < length; k++) set(coreMembers, start + k, get(members, k));
  set(coreOffsets, sides, start + length);
  coreCount = sides >> 1;
}

function lengthOf(side: u32): u32 {
  return get(coreOffsets, side + 1) - get(coreOffsets, side);
}

function membersOf(side: u32): usize {
  return coreMembers + 4 * get(coreOffsets, side);
}

/**
 * The part's links that are in no core, as `center, how many fans, fan, fan, ...` in pages and in ascending order. Those
 * of a center that has too few for a core are left out. It ends the search, and must come before `sortCores`.
 */
export function listLeftover(): usize {
  useGraph(vertices, fans, firstOffsets, firstTargets, 0);
  // Most centers in cores have too few links left, and then it does not matter which.
  const left = newList(vertices);
  memory.copy(left, degrees, 4 * vertices);
  for (let side: u32 = 1; side < sides; side += 2) {
    for (let at = membersOf(side), end = membersOf(side + 1); at < end; at += 4)
      set(left, load<u32>(at), get(left, load<u32>(at)) - lengthOf(side - 1));
  }
  const least = leastOpposite(fans);
  for (let side: u32 = 1; side < sides; side += 2) {
    for (let at = membersOf(side), end = membersOf(side + 1); at < end; at += 4)
      if (get(left, load<u32>(at)) >= least) removeFrom(load<u32>(at), membersOf(side - 1), lengthOf(side - 1));
  }
  listLength = 0;
  for (let center = fans; center < vertices; center++)
    if (get(left, center) >= least) listLength += 2 + get(left, center);
  const list = newList(listLength);
  for (let center = fans, at = list; center < vertices; center++) {
    const length = get(left, center);
    if (length < least) continue;
    set(at, 0, get(pages, center));
    set(at, 1, length);
    copyAsPages(rowOf(center), length, at + 8);
    at += 8 + 4 * length;
  }
  return list;
}

/** Puts the cores in pages, most links first. Returns the runs of equally many links, as `links, cores, ...`. */
export function sortCores(): usize {
  const keys = allocate(8 * u64(coreCount));
  for (let core: u32 = 0; core < coreCount; core++)
    store<u64>(keys + 8 * core, (u64(~(lengthOf(2 * core) * lengthOf(2 * core + 1))) << 32) | core);
  sort<u64>(keys, coreCount);
  const offsets = newList(sides + 1);
  const members = newList(get(coreOffsets, sides));
  set(offsets, 0, 0);
  for (let to: u32 = 0; to < sides; to++) {
    const side = 2 * get(keys, to & ~1) + (to & 1);
    copyAsPages(membersOf(side), lengthOf(side), members + 4 * get(offsets, to));
    set(offsets, to + 1, get(offsets, to) + lengthOf(side));
  }
  coreOffsets = offsets;
  coreMembers = members;
  const runs = newList(sides);
  listLength = 0;
  for (let core: u32 = 0; core < coreCount; core++) {
    const links = ~get(keys, 2 * core + 1);
    if (core === 0 || links !== get(runs, listLength - 2)) {
      set(runs, listLength++, links);
      set(runs, listLength++, 0);
    }
    set(runs, listLength - 1, get(runs, listLength - 1) + 1);
  }
  return runs;
}

function copyAsPages(list: usize, length: u32, to: usize): void {
  for (let k: u32 = 0; k < length; k++) set(to, k, get(pages, get(list, k)));
}
