// The Leiden algorithm (Traag, Waltman and van Eck 2019) for modularity with a resolution. It maximises
//   sum over groups of  weight inside the group - penalty * volume(group)^2 / 2,  penalty = resolution / total volume.
// It departs from the paper in that refinement is greedy, not random, and nodes are visited in a fixed shuffled order,
// so the result depends on the graph alone. It stops when a round merges nothing.
import { compactLabels, identity, quotient, SparseSums, type WeightedGraph } from './weighted-graph.js';

export interface Clustering {
  readonly labels: Uint32Array;
  readonly count: number;
}

/** Moving stops after so many visits a node. Real graphs settle in three or four; random ones creep on for long. */
const MOST_VISITS = 8;

function shuffled(count: number): Uint32Array {
  const order = identity(count);
  for (let k = count - 1, state = 1; k > 0; k--) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const other = Math.floor((state / 2 ** 32) * (k + 1));
    const v = order[k];
    order[k] = order[other];
    order[other] = v;
  }
  return order;
}

/** Starts from `start`, whose labels are below the number of nodes, or from single nodes. */
export function leiden(graph: WeightedGraph, penalty: number, start?: Uint32Array): Clustering {
  const nodeOf = identity(graph.volume.length);
  let labels = start ? start.slice() : identity(nodeOf.length);
  for (let coarse = graph; ; ) {
    const order = shuffled(labels.length);
    moveNodes(coarse, labels, penalty, order);
    const count = compactLabels(labels);
    const parts = refine(coarse, labels, penalty, order);
    const partCount = compactLabels(parts);
    if (count === labels.length || partCount === labels.length) return { labels: nodeOf.map((v) => labels[v]), count };
    const next = new Uint32Array(partCount);
    for (let v = 0; v < parts.length; v++) next[parts[v]] = labels[v];
    for (let v = 0; v < nodeOf.length; v++) nodeOf[v] = parts[nodeOf[v]];
    coarse = quotient(coarse, parts, partCount);
    labels = next;
  }
}

/** Moves each node to the group that gains most, and looks again at the neighbours of a node that moved. */
function moveNodes(graph: WeightedGraph, labels: Uint32Array, penalty: number, order: Uint32Array): void {
  const { offsets, targets, weights, volume } = graph;
  const count = labels.length;
  const groupVolume = new Float64Array(count);
  const groupSize = new Uint32Array(count);
  for (let v = 0; v < count; v++) {
    groupVolume[labels[v]] += volume[v];
    groupSize[labels[v]]++;
  }
  const empty = new Uint32Array(count);
  let empties = 0;
  for (let g = 0; g < count; g++) if (groupSize[g] === 0) empty[empties++] = g;
  const queue = order.slice();
  const queued = new Uint8Array(count).fill(1);
  const around = new SparseSums(count);
  for (let head = 0, waiting = count; waiting > 0 && head < MOST_VISITS * count; waiting--, head++) {
    const v = queue[head % count];
    const own = labels[v];
    const cost = penalty * volume[v];
    queued[v] = 0;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) around.add(labels[targets[e]], weights[e]);
    groupVolume[own] -= volume[v];
    let best = own;
    // The margin keeps rounding errors from moving a node back and forth.
    let bestGain = around.sums[own] - cost * groupVolume[own] + 1e-7 * volume[v];
    for (let k = 0; k < around.size; k++) {
      const group = around.keys[k];
      const gain = around.sums[group] - cost * groupVolume[group];
      if (gain > bestGain) {
        best = group;
        bestGain = gain;
      }
    }
    around.clear();
    if (bestGain < 0 && groupSize[own] > 1) best = empty[--empties];
    groupVolume[best] += volume[v];
    if (best === own) continue;
    labels[v] = best;
    groupSize[best]++;
    if (--groupSize[own] === 0) empty[empties++] = own;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      const u = targets[e];
      if (queued[u] || labels[u] === best) continue;
      queued[u] = 1;
      queue[(head + waiting++) % count] = u;
    }
  }
}

/** Splits each group into connected parts, by merging each node that is still alone into a part of its own group. */
function refine(graph: WeightedGraph, labels: Uint32Array, penalty: number, order: Uint32Array): Uint32Array {
  const { offsets, targets, weights, volume } = graph;
  const parts = identity(labels.length);
  const partVolume = volume.slice();
  const joined = new Uint8Array(labels.length);
  const around = new SparseSums(labels.length);
  for (const v of order) {
    if (joined[v]) continue;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++)
      if (labels[targets[e]] === labels[v]) around.add(parts[targets[e]], weights[e]);
    let best = v;
    let bestGain = 0;
    for (let k = 0; k < around.size; k++) {
      const part = around.keys[k];
      const gain = around.sums[part] - penalty * volume[v] * partVolume[part];
      if (gain > bestGain) {
        best = part;
        bestGain = gain;
      }
    }
    around.clear();
    if (best === v) continue;
    parts[v] = best;
    partVolume[best] += volume[v];
    joined[best] = 1;
  }
  return parts;
}
