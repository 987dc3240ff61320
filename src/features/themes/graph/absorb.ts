// Merges small groups into their closest neighbours, smallest first. Group g joins the neighbour h that maximises
//   weight(g, h) / sqrt(volume(h)).
// Lowering the resolution of modularity would rather merge two unrelated groups of middle size than give a fragment to
// the large group that it belongs to. A group with no neighbour stays as it is.
import { flatten, union } from '../../../core/union-find.js';
import { compactLabels, identity, relabel, sortByKey, sumsByLabel } from '../labels.js';
import type { Clustering } from './leiden.js';
import { quotient, type WeightedGraph } from './weighted-graph.js';

/** In one round, groups of up to this many times the smallest's size merge. Nearer 1 is more exact, and slower. */
const ROUND_SPREAD = 1.5;

/** Stops when at most `most` groups have neighbours, and each of those has a size of `least` or more. */
export function absorbSmall(graph: WeightedGraph, nodeSizes: Float64Array, least: number, most = Infinity): Clustering {
  const labels = identity(nodeSizes.length);
  for (let groups = graph, sizes = nodeSizes; ; ) {
    const { smallest, linked } = survey(groups.offsets, sizes);
    if (smallest >= least && linked <= most) return { labels, count: sizes.length };
    const small = sortByKey(linkedUpTo(groups.offsets, sizes, ROUND_SPREAD * smallest), new Uint32Array(sizes));
    const merged = flatten(joinClosest(groups, sizes, small, least, linked - most));
    const count = compactLabels(merged);
    relabel(labels, merged);
    groups = quotient(groups, merged, count);
    sizes = sumsByLabel(sizes, merged, count);
  }
}

/** Of the groups that have neighbours: the least size, and their number. */
function survey(offsets: Uint32Array, sizes: Float64Array) {
  let smallest = Infinity;
  let linked = 0;
  for (let g = 0; g < sizes.length; g++) {
    if (offsets[g + 1] === offsets[g]) continue;
    smallest = Math.min(smallest, sizes[g]);
    linked++;
  }
  return { smallest, linked };
}

function linkedUpTo(offsets: Uint32Array, sizes: Float64Array, largest: number): Uint32Array {
  const found = new Uint32Array(sizes.length);
  let count = 0;
  for (let g = 0; g < sizes.length; g++) if (offsets[g + 1] > offsets[g] && sizes[g] <= largest) found[count++] = g;
  return found.subarray(0, count);
}

/** Returns the union-find of the merges. Beyond the groups below `least`, it makes enough to be rid of the `excess`. */
function joinClosest(groups: WeightedGraph, sizes: Float64Array, small: Uint32Array, least: number, excess: number) {
  const parents = identity(sizes.length);
  const hasGrown = new Uint8Array(sizes.length);
  for (let k = 0, merges = 0; k < small.length && (sizes[small[k]] < least || merges < excess); k++) {
    if (hasGrown[small[k]]) continue;
    const closest = closestTo(groups, small[k]);
    union(parents, small[k], closest);
    hasGrown[closest] = 1;
    merges++;
  }
  return parents;
}

function closestTo({ offsets, targets, weights, volume }: WeightedGraph, g: number): number {
  let closest = g;
  let best = 0;
  for (let e = offsets[g]; e < offsets[g + 1]; e++) {
    const closeness = weights[e] / Math.sqrt(volume[targets[e]]);
    if (closeness > best) {
      closest = targets[e];
      best = closeness;
    }
  }
  return closest;
}
