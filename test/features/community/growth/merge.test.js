import { expect, test } from 'vitest';
import { areOne, choosePartners } from '../../../../src/features/community/growth/merge.js';

const sizes = { hub: [20, 20], authority: [20, 20], links: [200, 200] };

test('two halves of one block are one, and two blocks with few links between them are not', () => {
  expect(areOne(sizes, 0, 1, 200, 200)).toBe(true);
  expect(areOne(sizes, 0, 1, 0, 0)).toBe(false);
});

test('the turning point is where the labels save what they cost', () => {
  // With x links each way, 2 (200 + x) (ln 2 - H(x / (200 + x))) = 80 ln 2 at x = 77.4.
  expect([77, 78].map((links) => areOne(sizes, 0, 1, links, links))).toEqual([false, true]);
});

test('a community is tested against the larger one that it is most linked with, if the links are worth it', () => {
  const partners = new Int32Array(4);
  const rivals = [Uint32Array.of(0, 1, 4, 2, 0, 6), Uint32Array.of(0, 2, 3, 3, 2, 2)];
  choosePartners(rivals, Float64Array.of(20, 100, 100, 90), partners);
  expect([...partners]).toEqual([2, -1, -1, -1]);
});
