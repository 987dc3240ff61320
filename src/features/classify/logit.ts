// Multinomial logistic regression, for weighing a few kinds of evidence. A category's score is the sum of
//   its bias;
//   each category feature (a value for this one category, as in a conditional logit) * a weight that all share;
//   each page feature * a weight for the category's group.
// Shared weights can be learned from a handful of labels; those of groups say that students link to faculty, and need more.
// Fitting gives the most probable weights under independent Gaussian priors. A page with several labels counts as
// an equal part of each.
import type { Adjacency } from '../../core/csr.js';
import { softmax } from './beliefs.js';
import { minimise } from './lbfgs.js';
import { type SparseRows, sparseRowCount } from './sparse.js';

/** Weights are laid out as category features, then biases, then a row of groups for each page feature. */
export interface LogitShape {
  readonly categoryFeatures: number;
  readonly pageFeatures: number;
  readonly groups: number;
  /** Each category's group. */
  readonly groupOf: Uint16Array;
}

/** A row of each for a page. The columns of `categoryFeatures` come from `featureColumn`. */
export interface Evidence {
  readonly categoryFeatures: SparseRows;
  readonly pageFeatures: SparseRows;
}

export interface Examples extends Evidence {
  readonly labels: Adjacency;
}

export interface Prior {
  /** The prior mean of each category feature's weight. All other weights have mean 0. */
  readonly categoryFeatures: readonly number[];
  /** One over the variance. */
  readonly precision: { readonly categoryFeatures: number; readonly biases: number; readonly pageFeatures: number };
}

export const featureColumn = (feature: number, category: number): number => (feature << 16) | category;

export const categoryFeaturesOnly = (categoryFeatures: number, categories: number): LogitShape => ({
  categoryFeatures,
  pageFeatures: 0,
  groups: 1,
  groupOf: new Uint16Array(categories),
});

export const weightCount = ({ categoryFeatures, pageFeatures, groups, groupOf }: LogitShape): number =>
  categoryFeatures + groupOf.length + pageFeatures * groups;

/** Weights need to be good, not exact: this is far below what a different split of the labels changes. */
const STOP = { tolerance: 5e-4, maxRounds: 60 };
/** A typical p(1 - p), for guessing the Hessian's diagonal. */
const TYPICAL_VARIANCE = 0.05;

export class Logit {
  /** By category: what `score` or `predict` last gave. */
  readonly scores: Float64Array;
  private readonly shape: LogitShape;
  private readonly byGroup: Float64Array;
  private readonly firstPageFeature: number;

  constructor(shape: LogitShape) {
    this.shape = shape;
    this.scores = new Float64Array(shape.groupOf.length);
    this.byGroup = new Float64Array(shape.groups);
    this.firstPageFeature = shape.categoryFeatures + shape.groupOf.length;
  }

  score(weights: Float64Array, { categoryFeatures, pageFeatures }: Evidence, r: number): Float64Array {
    const { scores, byGroup, firstPageFeature } = this;
    const { groups, groupOf, categoryFeatures: firstBias } = this.shape;
    for (let g = 0; g < groups; g++) byGroup[g] = 0;
    for (let k = pageFeatures.offsets[r], end = pageFeatures.offsets[r + 1]; k < end; k++) {
      const value = pageFeatures.values[k];
      for (let g = 0, at = firstPageFeature + pageFeatures.columns[k] * groups; g < groups; g++)
        byGroup[g] += value * weights[at + g];
    }
    for (let c = 0; c < scores.length; c++) scores[c] = weights[firstBias + c] + byGroup[groupOf[c]];
    const { columns, values } = categoryFeatures;
    for (let k = categoryFeatures.offsets[r], end = categoryFeatures.offsets[r + 1]; k < end; k++) {
      scores[columns[k] & 0xffff] += values[k] * weights[columns[k] >>> 16];
    }
    return scores;
  }

  /** The probability of each category. */
  predict(weights: Float64Array, evidence: Evidence, r: number): Float64Array {
    softmax(this.score(weights, evidence, r));
    return this.scores;
  }

