// Linear support vector machines with squared hinge loss, one for each category against the rest, by dual coordinate
// descent with shrinking (Hsieh, Chang, Lin, Keerthi and Sundararajan 2008). Each stops when no projected gradient is
// over `tolerance`, or after MAX_PASSES. Unlike the paper, it drops a row as soon as that lies well outside the margin.
import { findLink } from '../../../core/csr.js';
import { shuffle } from '../shuffle.js';
import { type TrainingSet, zeroWeights } from './learner.js';

/** The usual C, for vectors of about unit length. */
export const COST = 1;
const DIAGONAL = 1 / (2 * COST);
/** Scores are blended and calibrated afterwards, so a rough solution classifies as well as an exact one. */
const TOLERANCE = 0.3;
const MAX_PASSES = 50;
const WELL_OUTSIDE = 0.1;

export function trainSvm(training: TrainingSet, tolerance = TOLERANCE): Float32Array {
  const { vectors, rows, columns, categories } = training;
  const curvature = new Float64Array(vectors.offsets.length);
  for (const r of rows) {
    curvature[r] = DIAGONAL;
    for (let k = vectors.offsets[r]; k < vectors.offsets[r + 1]; k++) curvature[r] += vectors.values[k] ** 2;
  }
  const weights = zeroWeights(training);
  const plane = new Float32Array(columns);
  const duals = new Float64Array(curvature.length);
  for (let category = 0; category < categories; category++) {
    separate(training, category, curvature, tolerance, plane.fill(0), duals.fill(0));
    for (let column = 0; column < columns; column++) weights[column * categories + category] = plane[column];
  }
  return weights;
}

function separate(
  training: TrainingSet,
  category: number,
  curvature: Float64Array,
  tolerance: number,
  plane: Float32Array,
  duals: Float64Array,
) {
  const { offsets, columns, values } = training.vectors;
  const order = training.rows.slice();
  let active = order.length;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const seesAll = active === order.length;
    let worst = 0;
    shuffle(order, pass, active);
    for (let at = 0; at < active; at++) {
      const r = order[at];
      const end = offsets[r + 1];
      const sign = findLink(training.labels, r, category) >= 0 ? 1 : -1;
      let score = 0;
      for (let k = offsets[r]; k < end; k++) score += values[k] * plane[columns[k]];
      const gradient = sign * score - 1 + DIAGONAL * duals[r];
      if (duals[r] === 0 && gradient >= 0) {
        if (pass > 0 && gradient > WELL_OUTSIDE) {
          order[at--] = order[--active];
          order[active] = r;
        }
        continue;
      }
      worst = Math.max(worst, Math.abs(gradient));
      const change = Math.max(-duals[r], -gradient / curvature[r]);
      duals[r] += change;
      for (let k = offsets[r], step = sign * change; k < end; k++) plane[columns[k]] += step * values[k];
    }
    if (worst > tolerance) continue;
    if (seesAll) return;
    active = order.length;
  }
}
