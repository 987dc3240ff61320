import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packCircles } from '../../../../src/features/community/queries/circle-packing.js';

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) - a.radius - b.radius;

test('circles lie inside the unit circle, none over another, and fill a fair part of it', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(10_000), { minLength: 1, maxLength: 40 }), (areas) => {
      const discs = packCircles(areas, (circle) => [{ circle: circle >> 1, weight: 1 }]);
      expect(discs.every(({ x, y, radius }) => radius > 0 && Math.hypot(x, y) + radius < 1)).toBe(true);
      expect(discs.every((a, k) => discs.slice(0, k).every((b) => apart(a, b) > 0))).toBe(true);
      expect(discs.reduce((sum, { radius }) => sum + radius ** 2, 0)).toBeGreaterThan(0.25);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('areas keep their proportions, and a circle is drawn towards its neighbour', () => {
  const [large, small] = packCircles([400, 100]);
  expect(large.radius / small.radius).toBeCloseTo(2);
  const areas = new Array(20).fill(1);
  for (const circle of [8, 12, 16]) {
    const discs = packCircles(areas, (k) => (k === 19 ? [{ circle, weight: 1 }] : []));
    expect(apart(discs[19], discs[circle])).toBeLessThan(2 * discs[19].radius);
  }
});