  /** The weights that the prior expects. */
  expected(prior: Prior): Float64Array {
    const weights = new Float64Array(weightCount(this.shape));
    weights.set(prior.categoryFeatures);
    return weights;
  }

  fit(parts: readonly Examples[], prior: Prior, start?: Float64Array): Float64Array {
    const expected = this.expected(prior);
    const precision = new Float64Array(expected.length)
      .fill(prior.precision.categoryFeatures)
      .fill(prior.precision.biases, this.shape.categoryFeatures)
      .fill(prior.precision.pageFeatures, this.firstPageFeature);
    const objective = (weights: Float64Array, gradient: Float64Array) => {
      let value = 0;
      for (let k = 0; k < weights.length; k++) {
        gradient[k] = precision[k] * (weights[k] - expected[k]);
        value += (gradient[k] * (weights[k] - expected[k])) / 2;
      }
      for (const part of parts) {
        for (let r = 0, rows = sparseRowCount(part.categoryFeatures); r < rows; r++)
          value += this.learn(weights, part, r, gradient);
      }
      return value;
    };
    return minimise(objective, start ?? expected, this.hessianDiagonal(parts, precision), STOP).point;
  }

  /** Adds one example's gradient, and returns its loss. */
  private learn(weights: Float64Array, examples: Examples, r: number, gradient: Float64Array): number {
    const { byGroup, firstPageFeature } = this;
    const { groups, groupOf, categoryFeatures: firstBias } = this.shape;
    const { categoryFeatures, pageFeatures, labels } = examples;
    const errors = this.predict(weights, examples, r);
    const loss = logLoss(errors, labels, r);
    const [first, last] = [labels.offsets[r], labels.offsets[r + 1]];
    for (let k = first; k < last; k++) errors[labels.targets[k]] -= 1 / (last - first);
    for (let g = 0; g < groups; g++) byGroup[g] = 0;
    for (let c = 0; c < errors.length; c++) {
      gradient[firstBias + c] += errors[c];
      byGroup[groupOf[c]] += errors[c];
    }
    const { columns, values } = categoryFeatures;
    for (let k = categoryFeatures.offsets[r], end = categoryFeatures.offsets[r + 1]; k < end; k++) {
      gradient[columns[k] >>> 16] += values[k] * errors[columns[k] & 0xffff];
    }
    for (let k = pageFeatures.offsets[r], end = pageFeatures.offsets[r + 1]; k < end; k++) {
      const value = pageFeatures.values[k];
      for (let g = 0, at = firstPageFeature + pageFeatures.columns[k] * groups; g < groups; g++)
        gradient[at + g] += value * byGroup[g];
    }
    return loss;
  }

  private hessianDiagonal(parts: readonly Examples[], precision: Float64Array): Float64Array {
    const { groups, groupOf, categoryFeatures: firstBias } = this.shape;
    const hessianDiagonal = precision.slice();
    const variance = (choices: number) => Math.min(TYPICAL_VARIANCE, 0.3 / choices);
    for (const { categoryFeatures, pageFeatures } of parts) {
      for (let k = 0; k < categoryFeatures.values.length; k++) {
        hessianDiagonal[categoryFeatures.columns[k] >>> 16] += TYPICAL_VARIANCE * categoryFeatures.values[k] ** 2;
      }
      for (let c = 0; c < groupOf.length; c++)
        hessianDiagonal[firstBias + c] += variance(groupOf.length) * sparseRowCount(categoryFeatures);
      for (let k = 0; k < pageFeatures.values.length; k++) {
        const amount = variance(groups) * pageFeatures.values[k] ** 2;
        for (let g = 0; g < groups; g++)
          hessianDiagonal[this.firstPageFeature + pageFeatures.columns[k] * groups + g] += amount;
      }
    }
    return hessianDiagonal;
  }
}

export function logLoss(probabilities: Float64Array, labels: Adjacency, r: number): number {
  let loss = 0;
  for (let k = labels.offsets[r]; k < labels.offsets[r + 1]; k++) {
    loss -= Math.log(probabilities[labels.targets[k]] + Number.MIN_VALUE);
  }
  return loss / (labels.offsets[r + 1] - labels.offsets[r]);
}
