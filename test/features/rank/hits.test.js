import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hits } from '../../../src/features/rank/hits.js';
import { anyLinks, complete, denseHits, distance, matrixFrom, range, subgraphFrom } from './support.js';

const hitsOn = (pages, links, options) => hits(subgraphFrom(matrixFrom(pages, links)), options);
const HALF = Math.SQRT1_2;

describe('hits', () => {
  it.each([false, true])('equals the dense eigenvector, and is never negative (weighted: %s)', (weighted) => {
    fc.assert(
      fc.property(anyLinks({ weighted }), ({ pages, links }) => {
        const found = hitsOn(pages, links);
        const expected = denseHits(matrixFrom(pages, links));
        expect(found.converged).toBe(true);
        expect(distance(found.authorities, expected.authorities)).toBeLessThan(1e-7);
        expect(distance(found.hubs, expected.hubs)).toBeLessThan(1e-7);
        expect(Math.min(...found.hubs, ...found.authorities)).toBeGreaterThanOrEqual(0);
      }),
      { numRuns: 400 },
    );
  });

  it('converges at once on a 2 x 2 core, with the fans as hubs', () => {
    const found = hitsOn(4, complete([0, 1], [2, 3]));
    expect(found).toMatchObject({ converged: true, iterations: 1 });
    expect(found.strength).toBeCloseTo(4, 10);
    expect(distance(found.hubs, [HALF, HALF, 0, 0])).toBeLessThan(1e-12);
    expect(distance(found.authorities, [0, 0, HALF, HALF])).toBeLessThan(1e-12);
  });

  const twins = [...complete([0, 1], [2, 3]), ...complete([4, 5], [6, 7]), [8, 9]];

  it('shares a repeated top eigenvalue equally, and gives weaker parts exactly 0', () => {
    const { authorities } = hitsOn(10, twins);
    expect(distance(authorities, [0, 0, 0.5, 0.5, 0, 0, 0.5, 0.5, 0, 0])).toBeLessThan(1e-12);
    expect(authorities[9]).toBe(0);
  });

  it('stays in the part that the start vector touches', () => {
    const start = Float64Array.from(range(10), (page) => (page === 6 ? 1 : 0));
    expect(distance(hitsOn(10, twins, { start }).authorities, [0, 0, 0, 0, 0, 0, HALF, HALF, 0, 0])).toBeLessThan(
      1e-12,
    );
  });

  it.each([0, 3])('gives zeros for %i pages with no links', (pages) => {
    const zeros = new Float64Array(pages);
    expect(hitsOn(pages, [])).toMatchObject({ hubs: zeros, authorities: zeros, converged: true, strength: 0 });
  });

  // Hub k cites authorities k and k + 1: the gap is tiny, and the vector is a known sine.
  const size = 400;
  const chain = range(size).flatMap((k) => complete([k], [size + k, size + k + 1]));

  it('reaches the closed form on a long chain, across restarts', () => {
    const found = hitsOn(2 * size + 1, chain, { maxIterations: 5000 });
    const sine = range(size).map((k) => Math.sqrt(2 / (size + 1)) * Math.sin(((k + 1) * Math.PI) / (size + 1)));
    expect(found.converged).toBe(true);
    expect(distance(found.hubs.subarray(0, size), sine)).toBeLessThan(1e-6);
  });

  it('says so when it is stopped early', () => {
    const found = hitsOn(2 * size + 1, chain, { maxIterations: 3 });
    expect(found).toMatchObject({ converged: false, iterations: 3 });
    expect(found.residual).toBeGreaterThan(1e-10);
  });
});
