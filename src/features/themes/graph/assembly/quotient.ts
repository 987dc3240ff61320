// Merges the rows of the nodes of each label into one, whose edges are in the order in which they are met.
import { get, newList, set, zeros } from '../../../../core/assembly/stack';
import { fetchRows, openRows, rowStart } from './rows';
import { addEdges, groupAt, met, openSums, prefetchGroups } from './sums';

/** The host appends them to the merged graph. */
declare function takeEdges(targets: usize, weights: usize, count: u32): void;

const NONE: u32 = 0xffffffff;
/** The host is called for at least so many edges. */
const FEWEST_TAKEN: u32 = 8192;

let labels: usize = 0;
let labelCount: u32 = 0;
/** The nodes that are still to be merged, sorted by label. */
let order: usize = 0;
let left: u32 = 0;
let offsets: usize = 0;
let targets: usize = 0;
let weights: usize = 0;
/** The edges that the host has not yet taken. */
let waiting: u32 = 0;
/** The label whose row is being summed, and the size of `met`. */
let current: u32 = 0;
let size: u32 = 0;

/** Adds the nodes' volumes to `sums`, and returns the list that will have the merged rows' offsets. */
export function openQuotient(
  nodeLabels: usize,
  volumes: usize,
  nodes: u32,
  count: u32,
  sums: usize,
  longestRow: u32,
): usize {
  labels = nodeLabels;
  offsets = zeros(4 * (count + 2));
  labelCount = count;
  order = newList(nodes);
  left = sortByLabel(nodes, count);
  for (let v: u32 = 0; v < nodes; v++) {
    const sum = sums + 8 * get(labels, v);
    if (get(labels, v) !== NONE) store<f64>(sum, load<f64>(sum) + load<f64>(volumes + 8 * v));
  }
  openRows(longestRow);
  openSums(count);
  targets = newList(FEWEST_TAKEN + count + 1);
  weights = newList(FEWEST_TAKEN + count + 1);
  waiting = 0;
  current = 0;
  size = 0;
  return offsets;
}

/** Merges a batch of rows. False at the end. */
export function mergeSome(): bool {
  if (left === 0) {
    while (current < labelCount) endRow();
    takeEdges(targets, weights, waiting);
    return false;
  }
  const rows = fetchRows(order, left);
  prefetchGroups(rows, labels);
  addBatch(order, rows);
  order += 4 * rows;
  left -= rows;
  return true;
}

/** A counting sort, in the room of the offsets. Returns the number of nodes that have a label. */
function sortByLabel(nodes: u32, count: u32): u32 {
  // NONE is counted at the place before label 0, which is then cleared.
  const next = offsets + 4;
  for (let v: u32 = 0; v < nodes; v++) set(next, get(labels, v), get(next, get(labels, v)) + 1);
  set(offsets, 0, 0);
  let total: u32 = 0;
  for (let label: u32 = 0; label < count; label++) {
    total += get(next, label);
    set(next, label, total - get(next, label));
  }
  for (let v: u32 = 0; v < nodes; v++) {
    const label = get(labels, v);
    if (label === NONE) continue;
    set(order, get(next, label), v);
    set(next, label, get(next, label) + 1);
  }
  return total;
}

function addBatch(batch: usize, rows: u32): void {
  for (let k: u32 = 0; k < rows; k++) {
    while (current < get(labels, get(batch, k))) endRow();
    size = addEdges(rowStart(k), rowStart(k + 1), labels, size);
  }
}

function endRow(): void {
  let end = waiting;
  for (let k: u32 = 0; k < size; k++) {
    const label = get(met, k);
    set(targets, end, label);
    store<f32>(weights + 4 * end, f32(load<f64>(groupAt(label))));
    store<f64>(groupAt(label), 0);
    end += u32(label !== current) & u32(label !== NONE);
  }
  set(offsets, current + 1, get(offsets, current) + end - waiting);
  current++;
  size = 0;
  waiting = end;
  if (waiting < FEWEST_TAKEN) return;
  takeEdges(targets, weights, waiting);
  waiting = 0;
}
