// Sums the weights of edges by the group at their far end.
import { get, newList, set, zeros } from '../../../../core/assembly/stack';
import { EDGE_BYTES, rowStart, weightAt } from './rows';

/** A group has two f64, side by side for the cache: its sum, and its volume for those who need it. */
export const GROUP_BYTES: u32 = 16;
export const VOLUME_OFFSET: u32 = 8;

/** The group NONE lies before the first. */
export let groups: usize = 0;
/** The groups whose sums are not 0, in the order in which they were met. Their user clears the sums. */
export let met: usize = 0;

/** The tables of fewer nodes are in the cache already, or near enough. */
const MANY_NODES: u32 = 1 << 16;
let hasManyNodes = false;

export function openSums(count: u32): void {
  groups = zeros(GROUP_BYTES * (count + 1)) + GROUP_BYTES;
  met = newList(count + 2);
  hasManyNodes = count >= MANY_NODES;
}

export function groupAt(group: u32): usize {
  return groups + GROUP_BYTES * group;
}

/** Adds the edges at `[start, end)`, and returns the new `size` of `met`. Branch-free: which are new cannot be predicted. */
export function addEdges(start: usize, end: usize, labels: usize, size: u32): u32 {
  const table = groups;
  const list = met;
  let count = size;
  for (let edge = start; edge < end; edge += EDGE_BYTES) {
    const group = get(labels, load<u32>(edge));
    const at = table + GROUP_BYTES * group;
    set(list, count, group);
    count += u32(load<u64>(at) === 0);
    store<f64>(at, load<f64>(at) + weightAt(edge));
  }
  return count;
}

/** Brings into the cache what `addEdges` reads for a batch: a processor waits for many reads at once in such a loop. */
export function prefetchGroups(rows: u32, labels: usize): void {
  if (!hasManyNodes) return;
  const table = groups;
  let bits: u32 = 0;
  for (let edge = rowStart(0), end = rowStart(rows); edge < end; edge += EDGE_BYTES)
    bits ^= load<u32>(table + GROUP_BYTES * get(labels, load<u32>(edge)));
  // Stored, so that the compiler keeps the reads.
  store<u32>(table - GROUP_BYTES, bits, VOLUME_OFFSET);
}
