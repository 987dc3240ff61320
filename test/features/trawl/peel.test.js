import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { row, transpose } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { degreeClass } from '../../../src/features/prune/index.js';
import { peel, peelRanks } from '../../../src/features/trawl/peel.js';
import { adjacencyOf, block, cases, range } from './graphs.js';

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

  it('follows rows too long for 16 bits, whether they stay or go', () => {
    const fans = range(70_000, 10);
    // Centers 0 and 1 stay with all their fans, 2 loses most of its own, and 3 loses all but one.
    const links = adjacencyOf([
      ...block(fans, [0, 1]),
      ...block([...range(65_533, 100_000), 10, 11], [2]),
      ...block([...range(66_000, 200_000), 10], [3]),
    ]);
    const { graph, left } = peel(links, { fans: 2, centers: 2 });
    expect(left).toEqual({ fans: 70_000, centers: 3, links: 140_002 });
    expect(range(3, graph.fans).map((center) => row(graph, center).length)).toEqual([70_000, 70_000, 2]);
    const { centers } = peelRanks(rowsInMemory(links), rowsInMemory(transpose(links)), { fans: 2, centers: 2 });
    expect([...centers.subarray(0, 4)]).toEqual(
      [70_000, 70_000, 65_535].map((links) => degreeClass(links) + 1).concat(0),
    );
  });

  it('ranks a page by the class of its degree', () => {
    const degrees = [...range(70_000, 1), ...range(30).flatMap((bits) => [2 ** bits, 2 ** bits + 1])];
    const rows = { count: degrees.length, links: 2 ** 32, cuts: [0, degrees.length], degree: (r) => degrees[r] };
    const { fans } = peelRanks(rows, rows, { fans: 1, centers: 1 }, { fans: false, centers: false });
    expect(fans.every((rank, page) => rank === degreeClass(degrees[page]) + 1)).toBe(true);
  });

  it('takes the empty graph', () => {
    expect(peel(adjacencyOf([]), { fans: 1, centers: 1 }).graph.pages).toHaveLength(0);
  });
});
