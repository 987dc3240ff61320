// The Leiden algorithm (Traag, Waltman and van Eck 2019) for modularity with a resolution. It maximises
//   sum over groups of  weight inside the group - penalty * volume(group)^2 / 2,  penalty = resolution / total volume.
// It departs from the paper in that refinement is greedy, not random, and nodes are visited in a fixed shuffled order,
// so the result depends on the graph alone. It stops when a round merges nothing.
import { compactLabels, identity, relabel, setByLabel } from '../labels.js';
import { withGraph } from './graph-kernel.js';
import { quotient, type WeightedGraph } from './weighted-graph.js';

export interface Clustering {
  readonly labels: Uint32Array;
  readonly count: number;
}

/** Starts from `start`, whose labels are below the number of nodes, or from single nodes. */
export function leiden(graph: WeightedGraph, penalty: number, start?: Uint32Array): Clustering {
  const nodeOf = identity(graph.volume.length);
  for (let coarse = graph, first = start ?? nodeOf; ; ) {
    const { labels, parts } = round(coarse, first, penalty);
    const count = compactLabels(labels);
    const partCount = compactLabels(parts);
    if (partCount === labels.length) return { labels: relabel(nodeOf, labels), count };
    relabel(nodeOf, parts);
    coarse = quotient(coarse, parts, partCount);
    first = setByLabel(new Uint32Array(partCount), parts, labels);
  }
}

/** Each node's group, and its part of that. */
function round(graph: WeightedGraph, start: Uint32Array, penalty: number) {
  const nodes = start.length;
  return withGraph(graph, undefined, (kernel) => {
    const labels = kernel.push(start);
    kernel.wasm.openRound(nodes, labels, kernel.push(graph.volume), penalty);
    while (kernel.wasm.moveSome());
    const parts = kernel.wasm.groupCount() < nodes ? kernel.wasm.openRefinement() : labels;
    while (parts !== labels && kernel.wasm.refineSome(parts));
    return { labels: kernel.copy(Uint32Array, labels, nodes), parts: kernel.copy(Uint32Array, parts, nodes) };
  });
}
