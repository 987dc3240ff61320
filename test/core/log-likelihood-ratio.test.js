import { expect, test } from 'vitest';
import { poissonLogRatio } from '../../src/core/log-likelihood-ratio.js';

test('no more than was expected gives 0', () => {
  expect([poissonLogRatio(0, 0), poissonLogRatio(3, 3), poissonLogRatio(2, 5)]).toEqual([0, 0, 0]);
});

test('it bounds the Poisson tail, within a factor of the count', () => {
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
  for (let count = 3; count < 20; count++) {
    let tail = 0;
    for (let k = count; k < 60; k++) tail += (Math.exp(-2) * 2 ** k) / factorial(k);
    const bound = Math.exp(-poissonLogRatio(count, 2));
    expect(tail).toBeLessThanOrEqual(bound);
    expect(tail).toBeGreaterThan(bound / count);
  }
});
