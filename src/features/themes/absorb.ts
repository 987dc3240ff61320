// Merges small groups into their closest neighbours, smallest first. Group g joins the neighbour h that maximises
//   weight(g, h) / sqrt(volume(h)).
// Lowering the resolution of modularity would rather merge two unrelated groups of middle size than give a fragment to
// the large group that it belongs to. A group with no neighbour stays as it is.
import { findRoot, union } from '../../core/union-find.js';
import type { Clustering } from './leiden.js';
import { compactLabels, identity, quotient, sumsByLabel, type WeightedGraph } from './weighted-graph.js';

/** In one round, groups of up to this many times the smallest's size merge. Nearer 1 is more exact, and slower. */
const ROUND_SPREAD = 1.5;

/** Stops when at most `most` groups have neighbours, and each of those has a size of `least` or more. */
export function absorbSmall(graph: WeightedGraph, nodeSizes: Float64Array, least: number, most = Infinity): Clustering {
  const labels = identity(nodeSizes.length);
  for (let groups = graph, sizes = nodeSizes; ; ) {
    const { offsets, targets, weights, volume } = groups;
    const linked = identity(sizes.length).filter((g) => offsets[g + 1] > offsets[g]);
    const smallest = linked.reduce((size, g) => Math.min(size, sizes[g]), Infinity);
    let left = linked.length;
    if (smallest >= least && left <= most) return { labels, count: sizes.length };
    const small = linked
      .filter((g) => sizes[g] <= ROUND_SPREAD * smallest)
      .sort((g, h) => sizes[g] - sizes[h] || g - h);
    const parents = identity(sizes.length);
    const hasGrown = new Uint8Array(sizes.length);
    for (const g of small) {
      if (sizes[g] >= least && left <= most) break;
      if (hasGrown[g]) continue;
      let [closest, best] = [g, 0];
      for (let e = offsets[g]; e < offsets[g + 1]; e++) {
        const closeness = weights[e] / Math.sqrt(volume[targets[e]]);
        if (closeness > best) [closest, best] = [targets[e], closeness];
      }
      union(parents, g, closest);
      hasGrown[closest] = 1;
      left--;
    }
    const merged = parents.map((_, g) => findRoot(parents, g));
    const count = compactLabels(merged);
    for (let v = 0; v < labels.length; v++) labels[v] = merged[labels[v]];
    groups = quotient(groups, merged, count);
    sizes = sumsByLabel(sizes, merged, count);
  }
}
