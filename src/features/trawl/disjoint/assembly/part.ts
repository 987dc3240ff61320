// Makes the graph of a part from its centers' rows: numbers the fans, adds their rows, and peels. Pages that are peeled
// stay as vertices without links.
import { get, newList, release, set, zeros } from '../../../../core/assembly/stack';
import { degrees, fans, leastOpposite, offsets, targets } from './live-links';
import { addMember, countMembers, listMembers, newRankedSet, numberOf } from './ranked-set';

/** Each vertex's page, ascending on each side. */
export let pages: usize = 0;
export let vertices: u32 = 0;
/** The centers' rows before peeling, as a graph whose fans have no rows; 0 unless they were asked for. */
export let firstOffsets: usize = 0;
export let firstTargets: usize = 0;

/** For a graph that the host has made. */
export function usePages(list: usize, count: u32): void {
  pages = list;
  vertices = count;
}

/** Replaces the pages in `links` by vertices, and returns the number of fans. All pages are below `limit`. */
export function numberVertices(centers: usize, centerCount: u32, links: usize, length: u32, limit: u32): u32 {
  const present = newRankedSet(limit);
  for (let k: u32 = 0; k < length; k++) addMember(present, get(links, k));
  const fanCount = countMembers(present, limit);
  for (let k: u32 = 0; k < length; k++) set(links, k, numberOf(present, get(links, k)));
  vertices = fanCount + centerCount;
  const list = newList(vertices);
  listMembers(present, 0, limit, list);
  memory.copy(list + 4 * fanCount, centers, 4 * centerCount);
  release(present);
  pages = newList(vertices);
  memory.copy(pages, list, 4 * vertices);
  return fanCount;
}

/**
 * `rowStarts` are the offsets of the centers' rows, which are the second half of `entries`. The first half becomes the
 * fans' rows. Returns the offsets of all.
 */
export function addFanRows(fanCount: u32, rowStarts: usize, entries: usize, keepsRows: bool): usize {
  const length = get(rowStarts, vertices - fanCount);
  const links = entries + 4 * length;
  const starts = zeros(4 * (vertices + 2));
  for (let k: u32 = 0; k < length; k++) set(starts, get(links, k) + 2, get(starts, get(links, k) + 2) + 1);
  for (let fan: u32 = 2; fan <= fanCount; fan++) set(starts, fan, get(starts, fan) + get(starts, fan - 1));
  for (let center = fanCount, k: u32 = 0; center < vertices; center++) {
    for (const end = get(rowStarts, center - fanCount + 1); k < end; k++) {
      const at = get(starts, get(links, k) + 1);
      set(entries, at, center);
      set(starts, get(links, k) + 1, at + 1);
    }
    set(starts, center + 1, length + k);
  }
  if (keepsRows) {
    firstOffsets = zeros(4 * (vertices + 1));
    memory.copy(firstOffsets + 4 * fanCount, rowStarts, 4 * (vertices - fanCount + 1));
    firstTargets = newList(length);
    memory.copy(firstTargets, links, 4 * length);
  }
  return starts;
}

/** Peels the graph in use, as peel.ts does, and closes its rows up. It must then be taken into use again. */
export function peelGraph(): void {
  const left = degrees;
  const dropped = newList(vertices);
  let count: u32 = 0;
  for (let vertex: u32 = 0; vertex < vertices; vertex++)
    if (get(left, vertex) < leastOpposite(vertex)) set(dropped, count++, vertex);
  for (let next: u32 = 0; next < count; next++) {
    const vertex = get(dropped, next);
    const least = leastOpposite(vertex < fans ? fans : 0);
    for (let k = get(offsets, vertex), end = get(offsets, vertex + 1); k < end; k++) {
      const other = get(targets, k);
      if (get(left, other) === least) set(dropped, count++, other);
      set(left, other, get(left, other) - 1);
    }
  }
  if (count === 0) return;
  for (let next: u32 = 0; next < count; next++) set(left, get(dropped, next), 0);
  closeRows(left);
}

function closeRows(left: usize): void {
  const entries = targets;
  for (let vertex: u32 = 0, start: u32 = 0, kept: u32 = 0; vertex < vertices; vertex++) {
    const end = get(offsets, vertex + 1);
    for (let k = start, last = kept + get(left, vertex); kept < last; k++) {
      const other = get(entries, k);
      set(entries, kept, other);
      kept += u32(get(left, other) !== 0);
    }
    set(offsets, vertex + 1, kept);
    start = end;
  }
}
