import { expect, test } from 'vitest';
import { placeDiscs } from '../../../../src/features/community/queries/map-layout.js';

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Groups of ten, each a star. */
function stars(count) {
  const nodes = [...Array(count).keys()];
  const clusters = nodes.filter((node) => node % 10 === 0).map((first) => nodes.slice(first, first + 10));
  const pairs = clusters.flatMap(([centre, ...rest]) => rest.map((node) => [centre, node]));
  const sizes = nodes.map((node) => 10 + ((node * 37) % 90));
  return { sizes, discs: placeDiscs(sizes, clusters, pairs) };
}

test.each([0, 1, 2, 6, 200])('%i discs lie in the square, apart, with areas as their sizes', (count) => {
  const { sizes, discs } = stars(count);
  expect(discs).toHaveLength(count);
  for (const [k, disc] of discs.entries()) {
    expect(Math.max(Math.abs(disc.x - 0.5), Math.abs(disc.y - 0.5)) + disc.radius).toBeLessThan(0.5 + 1e-9);
    expect((disc.radius / discs[0].radius) ** 2).toBeCloseTo(sizes[k] / sizes[0]);
    expect(discs.slice(0, k).filter((other) => distance(disc, other) < disc.radius + other.radius)).toEqual([]);
  }
  expect(stars(count).discs).toEqual(discs);
});

test('what is joined lies together', () => {
  const { discs } = stars(200);
  const mean = (other) => discs.reduce((sum, disc, k) => sum + distance(disc, discs[other(k)]), 0) / discs.length;
  expect(mean((k) => k - (k % 10))).toBeLessThan(mean((k) => (k + 70) % 200) / 3);
});
