import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_STOP } from '../../../src/features/rank/convergence.js';
import { matrixOf } from '../../../src/features/rank/link-matrix.js';
import { spectrum } from '../../../src/features/rank/spectrum.js';
import {
  anyLinks,
  complete,
  denseEigenvectors,
  denseHits,
  distance,
  inner,
  matrixFrom,
  range,
  subgraphFrom,
  times,
  unit,
  wholeGraphFrom,
} from './support.js';

describe('spectrum', () => {
  it('gives every eigenvector of the dense solver, repeated ones too, with a fixed sign', async () => {
    await fc.assert(
      fc.asyncProperty(anyLinks({ weighted: true, maxPages: 10 }), async ({ pages, links }) => {
        const matrix = matrixFrom(pages, links);
        const dense = denseEigenvectors(matrix).filter(({ value }) => value > 1e-9);
        const found = await spectrum(matrixOf(subgraphFrom(matrix)), pages, DEFAULT_STOP);
        expect(found).toHaveLength(Math.max(1, dense.length));
        dense.forEach(({ value }, k) => {
          const { authorities, hubs, strength, converged } = found[k];
          expect(converged).toBe(true);
          expect(strength).toBeCloseTo(value, 7);
          const space = dense.filter((other) => Math.abs(other.value - value) < 1e-9).map(({ vector }) => vector);
          const projected = range(pages).map((p) => space.reduce((sum, v) => sum + inner(v, authorities) * v[p], 0));
          expect(distance(authorities, unit(projected))).toBeLessThan(1e-6);
          expect(distance(hubs, unit(times(matrix, authorities)))).toBeLessThan(1e-6);
          expect(Math.max(...authorities)).toBeGreaterThan(-Math.min(...authorities) - 1e-6);
        });
      }),
      { numRuns: 150 },
    );
  });

  it('gives the same principal vector on a whole graph', async () => {
    await fc.assert(
      fc.asyncProperty(anyLinks(), async ({ pages, links }) => {
        const [found] = await spectrum(await wholeGraphFrom(pages, links), 0, DEFAULT_STOP);
        const expected = denseHits(matrixFrom(pages, links));
        expect(distance(found.authorities, expected.authorities)).toBeLessThan(1e-7);
        expect(distance(found.hubs, expected.hubs)).toBeLessThan(1e-7);
      }),
    );
  });

  it('puts two equal cores at the two ends of the first non-principal vector', async () => {
    const graph = await wholeGraphFrom(8, [...complete([0, 1], [2, 3]), ...complete([4, 5], [6, 7])]);
    const [, { authorities }] = await spectrum(graph, 1, DEFAULT_STOP);
    expect(distance(authorities, [0, 0, 0.5, 0.5, 0, 0, -0.5, -0.5])).toBeLessThan(1e-9);
  });

  it('is as accurate on a large graph, where every score is small', async () => {
    const copies = 40_000;
    const links = range(copies).flatMap((k) => [[4 * k, 4 * k + 2], ...complete([4 * k + 1], [4 * k + 2, 4 * k + 3])]);
    const [{ authorities, converged }] = await spectrum(await wholeGraphFrom(4 * copies, links), 0, DEFAULT_STOP);
    expect(converged).toBe(true);
    expect(authorities.at(-2) / authorities[3]).toBeCloseTo((1 + Math.sqrt(5)) / 2, 8);
  });
});
