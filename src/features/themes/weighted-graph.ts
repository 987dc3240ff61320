// An undirected weighted graph in memory, and its quotient by a partition.
import type { Adjacency } from '../../core/csr.js';
import { addCounts, identity, nodesByLabel, offsetsOf, sumsByLabel } from './labels.js';

/** Each edge is in the rows of both its ends. There are no loops, and rows are in no order. Weights are above 0. */
export interface WeightedGraph extends Adjacency {
  readonly weights: Float32Array;
  /** Each node's weighted degree, the edges merged into it included. */
  readonly volume: Float64Array;
}

/**
 * Adds the weights of a node's edges to `sums[1 + label of the far end]`, which for NONE is `sums[0]`. A place whose sum
 * was 0 joins the `size` that `keys` has, and their new number is returned. Branch-free: which are new cannot be predicted.
 */
function addEdges(
  graph: WeightedGraph,
  v: number,
  labels: Uint32Array,
  sums: Float64Array,
  keys: Uint32Array,
  size: number,
) {
  const { offsets, targets, weights } = graph;
  let count = size;
  for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) {
    const label = (labels[targets[e]] + 1) | 0;
    const sum = sums[label];
    keys[count] = label;
    count += +(sum === 0);
    sums[label] = sum + weights[e];
  }
  return count;
}

/** The graph with a node for each label. Nodes labelled NONE are left out. */
export function quotient(graph: WeightedGraph, labels: Uint32Array, count: number): WeightedGraph {
  const room = Math.min(graph.offsets[labels.length], count * count);
  const merged = {
    offsets: new Uint32Array(count + 1),
    targets: new Uint32Array(room),
    weights: new Float32Array(room),
    volume: sumsByLabel(graph.volume, labels, count),
  };
  mergeRows(graph, labels, nodesByLabel(labels, count), merged);
  return trimmed(merged);
}

function mergeRows(graph: WeightedGraph, labels: Uint32Array, groups: Adjacency, into: WeightedGraph): void {
  const count = into.volume.length;
  const sums = new Float64Array(count + 1);
  const keys = new Uint32Array(count + 2);
  for (let g = 0; g < count; g++) {
    // Sums that are not 0 are not listed.
    sums[0] = sums[g + 1] = 1;
    let size = 0;
    for (let at = groups.offsets[g]; at < groups.offsets[g + 1]; at++)
      size = addEdges(graph, groups.targets[at], labels, sums, keys, size);
    sums[g + 1] = 0;
    writeRow(into, g, sums, keys, size);
  }
}

/** Clears the sums. */
function writeRow(
  { offsets, targets, weights }: WeightedGraph,
  v: number,
  sums: Float64Array,
  keys: Uint32Array,
  size: number,
) {
  const start = offsets[v];
  for (let k = 0; k < size; k++) {
    targets[start + k] = keys[k] - 1;
    weights[start + k] = sums[keys[k]];
    sums[keys[k]] = 0;
  }
  offsets[v + 1] = start + size;
}

function trimmed({ offsets, targets, weights, volume }: WeightedGraph): WeightedGraph {
  const size = offsets[volume.length];
  return { offsets, targets: targets.subarray(0, size), weights: weights.subarray(0, size), volume };
}

/** Edge k joins `ends[2k]` and `ends[2k + 1]`, which differ. */
export interface Edges {
  readonly ends: Uint32Array;
  readonly weights: Float32Array;
}

/** Repeated edges add up. */
export function graphOfEdges(nodes: number, lists: readonly Edges[]): WeightedGraph {
  const degrees = new Uint32Array(nodes);
  for (const { ends } of lists) addCounts(degrees, ends);
  const offsets = offsetsOf(degrees);
  const targets = new Uint32Array(offsets[nodes]);
  const repeated = { offsets, targets, weights: new Float32Array(targets.length), volume: new Float64Array(nodes) };
  const next = offsets.slice();
  for (const list of lists) placeEdges(list, next, repeated);
  const graph = { offsets: next.fill(0), targets, weights: repeated.weights, volume: repeated.volume };
  // In place: a row is read before it is written, and only shrinks.
  const own = identity(nodes + 1);
  mergeRows(repeated, own, { offsets: own, targets: own }, graph);
  setVolumes(graph);
  return trimmed(graph);
}

function placeEdges({ ends, weights }: Edges, next: Uint32Array, into: WeightedGraph): void {
  for (let k = 0; k < ends.length; k++) {
    const at = next[ends[k]]++;
    into.targets[at] = ends[k ^ 1];
    into.weights[at] = weights[k >>> 1];
  }
}

function setVolumes({ offsets, weights, volume }: WeightedGraph): void {
  for (let v = 0; v < volume.length; v++) for (let e = offsets[v]; e < offsets[v + 1]; e++) volume[v] += weights[e];
}

/** Removes the edges between nodes of different labels, in place. Volumes stay. */
export function cutBetween({ offsets, targets, weights }: WeightedGraph, labels: Uint32Array): void {
  for (let v = 0, e = 0, size = 0; v < labels.length; v++) {
    for (const end = offsets[v + 1]; e < end; e++) {
      const other = targets[e];
      targets[size] = other;
      weights[size] = weights[e];
      size += +(labels[other] === labels[v]);
    }
    offsets[v + 1] = size;
  }
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}
