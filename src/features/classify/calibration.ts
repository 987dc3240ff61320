// Platt scaling: maps the probability that a model gives its answer to the share of such answers that were right on
// held-out pages. The map rises, and stays near a cautious default when there is little to learn from.

import type { HeldOutResult } from './held-out.js';
import { categoryFeaturesOnly, featureColumn, Logit } from './logit.js';
import { listsToRows, SparseBuilder } from './sparse.js';

/** Of a line over log-odds. */
export type Calibration = readonly [slope: number, offset: number];

/** A model that could hardly be tried is taken to be somewhat too sure. */
const PRIOR = { categoryFeatures: [0.7], precision: { categoryFeatures: 10, biases: 4, pageFeatures: 1 } };
const LEAST_SLOPE = 0.05;
/** Labels have mistakes too, so no guess is surer than this; a confidence of 1 is left to mean a label. */
const SUREST = 0.999;

const logOdds = (share: number): number => Math.log((share + 1e-4) / (Math.max(0, 1 - share) + 1e-4));

export function fitCalibration(all: readonly HeldOutResult[]): Calibration {
  const answers = all.filter(({ share }) => share > 0);
  const categoryFeatures = new SparseBuilder();
  const pageFeatures = new SparseBuilder();
  for (const { share } of answers) {
    categoryFeatures.push(featureColumn(0, 1), logOdds(share));
    categoryFeatures.endRow();
    pageFeatures.endRow();
  }
  const labels = listsToRows(answers.map(({ right }) => [Number(right)]));
  const examples = { categoryFeatures: categoryFeatures.finish(), pageFeatures: pageFeatures.finish(), labels };
  const [slope, wrong, right] = new Logit(categoryFeaturesOnly(1, 2)).fit([examples], PRIOR);
  return [Math.max(LEAST_SLOPE, slope), right - wrong];
}

export const calibrated = ([slope, offset]: Calibration, share: number): number =>
  Math.min(SUREST, 1 / (1 + Math.exp(-(slope * logOdds(share) + offset))));
