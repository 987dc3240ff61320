import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { row } from '../../../src/core/csr.js';
import { peel } from '../../../src/features/trawl/peel.js';
import { adjacencyOf, cases, range } from './graphs.js';

function peelByRounds(links, size) {
  const degree = (end, page) => links.filter((link) => link[end] === page).length;
  const kept = links.filter(([fan, center]) => degree(0, fan) >= size.centers && degree(1, center) >= size.fans);
  return kept.length === links.length ? kept : peelByRounds(kept, size);
}

const sizeOf = (links) => ({
  fans: new Set(links.map(([fan]) => fan)).size,
  centers: new Set(links.map(([, center]) => center)).size,
  links: links.length,
});

describe('peel', () => {
  it('leaves what rounds of dropping leave, in the rows of both ends, and counts the rest', () => {
    fc.assert(
      fc.property(cases(14, 14), ({ links, size, siteOf }) => {
        const { graph, peeled, left } = peel(adjacencyOf(links), size, siteOf);
        const linksAt = (vertices) =>
          vertices.flatMap((vertex) => Array.from(row(graph, vertex), (to) => [graph.pages[vertex], graph.pages[to]]));
        const expected = peelByRounds(links, size);
        expect(linksAt(range(graph.fans))).toEqual(expected);
        expect(linksAt(range(left.centers, graph.fans))).toEqual(
          expected.map(([fan, center]) => [center, fan]).sort((a, b) => a[0] - b[0]),
        );
        expect(left).toEqual(sizeOf(expected));
        for (const [key, all] of Object.entries(sizeOf(links))) expect(peeled[key]).toBe(all - left[key]);
        if (siteOf) expect([...graph.sites]).toEqual(range(graph.fans).map((fan) => siteOf[graph.pages[fan]]));
      }),
      { numRuns: 300 },
    );
  });

  it('unravels a long chain, where each round would drop two links', () => {
    const chain = range(100_000).flatMap((k) => [
      [2 * k, 2 * k + 1],
      [2 * k + 2, 2 * k + 1],
    ]);
    expect(peel(adjacencyOf(chain), { fans: 2, centers: 2 }).left).toEqual({ fans: 0, centers: 0, links: 0 });
  });

  it('takes the empty graph', () => {
    expect(peel(adjacencyOf([]), { fans: 1, centers: 1 }).graph.pages).toHaveLength(0);
  });
});
