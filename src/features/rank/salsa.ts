// SALSA (Lempel and Moran 2001): the share of its time that a walk spends at each authority if it steps back along
// a link and then forward along another, choosing by weight, from a start at any authority. Likewise for hubs.
//
// Result, in closed form (their propositions 5 and 6): a page's share of its component's weight, times that
//   component's share of the authorities or hubs: score(p) = weight(p) / weight(C) * |C| / |all|.
//   Each vector sums to 1; with no links, all is 0.
import { flatten } from '../../core/union-find.js';
import { EXACT } from './convergence.js';
import type { Scores } from './hits.js';
import { inWeights, type LinkMatrix, outWeights } from './link-matrix.js';

/** Turns each page's weight into its score. Components are numbered below `components`. */
function toScores(weights: Float64Array, componentOf: Uint32Array, components: number): Float64Array {
  const totals = new Float64Array(components);
  const sizes = new Uint32Array(components);
  let members = 0;
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] === 0) continue;
    totals[componentOf[k]] += weights[k];
    sizes[componentOf[k]]++;
    members++;
  }
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] > 0) weights[k] *= sizes[componentOf[k]] / (members * totals[componentOf[k]]);
  }
  return weights;
}

export async function salsa(matrix: LinkMatrix): Promise<Scores> {
  const { columns } = matrix;
  const roots = flatten(await matrix.components());
  return {
    authorities: toScores(await inWeights(matrix), roots, columns),
    hubs: toScores(await outWeights(matrix), roots.subarray(columns), columns),
    ...EXACT,
  };
}
