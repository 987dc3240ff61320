// What the learners of linear text models have in common.
import type { Adjacency } from '../../../core/csr.js';
import type { SparseRows } from '../sparse.js';

export interface TrainingSet {
  /** Column 0 is the constant. */
  readonly vectors: SparseRows;
  /** The categories of each row of `vectors`. */
  readonly labels: Adjacency;
  /** The rows to learn from. */
  readonly rows: Uint32Array;
  readonly columns: number;
  readonly categories: number;
  readonly buffer?: Float32Array;
}

/** Weights are laid out as `[column * categories + category]`. They are written to `buffer`, if there is one. */
export const zeroWeights = ({ columns, categories, buffer }: TrainingSet): Float32Array =>
  buffer?.subarray(0, columns * categories).fill(0) ?? new Float32Array(columns * categories);

/** Overwrites `scores` with a row's score for each category. Columns that `weights` does not reach are passed over. */
export function scoreVector(weights: Float32Array, vectors: SparseRows, r: number, scores: Float64Array): void {
  const { offsets, columns, values } = vectors;
  const categories = scores.length;
  for (let c = 0; c < categories; c++) scores[c] = 0;
  for (let k = offsets[r], end = offsets[r + 1]; k < end; k++) {
    const at = columns[k] * categories;
    if (at >= weights.length) continue;
    const value = values[k];
    for (let c = 0; c < categories; c++) scores[c] += value * weights[at + c];
  }
}

/** The sum of each category's vectors, laid out as weights are. */
export function sumByCategory(training: TrainingSet): Float32Array {
  const { vectors, labels, rows, categories } = training;
  const sums = zeroWeights(training);
  for (const r of rows) {
    for (let label = labels.offsets[r]; label < labels.offsets[r + 1]; label++) {
      const category = labels.targets[label];
      for (let k = vectors.offsets[r]; k < vectors.offsets[r + 1]; k++) {
        sums[vectors.columns[k] * categories + category] += vectors.values[k];
      }
    }
  }
  return sums;
}
