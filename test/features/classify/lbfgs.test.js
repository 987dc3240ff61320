import { expect, test } from 'vitest';
import { minimise } from '../../../src/features/classify/lbfgs.js';

/** Least at (1, 1), and a thousand times steeper across its valley than along it. */
function valley([x, y], gradient) {
  gradient.set([2000 * (x - y) + 2 * (x + y - 2), -2000 * (x - y) + 2 * (x + y - 2)]);
  return 1000 * (x - y) ** 2 + (x + y - 2) ** 2;
}

const from = (start, maxRounds) =>
  minimise(valley, Float64Array.from(start), Float64Array.of(1, 1), { tolerance: 1e-14, maxRounds });

test('finds the bottom of a narrow valley', () => {
  const { point, converged } = from([9, -4], 50);
  expect([...point]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  expect(converged).toBe(true);
});

test('stays at a minimum, and says when it ran out of rounds', () => {
  expect([...from([1, 1], 50).point]).toEqual([1, 1]);
  expect(from([9, -4], 1)).toMatchObject({ rounds: 1, converged: false });
});
