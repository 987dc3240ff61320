// The rows of some nodes, copied from the host. A graph's edges stay there, as they may not fit this memory.
import { allocate, get, newList } from '../../../../core/assembly/stack';

/** Copies the rows of as many of the nodes as fit in `room` edges, and writes the address at which each ends. */
declare function copyRows(nodes: usize, count: u32, ends: usize, edges: usize, room: u32): u32;

/** An edge is its far end, and its weight as an f32. */
export const EDGE_BYTES: u32 = 8;
/** The rows and edges of a batch: enough to wait for many reads at once, and few enough to stay in the cache. */
const MOST_ROWS: u32 = 128;
const USUAL_EDGES: u32 = 4096;

let bounds: usize = 0;
let room: u32 = 0;

export function openRows(longestRow: u32): void {
  room = max(USUAL_EDGES, longestRow);
  bounds = newList(MOST_ROWS + 1);
  store<u32>(bounds, u32(allocate(u64(EDGE_BYTES) * room)));
}

/** Fetches the rows of the first nodes of a list, one at least, and returns how many. */
export function fetchRows(nodes: usize, count: u32): u32 {
  return copyRows(nodes, min(count, MOST_ROWS), bounds + 4, rowStart(0), room);
}

/** Row k of the batch ends where row k + 1 starts. */
export function rowStart(k: u32): usize {
  return get(bounds, k);
}

export function weightAt(edge: usize): f64 {
  return f64(load<f32>(edge, 4));
}
