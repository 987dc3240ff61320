import { expect, test } from 'vitest';
import { evaluate } from '../../../src/features/classify/evaluate.js';

test('accuracy, macro-F1 and confusion, worked by hand', () => {
  const labels = [['a'], ['a'], ['a'], ['b'], ['a', 'b']];
  const { pages, categories, text, linked } = evaluate(
    labels,
    ['a', 'b', undefined, 'c', 'b'],
    ['a', 'a', 'a', 'b', 'a'],
  );
  expect([pages, categories]).toEqual([5, ['a', 'b', 'c']]);
  expect(text.accuracy).toBe(0.4);
  // a: precision 1 and recall 1/3. b: 1/2 and 1/2. c: guessed, and never right.
  expect(text.macroF1).toBeCloseTo((0.5 + 0.5 + 0) / 3);
  expect(text.confusion).toEqual([
    [1, 1, 0, 1],
    [0, 1, 1, 0],
    [0, 0, 0, 0],
  ]);
  expect(linked).toMatchObject({ accuracy: 1, macroF1: 1 });
});

test('no pages give zeros', () => {
  expect(evaluate([], []).text).toEqual({ accuracy: 0, macroF1: 0, confusion: [] });
});
