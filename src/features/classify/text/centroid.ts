// Rocchio's classifier: a page scores by its likeness to the mean of each category's pages. With few labels it is
// steadier than a discriminative model.
import { sumByCategory, type TrainingSet } from './learner.js';

/** Cosines differ little; this spreads them about as far as an SVM's scores, so that one prior suits both. */
const LENGTH = 4;

export function trainCentroids(training: TrainingSet): Float32Array {
  const { categories } = training;
  const weights = sumByCategory(training).fill(0, 0, categories);
  const squares = new Float64Array(categories);
  for (let at = 0; at < weights.length; at += categories) {
    for (let c = 0; c < categories; c++) squares[c] += weights[at + c] ** 2;
  }
  const scales = squares.map((square) => (square > 0 ? LENGTH / Math.sqrt(square) : 0));
  for (let at = 0; at < weights.length; at += categories) {
    for (let c = 0; c < categories; c++) weights[at + c] *= scales[c];
  }
  return weights;
}
