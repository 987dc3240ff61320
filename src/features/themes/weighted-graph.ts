// An undirected weighted graph in memory, and its quotient by a partition.
import { NONE } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';

/** Each edge is in the rows of both its ends. There are no loops, and rows are in no order. */
export interface WeightedGraph extends Adjacency {
  readonly weights: Float32Array;
  /** Each node's weighted degree, the edges merged into it included. */
  readonly volume: Float64Array;
}

/** Sums weights by key, for keys below a bound. Clearing costs only as much as the keys that were touched. */
export class SparseSums {
  readonly sums: Float64Array;
  readonly keys: Uint32Array;
  size = 0;

  constructor(bound: number) {
    this.sums = new Float64Array(bound);
    this.keys = new Uint32Array(bound);
  }

  /** `weight` must be above 0. */
  add(key: number, weight: number): void {
    if (this.sums[key] === 0) this.keys[this.size++] = key;
    this.sums[key] += weight;
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) this.sums[this.keys[k]] = 0;
    this.size = 0;
  }
}

/** Renumbers labels from 0 in order of first use, leaving NONE, and returns how many there are. */
export function compactLabels(labels: Uint32Array, bound = labels.length): number {
  const number = new Uint32Array(bound).fill(NONE);
  let count = 0;
  for (let v = 0; v < labels.length; v++) {
    if (labels[v] === NONE) continue;
    if (number[labels[v]] === NONE) number[labels[v]] = count++;
    labels[v] = number[labels[v]];
  }
  return count;
}

/** In place, leaving NONE. */
export function relabel(labels: Uint32Array, renamed: Uint32Array): Uint32Array {
  for (let k = 0; k < labels.length; k++) if (labels[k] !== NONE) labels[k] = renamed[labels[k]];
  return labels;
}

export function countsByLabel(labels: Uint32Array, count: number): Uint32Array {
  const counts = new Uint32Array(count);
  for (let k = 0; k < labels.length; k++) if (labels[k] !== NONE) counts[labels[k]]++;
  return counts;
}

/** A row for each label, with its nodes in ascending order. */
export function nodesByLabel(labels: Uint32Array, count: number): Adjacency {
  const offsets = new Uint32Array(count + 2);
  for (let v = 0; v < labels.length; v++) if (labels[v] !== NONE) offsets[labels[v] + 2]++;
  for (let g = 0; g < count; g++) offsets[g + 2] += offsets[g + 1];
  const targets = new Uint32Array(offsets[count + 1]);
  for (let v = 0; v < labels.length; v++) if (labels[v] !== NONE) targets[offsets[labels[v] + 1]++] = v;
  return { offsets: offsets.subarray(0, count + 1), targets };
}

/** The graph with a node for each label. Nodes labelled NONE are left out. */
export function quotient(graph: WeightedGraph, labels: Uint32Array, count: number): WeightedGraph {
  const groups = nodesByLabel(labels, count);
  const offsets = new Uint32Array(count + 1);
  const room = Math.min(graph.offsets[labels.length], count * count);
  const targets = new Uint32Array(room);
  const weights = new Float32Array(room);
  const volume = new Float64Array(count);
  const around = new SparseSums(count);
  let size = 0;
  for (let g = 0; g < count; g++) {
    for (let at = groups.offsets[g]; at < groups.offsets[g + 1]; at++) {
      const v = groups.targets[at];
      volume[g] += graph.volume[v];
      for (let e = graph.offsets[v], end = graph.offsets[v + 1]; e < end; e++) {
        const other = labels[graph.targets[e]];
        if (other !== g && other !== NONE) around.add(other, graph.weights[e]);
      }
    }
    for (let k = 0; k < around.size; k++, size++) {
      targets[size] = around.keys[k];
      weights[size] = around.sums[around.keys[k]];
    }
    around.clear();
    offsets[g + 1] = size;
  }
  return { offsets, targets: targets.subarray(0, size), weights: weights.subarray(0, size), volume };
}

/** Edge k joins `ends[2k]` and `ends[2k + 1]`, which differ. */
export interface Edges {
  readonly ends: Uint32Array;
  readonly weights: Float32Array;
}

/** Repeated edges add up. */
export function graphOfEdges(nodes: number, lists: readonly Edges[]): WeightedGraph {
  const offsets = new Uint32Array(nodes + 2);
  for (const { ends } of lists) for (let k = 0; k < ends.length; k++) offsets[ends[k] + 2]++;
  for (let v = 0; v < nodes; v++) offsets[v + 2] += offsets[v + 1];
  const targets = new Uint32Array(offsets[nodes + 1]);
  const weights = new Float32Array(targets.length);
  for (const list of lists) {
    for (let k = 0; k < list.ends.length; k++) {
      const at = offsets[list.ends[k] + 1]++;
      targets[at] = list.ends[k ^ 1];
      weights[at] = list.weights[k >>> 1];
    }
  }
  const volume = new Float64Array(nodes);
  const around = new SparseSums(nodes);
  let size = 0;
  for (let v = 0, e = 0; v < nodes; v++) {
    for (const end = offsets[v + 1]; e < end; e++) around.add(targets[e], weights[e]);
    for (let k = 0; k < around.size; k++, size++) {
      targets[size] = around.keys[k];
      weights[size] = around.sums[around.keys[k]];
      volume[v] += weights[size];
    }
    around.clear();
    offsets[v + 1] = size;
  }
  return {
    offsets: offsets.subarray(0, nodes + 1),
    targets: targets.subarray(0, size),
    weights: weights.subarray(0, size),
    volume,
  };
}

/** Removes the edges between nodes of different labels, in place. Volumes stay. */
export function cutBetween({ offsets, targets, weights }: WeightedGraph, labels: Uint32Array): void {
  for (let v = 0, e = 0, size = 0; v < labels.length; v++) {
    for (const end = offsets[v + 1]; e < end; e++) {
      if (labels[targets[e]] !== labels[v]) continue;
      targets[size] = targets[e];
      weights[size++] = weights[e];
    }
    offsets[v + 1] = size;
  }
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/** The sum of `values` for each label. */
export function sumsByLabel(values: ArrayLike<number>, labels: Uint32Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let v = 0; v < labels.length; v++) sums[labels[v]] += values[v];
  return sums;
}

export function identity(count: number): Uint32Array {
  const labels = new Uint32Array(count);
  for (let v = 0; v < count; v++) labels[v] = v;
  return labels;
}
