import { expect, test } from 'vitest';
import { surprise, surpriseInTries } from '../../src/core/log-likelihood-ratio.js';

const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

test('no more than was expected is no surprise', () => {
  expect([surprise(0, 0), surprise(3, 3), surpriseInTries(2, 10, 0.5), surpriseInTries(4, 4, 1)]).toEqual([0, 0, 0, 0]);
});

test('it bounds the binomial tail, closely', () => {
  for (let hits = 3; hits <= 20; hits++) {
    let tail = 0;
    for (let k = hits; k <= 20; k++) tail += choose(20, k) * 0.1 ** k * 0.9 ** (20 - k);
    const nats = surpriseInTries(hits, 20, 0.1);
    expect(nats).toBeLessThanOrEqual(-Math.log(tail) + 1e-9);
    expect(nats).toBeGreaterThan(-Math.log(tail) - 2);
    expect(surprise(hits, 2)).toBeLessThanOrEqual(nats);
  }
});

test('for rare hits the two agree', () => {
  expect(surpriseInTries(5, 1e7, 1e-7)).toBeCloseTo(surprise(5, 1), 4);
});
