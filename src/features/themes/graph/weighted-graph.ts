// An undirected weighted graph in memory, and its quotient by a partition.
import type { Adjacency } from '../../../core/csr.js';
import { addCounts, identity, offsetsOf } from '../labels.js';
import { type EdgeColumns, withGraph } from './graph-kernel.js';

/** Each edge is in the rows of both its ends. There are no loops, and rows are in no order. Weights are above 0. */
export interface WeightedGraph extends Adjacency {
  readonly weights: Float32Array;
  /** Each node's weighted degree, the edges merged into it included. */
  readonly volume: Float64Array;
}

/** The graph with a node for each label. Nodes labelled NONE are left out. */
export function quotient(graph: WeightedGraph, labels: Uint32Array, count: number): WeightedGraph {
  const room = Math.min(graph.offsets[labels.length], count * count);
  return mergeRows(graph, labels, count, labels.length, {
    targets: new Uint32Array(room),
    weights: new Float32Array(room),
  });
}

/** `into` may be the graph, if each node keeps its number: a row is read before it is written, and only shrinks. */
function mergeRows(
  graph: WeightedGraph,
  labels: Uint32Array,
  count: number,
  longestRow: number,
  into: EdgeColumns,
): WeightedGraph {
  return withGraph(graph, into, (kernel) => {
    const sums = kernel.zeros(8 * count);
    const rows = kernel.wasm.openQuotient(
      kernel.push(labels),
      kernel.push(graph.volume),
      labels.length,
      count,
      sums,
      longestRow,
    );
    while (kernel.wasm.mergeSome());
    const offsets = kernel.copy(Uint32Array, rows, count + 1);
    return {
      offsets,
      targets: into.targets.subarray(0, offsets[count]),
      weights: into.weights.subarray(0, offsets[count]),
      volume: kernel.copy(Float64Array, sums, count),
    };
  });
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
  const graph = mergeRows(repeated, identity(nodes), nodes, largestOf(degrees), repeated);
  setVolumes(graph);
  return graph;
}

function largestOf(values: Uint32Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, values[k]);
  return largest;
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
