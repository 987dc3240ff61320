import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowCount, transpose } from '../../../../src/core/csr.js';
import { rowsInMemory } from '../../../../src/core/rows.js';
import { disjointCores } from '../../../../src/features/trawl/disjoint/cover.js';
import { NeighbourRows } from '../../../../src/features/trawl/disjoint/neighbour-rows.js';
import { rankOf, Sieve } from '../../../../src/features/trawl/disjoint/sieve.js';
import { peel, peelDegrees } from '../../../../src/features/trawl/peel.js';
import { adjacencyOf, arraysOf, block, cases, isLargeEnough, maximalCores, randomLinks, range } from '../graphs.js';

const THREE = { fans: 3, centers: 3 };

/** The marked fans and centers. With `batch`, rows are copied in batches of that many numbers. */
function sift(links, size, batch) {
  const sides = [adjacencyOf(links), transpose(adjacencyOf(links))];
  const rows = sides.map(rowsInMemory);
  const { fanDegrees, centerDegrees } = peelDegrees(...rows, size);
  const ranks = [fanDegrees, centerDegrees].map((degrees, side) =>
    Uint8Array.from(degrees, (degree, page) => degree && rankOf(rows[side].degree(page))),
  );
  const found = [0, 1].map((side) => {
    const neighbours = new NeighbourRows(rows[1 - side], batch ?? sides[1 - side]);
    const [seedRanks, otherRanks] = [ranks[side], ranks[1 - side]];
    const sieve = new Sieve({ size, seedsAreFans: side === 0, seedRanks, otherRanks, neighbours, isLate: () => false });
    sieve.add(rows[side].partition(0), 0, rowCount(sides[side]));
    return sieve.finish();
  });
  return {
    fans: new Set(found.flatMap(({ fans }) => [...fans])),
    centers: new Set(found.flatMap(({ centers }) => [...centers].filter((_, k) => k % 2 === 0))),
  };
}

/** One round of the default trawl, with one part. */
function trawl(links, size = THREE, siteOf = undefined) {
  const { fans, centers } = sift(links, size);
  const marked = links.filter(([fan, center]) => fans.has(fan) && centers.has(center));
  return arraysOf(disjointCores(peel(adjacencyOf(marked), size, siteOf).graph, size).cores);
}

function expectCover({ links, size, siteOf }) {
  const left = new Map(links.map((link) => [String(link), link]));
  for (const core of trawl(links, size, siteOf)) {
    expect(isLargeEnough(core, size, siteOf)).toBe(true);
    expect(block(...core).every((link) => left.delete(String(link)))).toBe(true);
  }
  expect(maximalCores([...left.values()], size, siteOf)).toEqual([]);
}

const sizesOf = (cores) => cores.map((sides) => sides.map((side) => side.length));

describe('the sieve', () => {
  it('marks the same pages whatever the size of its batches', () => {
    const same = ({ links, size }) => {
      expect(sift(links, size, 40)).toEqual(sift(links, size));
    };
    fc.assert(fc.property(cases(14, 60), same), { numRuns: 100, seed: 1 });
  });

  it('marks the pages of the (3,3) cores of a sparse graph, and few others', () => {
    const links = randomLinks(150, 150, 0.08, 4);
    const cores = maximalCores(links, THREE);
    expect(cores.length).toBeGreaterThan(0);
    const [fans, centers] = [0, 1].map((side) => new Set(cores.flatMap((core) => core[side])));
    const marked = sift(links, THREE);
    expect([...marked.fans]).toEqual(expect.arrayContaining([...fans]));
    expect([...marked.centers]).toEqual(expect.arrayContaining([...centers]));
    expect(marked.fans.size + marked.centers.size).toBeLessThan(2 * (fans.size + centers.size));
  });
});

describe('link-disjoint cores', () => {
  it('are complete, large enough and disjoint, and leave no core', () => {
    fc.assert(fc.property(cases(14, 14), expectCover), { numRuns: 600, seed: 1 });
    fc.assert(fc.property(cases(8, 150), expectCover), { numRuns: 100, seed: 1 });
  });

  it('leave no core in a sparse graph, where the sieve does most of the work', () => {
    for (const seed of range(12)) {
      const size = { fans: 2 + (seed % 2), centers: 2 + (seed % 3) };
      expectCover({ links: randomLinks(150, 150, 0.03 + 0.005 * seed, seed), size });
    }
  });

  it('are none in the empty graph', () => {
    expect(trawl([])).toEqual([]);
  });

  it('keep a block in one piece, whatever touches its edge', () => {
    const fans = range(40);
    const centers = range(40, 100);
    const visitor = block([50], centers.slice(0, 3));
    const popular = block([...fans.slice(0, 4), ...range(200, 1000)], [200, 201, 202]).filter(
      ([fan, center]) => fan >= 1000 || center === 200,
    );
    expect(trawl([...block(fans, centers), ...visitor, ...popular])).toContainEqual([fans, centers]);
  });

  it('take a large block, a popular page and a large hub without walking them again and again', () => {
    expect(sizesOf(trawl(block(range(500), range(500, 500))))).toEqual([[500, 500]]);
    const small = range(10_000).flatMap((k) => block(range(3, 10 + 5 * k), [0, 13 + 5 * k, 14 + 5 * k]));
    expect(trawl(small)).toHaveLength(10_000);
    expect(trawl(small.map(([fan, center]) => [center, fan]))).toHaveLength(10_000);
  });

  it('say when they were stopped', () => {
    const { graph } = peel(adjacencyOf(block(range(3), range(3, 3))), THREE);
    expect(disjointCores(graph, THREE, () => true).complete).toBe(false);
  });
});
