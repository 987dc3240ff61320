import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { degree, row } from '../../../src/core/csr.js';
import { influenceOn } from '../../../src/features/rank/influence.js';
import { anyLinks, complete, graphFrom, matrixFrom, range, surf, surfBothWays } from './support.js';

const DAMPING = 0.8;

function linksOf(pages, links) {
  const graph = graphFrom(pages, links);
  const rows = (adjacency) => ({ row: (page) => row(adjacency, page), degree: (page) => degree(adjacency, page) });
  return { outRows: rows(graph.out), inRows: rows(graph.in) };
}

/** The reputation of `page` on a term that pages 0 and 1 contain. */
function reputation(links, page, kind, depth) {
  const { weights } = influenceOn(page, links, { kind, damping: DAMPING, depth, width: 100 });
  return weights.top(100).reduce((sum, { page: other, weight }) => sum + (other < 2 ? weight / 2 : 0), 0);
}

describe('influence', () => {
  const chosen = range(10).map((page) => +(page < 2));

  it('comes within damping^depth of the exact walk, in both models', () => {
    const ring = range(10).map((page) => [page, (page + 1) % 10]);
    fc.assert(
      fc.property(anyLinks({ maxPages: 10 }), fc.nat(9), (graph, page) => {
        const all = [...graph.links, ...ring];
        const matrix = matrixFrom(10, all);
        const { authorities, hubs } = surfBothWays(matrix, chosen, DAMPING);
        for (const [kind, exact] of [
          ['one-level', surf(matrix, chosen, DAMPING)],
          ['authority', authorities],
          ['hub', hubs],
        ]) {
          for (const depth of [1, 4, 15, 70])
            expect(Math.abs(reputation(linksOf(10, all), page, kind, depth) - exact[page])).toBeLessThan(
              DAMPING ** depth,
            );
        }
      }),
      { numRuns: 30 },
    );
  });

  it('tends to the walk times one factor where there are dead ends', () => {
    fc.assert(
      fc.property(anyLinks({ maxPages: 10 }), ({ links }) => {
        const local = range(10).map((page) => reputation(linksOf(10, links), page, 'one-level', 90));
        const factor = local.reduce((sum, value) => sum + value);
        surf(matrixFrom(10, links), chosen, DAMPING).forEach((exact, page) => {
          expect(local[page] / factor).toBeCloseTo(exact, 6);
        });
      }),
      { numRuns: 30 },
    );
  });

  it('says when it has cut a level', () => {
    const links = linksOf(31, complete(range(30, 1), [0]));
    const within = (width) => influenceOn(0, links, { kind: 'one-level', damping: DAMPING, depth: 2, width }).complete;
    expect([within(1), within(29), within(30)]).toEqual([false, false, true]);
  });
});
