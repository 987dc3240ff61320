import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_STOP } from '../../../src/features/rank/convergence.js';
import { oneLevelWalk, twoLevelWalk } from '../../../src/features/rank/walks.js';
import { anyLinks, distance, matrixFrom, range, surf, surfBothWays, wholeGraphFrom } from './support.js';

const anyWalk = anyLinks({ maxPages: 9 }).chain((graph) =>
  fc.record({
    graph: fc.constant(graph),
    chosen: fc
      .subarray(range(graph.pages), { minLength: 1 })
      .map((some) => range(graph.pages).map((p) => +some.includes(p))),
    damping: fc.constantFrom(0, 0.5, 0.85, 0.99),
  }),
);

const walkOf = (chosen, damping, stop) => ({ ...DEFAULT_STOP, ...stop, damping, jumps: Uint8Array.from(chosen) });

describe('walks', () => {
  it('one-level equals its simulated chain, dead ends included', async () => {
    await fc.assert(
      fc.asyncProperty(anyWalk, async ({ graph: { pages, links }, chosen, damping }) => {
        const { scores, converged } = await oneLevelWalk(await wholeGraphFrom(pages, links), walkOf(chosen, damping));
        expect(converged).toBe(true);
        expect(distance(scores, surf(matrixFrom(pages, links), chosen, damping))).toBeLessThan(1e-7);
      }),
      { numRuns: 300 },
    );
  });

  it('two-level equals its simulated chain', async () => {
    await fc.assert(
      fc.asyncProperty(anyWalk, async ({ graph: { pages, links }, chosen, damping }) => {
        const found = await twoLevelWalk(await wholeGraphFrom(pages, links), walkOf(chosen, damping));
        const expected = surfBothWays(matrixFrom(pages, links), chosen, damping);
        expect(found.converged).toBe(true);
        expect(distance(found.authorities, expected.authorities)).toBeLessThan(1e-7);
        expect(distance(found.hubs, expected.hubs)).toBeLessThan(1e-7);
      }),
    );
  });

  const ring = (pages, step) => range(pages).map((page) => [page, (page + step) % pages]);

  it.each([
    ['along', 300, 1, 0.95],
    ['against', 300, 299, 0.95],
    ['across the blocks of', 200_000, 77_777, 0.85],
  ])('reaches the closed form on a ring that runs %s the page order', async (_, pages, step, damping) => {
    const chosen = range(pages).map((page) => +(page === 0));
    const { scores, converged } = await oneLevelWalk(
      await wholeGraphFrom(pages, ring(pages, step)),
      walkOf(chosen, damping),
    );
    expect(converged).toBe(true);
    for (const k of [0, 1, 20])
      expect(scores[(k * step) % pages]).toBeCloseTo(((1 - damping) * damping ** k) / (1 - damping ** pages), 8);
  });

  it('says so when it is stopped early', async () => {
    const walk = walkOf([1, ...Array(49).fill(0)], 0.85, { maxIterations: 4 });
    expect(await oneLevelWalk(await wholeGraphFrom(50, ring(50, 49)), walk)).toMatchObject({
      converged: false,
      iterations: 4,
    });
  });
});
