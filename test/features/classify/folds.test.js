import { expect, test } from 'vitest';
import { dealFolds, NEVER_HELD, sampleLabelled } from '../../../src/features/classify/folds.js';
import { listsToRows, upTo } from '../../../src/features/classify/sparse.js';

const categoryOf = [...upTo(500).map(() => 0), ...upTo(10).map(() => 1), 2];
const labels = listsToRows(categoryOf.map((category) => [category]));

test('each category is dealt evenly, and its only page is never held out', () => {
  const foldOf = dealFolds(labels, 3, 5);
  const sizes = (category) =>
    upTo(5).map((fold) => categoryOf.filter((c, r) => c === category && foldOf[r] === fold).length);
  expect([sizes(0), sizes(1), foldOf[510]]).toEqual([[100, 100, 100, 100, 100], [2, 2, 2, 2, 2], NEVER_HELD]);
});

test('a sample keeps the rare categories', () => {
  const rows = sampleLabelled(labels, 3, 24);
  expect(new Set(rows.map((r) => categoryOf[r])).size).toBe(3);
  expect(rows.length).toBeLessThanOrEqual(30);
  expect(sampleLabelled(labels, 3, 511)).toEqual(upTo(511));
});
