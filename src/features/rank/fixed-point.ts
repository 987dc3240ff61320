// The fixed point of a linear contraction, by Anderson acceleration: each round starts from the combination of the last few
// results whose changes cancel best. The Web's nearly closed groups of pages settle slowly under plain iteration,
// but each such group is one direction, which the combination removes.
//
// Stops when a round changes the vector by no more than tolerance times its size, both as sums of magnitudes.
import { sharedFloat64 } from '../../core/arrays.js';
import type { Convergence, StoppingRule } from './convergence.js';
import { HISTORY, type RunPass } from './kernels.js';
import { type SpillSpace, spillable64 } from './spill.js';

/** Keeps the combination defined when the changes are not independent. */
const RIDGE = 1e-13;
const BLOCK_LENGTH = 1 << 15;

export const cutEvenly = (length: number): number[] =>
  Array.from({ length: Math.ceil(length / BLOCK_LENGTH) + 1 }, (_, block) => Math.min(length, block * BLOCK_LENGTH));

/** The amounts, summing to 1, that make the shortest combination of vectors with these products. */
function shortestCombination(products: number[][]): number[] {
  const count = products.length;
  const rows = products.map((row, i) => [...row.map((entry, j) => (i === j ? entry * (1 + RIDGE) : entry)), 1]);
  for (let i = 0; i < count; i++) {
    for (let other = 0; other < count; other++) {
      const factor = other === i ? 0 : rows[other][i] / rows[i][i];
      for (let j = 0; j <= count; j++) rows[other][j] -= factor * rows[i][j];
    }
  }
  const amounts = rows.map((row, i) => row[count] / row[i]);
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  return amounts.map((amount) => amount / total);
}

/** `step` sets its second vector from its first. `start` is on shared memory, and is overwritten. */
export async function fixedPoint(
  { run, space }: { run: RunPass; space: SpillSpace },
  start: Float64Array,
  step: (from: Float64Array, to: Float64Array) => Promise<void>,
  { tolerance, maxIterations }: StoppingRule,
): Promise<Convergence & { vector: Float64Array }> {
  const cuts = cutEvenly(start.length);
  const [results, changes] = [0, 1].map(() => Array.from({ length: HISTORY }, () => spillable64(space, start.length)));
  let unkept: Float64Array | undefined;
  const width = 2 + HISTORY;
  const sums = sharedFloat64(width * (cuts.length - 1));
  const products: number[][] = [];
  for (let iterations = 1; ; iterations++) {
    const slot = (iterations - 1) % HISTORY;
    const kept = results[slot];
    if ('path' in kept) unkept ??= sharedFloat64(start.length);
    const after = 'path' in kept ? (unkept as Float64Array) : kept;
    await step(start, after);
    await run({ kernel: 'compare', input: { before: start, after, kept, changes, slot, sums }, cuts });
    const totals = Array<number>(width).fill(0);
    for (let k = 0; k < sums.length; k++) totals[k % width] += sums[k];
    const [moved, size, ...withOthers] = totals;
    const residual = moved === 0 ? 0 : moved / size;
    const converged = residual <= tolerance;
    if (converged || iterations >= maxIterations) return { vector: after, iterations, residual, converged };

    products[slot] = withOthers.slice(0, iterations);
    for (let other = 0; other < products.length; other++) products[other][slot] = withOthers[other];
    const combination = shortestCombination(products);
    const amounts = new Float64Array(HISTORY);
    if (combination.every(Number.isFinite)) amounts.set(combination);
    else amounts[slot] = 1;
    await run({ kernel: 'mix', input: { vectors: results, amounts, result: start }, cuts });
  }
}
