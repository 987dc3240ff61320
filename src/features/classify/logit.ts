// Multinomial logistic regression, for weighing a few kinds of evidence. A category's score is the sum of
//   its bias;
//   votes: a value that speaks for this one category, times a weight that all categories share;
//   traits: a value of the page, times a weight for the category's group.
// Shared weights can be learned from a handful of labels; traits say that students link to faculty, and need more.
// Fitting gives the most probable weights under independent Gaussian priors. A page with several labels counts as
// an equal part of each.
import type { Adjacency } from '../../core/csr.js';
import { softmax } from './beliefs.js';
import { minimise } from './lbfgs.js';
import { type SparseRows, sparseRowCount } from './sparse.js';

/** Weights are laid out as votes, then biases, then a row of groups for each trait. */
export interface LogitShape {
  readonly votes: number;
  readonly traits: number;
  readonly groups: number;
  /** Each category's group. */
  readonly groupOf: Uint16Array;
}

/** A row of each for a page. The columns of `votes` come from `voteFor`. */
export interface Evidence {
  readonly votes: SparseRows;
  readonly traits: SparseRows;
}

export interface Examples extends Evidence {
  readonly labels: Adjacency;
}

export interface Prior {
  /** What each vote's weight is expected to be. Biases and traits are expected to be 0. */
  readonly votes: readonly number[];
  /** One over the variance. */
  readonly precision: { readonly votes: number; readonly biases: number; readonly traits: number };
}

export const voteFor = (vote: number, category: number): number => (vote << 16) | category;

export const votesOnly = (votes: number, categories: number): LogitShape => ({
  votes,
  traits: 0,
  groups: 1,
  groupOf: new Uint16Array(categories),
});

export const weightCount = ({ votes, traits, groups, groupOf }: LogitShape): number =>
  votes + groupOf.length + traits * groups;

/** Weights need to be good, not exact: this is far below what a different split of the labels changes. */
const STOP = { tolerance: 5e-4, maxRounds: 60 };
/** A typical p(1 - p), for guessing the Hessian's diagonal. */
const TYPICAL_VARIANCE = 0.05;

export class Logit {
  /** By category: what `score` or `predict` last gave. */
  readonly scores: Float64Array;
  private readonly shape: LogitShape;
  private readonly byGroup: Float64Array;
  private readonly firstTrait: number;

  constructor(shape: LogitShape) {
    this.shape = shape;
    this.scores = new Float64Array(shape.groupOf.length);
    this.byGroup = new Float64Array(shape.groups);
    this.firstTrait = shape.votes + shape.groupOf.length;
  }

  score(weights: Float64Array, { votes, traits }: Evidence, r: number): Float64Array {
    const { scores, byGroup, firstTrait } = this;
    const { groups, groupOf, votes: firstBias } = this.shape;
    for (let g = 0; g < groups; g++) byGroup[g] = 0;
    for (let k = traits.offsets[r], end = traits.offsets[r + 1]; k < end; k++) {
      const value = traits.values[k];
      for (let g = 0, at = firstTrait + traits.columns[k] * groups; g < groups; g++)
        byGroup[g] += value * weights[at + g];
    }
    for (let c = 0; c < scores.length; c++) scores[c] = weights[firstBias + c] + byGroup[groupOf[c]];
    const { columns, values } = votes;
    for (let k = votes.offsets[r], end = votes.offsets[r + 1]; k < end; k++) {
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
    weights.set(prior.votes);
    return weights;
  }

  fit(parts: readonly Examples[], prior: Prior, start?: Float64Array): Float64Array {
    const expected = this.expected(prior);
    const precision = new Float64Array(expected.length)
      .fill(prior.precision.votes)
      .fill(prior.precision.biases, this.shape.votes)
      .fill(prior.precision.traits, this.firstTrait);
    const objective = (weights: Float64Array, gradient: Float64Array) => {
      let value = 0;
      for (let k = 0; k < weights.length; k++) {
        gradient[k] = precision[k] * (weights[k] - expected[k]);
        value += (gradient[k] * (weights[k] - expected[k])) / 2;
      }
      for (const part of parts) {
        for (let r = 0, rows = sparseRowCount(part.votes); r < rows; r++)
          value += this.learn(weights, part, r, gradient);
      }
      return value;
    };
    return minimise(objective, start ?? expected, this.stiffness(parts, precision), STOP).point;
  }

  /** Adds one example's gradient, and returns its loss. */
  private learn(weights: Float64Array, examples: Examples, r: number, gradient: Float64Array): number {
    const { byGroup, firstTrait } = this;
    const { groups, groupOf, votes: firstBias } = this.shape;
    const { votes, traits, labels } = examples;
    const errors = this.predict(weights, examples, r);
    const loss = logLoss(errors, labels, r);
    const [first, last] = [labels.offsets[r], labels.offsets[r + 1]];
    for (let k = first; k < last; k++) errors[labels.targets[k]] -= 1 / (last - first);
    for (let g = 0; g < groups; g++) byGroup[g] = 0;
    for (let c = 0; c < errors.length; c++) {
      gradient[firstBias + c] += errors[c];
      byGroup[groupOf[c]] += errors[c];
    }
    const { columns, values } = votes;
    for (let k = votes.offsets[r], end = votes.offsets[r + 1]; k < end; k++) {
      gradient[columns[k] >>> 16] += values[k] * errors[columns[k] & 0xffff];
    }
    for (let k = traits.offsets[r], end = traits.offsets[r + 1]; k < end; k++) {
      const value = traits.values[k];
      for (let g = 0, at = firstTrait + traits.columns[k] * groups; g < groups; g++)
        gradient[at + g] += value * byGroup[g];
    }
    return loss;
  }

  private stiffness(parts: readonly Examples[], precision: Float64Array): Float64Array {
    const { groups, groupOf, votes: firstBias } = this.shape;
    const stiffness = precision.slice();
    const variance = (choices: number) => Math.min(TYPICAL_VARIANCE, 0.3 / choices);
    for (const { votes, traits } of parts) {
      for (let k = 0; k < votes.values.length; k++) {
        stiffness[votes.columns[k] >>> 16] += TYPICAL_VARIANCE * votes.values[k] ** 2;
      }
      for (let c = 0; c < groupOf.length; c++)
        stiffness[firstBias + c] += variance(groupOf.length) * sparseRowCount(votes);
      for (let k = 0; k < traits.values.length; k++) {
        const amount = variance(groups) * traits.values[k] ** 2;
        for (let g = 0; g < groups; g++) stiffness[this.firstTrait + traits.columns[k] * groups + g] += amount;
      }
    }
    return stiffness;
  }
}

export function logLoss(probabilities: Float64Array, labels: Adjacency, r: number): number {
  let loss = 0;
  for (let k = labels.offsets[r]; k < labels.offsets[r + 1]; k++) {
    loss -= Math.log(probabilities[labels.targets[k]] + Number.MIN_VALUE);
  }
  return loss / (labels.offsets[r + 1] - labels.offsets[r]);
}
