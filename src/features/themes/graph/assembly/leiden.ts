// The two phases of a round of ../leiden.ts. The host calls each for a batch at a time, since V8 replaces a function
// by its optimised code only between calls.
import { allocate, copyOf, get, newList, set, swap, zeros } from '../../../../core/assembly/stack';
import { EDGE_BYTES, fetchRows, openRows, rowStart } from './rows';
import { addEdges, GROUP_BYTES, groupAt, groups, met, openSums, prefetchGroups, VOLUME_OFFSET } from './sums';

/** Moving stops after so many visits a node. Real graphs settle in three or four; random ones creep on for long. */
const MOST_VISITS: u32 = 8;

let nodes: u32 = 0;
let labels: usize = 0;
let volumes: usize = 0;
let penalty: f64 = 0;
let order: usize = 0;
/** A byte for each node: whether it is in the queue, or in refinement whether another has joined it. */
let flags: usize = 0;

let groupSizes: usize = 0;
/** A stack of the groups with no nodes. */
let empty: usize = 0;
let empties: u32 = 0;
/** A ring of the nodes that wait for a visit, with room for one more than there are. */
let queue: usize = 0;
let head: u32 = 0;
let tail: u32 = 0;
let visitsLeft: u32 = 0;
/** The nodes that refinement has visited. */
let refined: u32 = 0;

export function openRound(count: u32, nodeLabels: usize, nodeVolumes: usize, groupPenalty: f64): void {
  nodes = count;
  labels = nodeLabels;
  volumes = nodeVolumes;
  penalty = groupPenalty;
  order = shuffled(count);
  flags = allocate(count);
  openRows(count);
  openSums(count);
  countGroups();
  queue = copyOf(order, count + 1);
  head = 0;
  tail = count;
  visitsLeft = MOST_VISITS * count;
  memory.fill(flags, 1, count);
}

function identity(count: u32): usize {
  const list = newList(count + 1);
  for (let v: u32 = 0; v < count; v++) set(list, v, v);
  return list;
}

function shuffled(count: u32): usize {
  const list = identity(count);
  for (let left = count, state: u32 = 1; left > 1; left--) {
    state = state * 1664525 + 1013904223;
    swap(list, left - 1, u32((f64(state) / 4294967296.0) * left));
  }
  return list;
}

function volumeOf(v: u32): f64 {
  return load<f64>(volumes + 8 * v);
}

function addVolume(group: u32, volume: f64): void {
  store<f64>(groupAt(group), load<f64>(groupAt(group), VOLUME_OFFSET) + volume, VOLUME_OFFSET);
}

function gainOf(group: usize, cost: f64): f64 {
  return load<f64>(group) - cost * load<f64>(group, VOLUME_OFFSET);
}

/** The gain of the group that `bestGroup` returned. */
let bestGain: f64 = 0;

/** The first of the `size` groups met that gains most, if that is more than `least`; else `own`. Clears the sums. */
function bestGroup(size: u32, cost: f64, own: u32, least: f64): u32 {
  const table = groups;
  const list = met;
  let best = own;
  let most = least;
  for (let k: u32 = 0; k < size; k++) {
    const at = table + GROUP_BYTES * get(list, k);
    const gain = gainOf(at, cost);
    store<f64>(at, 0);
    if (gain > most) {
      best = get(list, k);
      most = gain;
    }
  }
  bestGain = most;
  return best;
}

/** Moves each node to the group that gains most, and looks again at the neighbours of a node that moved. False at the end. */
export function moveSome(): bool {
  if (head === tail || visitsLeft === 0) return false;
  const rows = fetchRows(queue + 4 * head, min(visitsLeft, (head < tail ? tail : nodes + 1) - head));
  prefetchGroups(rows, labels);
  moveBatch(queue + 4 * head, rows);
  visitsLeft -= rows;
  head = (head + rows) % (nodes + 1);
  return true;
}

export function groupCount(): u32 {
  return nodes - empties;
}

function countGroups(): void {
  groupSizes = zeros(4 * nodes);
  for (let v: u32 = 0; v < nodes; v++) {
    addVolume(get(labels, v), volumeOf(v));
    resize(get(labels, v), 1);
  }
  empty = newList(nodes);
  empties = 0;
  for (let group: u32 = 0; group < nodes; group++) if (get(groupSizes, group) === 0) set(empty, empties++, group);
}

function resize(group: u32, by: i32): void {
  set(groupSizes, group, get(groupSizes, group) + by);
}

function moveBatch(batch: usize, rows: u32): void {
  for (let k: u32 = 0; k < rows; k++) {
    const v = get(batch, k);
    const own = get(labels, v);
    const volume = volumeOf(v);
    const cost = penalty * volume;
    store<u8>(flags + v, 0);
    const size = addEdges(rowStart(k), rowStart(k + 1), labels, 0);
    addVolume(own, -volume);
    // The margin keeps rounding errors from moving a node back and forth.
    let best = bestGroup(size, cost, own, gainOf(groupAt(own), cost) + 1e-7 * volume);
    if (bestGain < 0 && get(groupSizes, own) > 1) best = get(empty, --empties);
    addVolume(best, volume);
    if (best === own) continue;
    set(labels, v, best);
    resize(best, 1);
    resize(own, -1);
    if (get(groupSizes, own) === 0) set(empty, empties++, own);
    queueOthers(rowStart(k), rowStart(k + 1), best);
  }
}

/** Queues the far ends that are outside a group, and not in the queue. */
function queueOthers(start: usize, end: usize, group: u32): void {
  let next = tail;
  for (let edge = start; edge < end; edge += EDGE_BYTES) {
    const u = load<u32>(edge);
    const isQueued = u32(load<u8>(flags + u));
    const joins = (isQueued ^ 1) & u32(get(labels, u) !== group);
    store<u8>(flags + u, isQueued | joins);
    set(queue, next, u);
    next += joins;
    if (next > nodes) next = 0;
  }
  tail = next;
}

/** Returns the list of each node's part, which takes the place of the queue. */
export function openRefinement(): usize {
  for (let v: u32 = 0; v < nodes; v++) {
    set(queue, v, v);
    store<f64>(groupAt(v), volumeOf(v), VOLUME_OFFSET);
  }
  memory.fill(flags, 0, nodes);
  refined = 0;
  return queue;
}

/** Splits each group into connected parts, by merging each node that is still alone into a part of its own group. */
export function refineSome(parts: usize): bool {
  if (refined === nodes) return false;
  const rows = fetchRows(order + 4 * refined, nodes - refined);
  mergeBatch(order + 4 * refined, rows, parts);
  refined += rows;
  return true;
}

function mergeBatch(batch: usize, rows: u32, parts: usize): void {
  for (let k: u32 = 0; k < rows; k++) {
    const v = get(batch, k);
    if (load<u8>(flags + v)) continue;
    const end = keepInside(rowStart(k), rowStart(k + 1), get(labels, v));
    const best = bestGroup(addEdges(rowStart(k), end, parts, 0), penalty * volumeOf(v), v, 0);
    if (best === v) continue;
    set(parts, v, best);
    addVolume(best, volumeOf(v));
    store<u8>(flags + best, 1);
  }
}

/** Packs the edges that end in a group at the start of a row, and returns their end. */
function keepInside(start: usize, end: usize, group: u32): usize {
  let kept = start;
  for (let edge = start; edge < end; edge += EDGE_BYTES) {
    const isInside = get(labels, load<u32>(edge)) === group;
    store<u64>(kept, load<u64>(edge));
    kept += EDGE_BYTES * u32(isInside);
  }
  return kept;
}
