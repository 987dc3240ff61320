import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { disjointCores } from '../../../../src/features/trawl/disjoint/cover.js';
import { Groups, packParts, partOf } from '../../../../src/features/trawl/disjoint/groups.js';
import { Sieve } from '../../../../src/features/trawl/disjoint/sieve.js';
import { peel } from '../../../../src/features/trawl/peel.js';
import { adjacencyOf, arraysOf, block, cases, isLargeEnough, maximalCores, randomLinks, range } from '../graphs.js';

const THREE = { fans: 3, centers: 3 };

/** The whole default trawl, with as many ranges and parts as there can be. */
function trawl(links, size = THREE, siteOf = undefined) {
  const { graph } = peel(adjacencyOf(links), size, siteOf);
  const sieve = new Sieve(graph, size);
  const groups = new Groups(graph.pages.length);
  const step = Math.ceil(graph.pages.length / 50);
  for (let seed = 0; seed < graph.pages.length; seed += step)
    groups.joinPairs(sieve.sift(seed, Math.min(seed + step, graph.pages.length)));
  const parts = packParts(graph, groups, 1);
  return parts.weights.flatMap((_, part) => arraysOf(disjointCores(partOf(graph, parts, part), size).cores));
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

describe('link-disjoint cores', () => {
  it('are complete, large enough and disjoint, and leave no core', () => {
    fc.assert(fc.property(cases(14, 14), expectCover), { numRuns: 1000 });
    fc.assert(fc.property(cases(8, 150), expectCover), { numRuns: 150 });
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
