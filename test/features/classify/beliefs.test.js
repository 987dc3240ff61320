import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CategorySums, isEmpty, newBeliefs, shareOfRest, WIDTH } from '../../../src/features/classify/beliefs.js';
import { beliefsOf, sharesOf } from './support.js';

const distribution = (minLength, maxLength) =>
  fc.array(fc.integer({ min: 1, max: 100 }), { minLength, maxLength }).map((counts) => {
    const total = counts.reduce((sum, count) => sum + count);
    return counts.map((count) => count / total);
  });

test('a row keeps the likeliest categories', () => {
  fc.assert(
    fc.property(distribution(2, 40), (shares) => {
      const kept = sharesOf(beliefsOf([shares]), 0, shares.length);
      for (const [c, share] of kept.entries()) if (share > 0) expect(share).toBeCloseTo(shares[c], 4);
      const descending = (list) => list.toSorted((a, b) => b - a).slice(0, WIDTH);
      expect(descending(kept)).toEqual(descending(shares).map((share) => expect.closeTo(share, 4)));
    }),
  );
});

test('what a row leaves out is shared evenly', () => {
  expect(shareOfRest(beliefsOf([new Array(20).fill(0.05)]), 0, 20)).toBeCloseTo(0.05, 4);
});

test('a sums is a weighted mean that passes over empty rows', () => {
  fc.assert(
    fc.property(distribution(5, 5), distribution(5, 5), (one, other) => {
      const beliefs = beliefsOf([one, other, []]);
      const sums = new CategorySums(5);
      for (const [page, weight] of [1, 3, 50].entries()) sums.addRow(beliefs, page, weight);
      expect([sums.rows, sums.weight]).toEqual([2, 4]);
      const mean = newBeliefs(2);
      sums.moveTo(mean, 0);
      sums.moveTo(mean, 1);
      expect(sharesOf(mean, 0, 5)).toEqual(one.map((share, c) => expect.closeTo((share + 3 * other[c]) / 4, 4)));
      expect(isEmpty(mean, 1)).toBe(true);
    }),
  );
});
