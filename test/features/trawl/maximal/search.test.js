import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CoreListBuilder } from '../../../../src/features/trawl/core-list.js';
import { everyBranch, MaximalSearch } from '../../../../src/features/trawl/maximal/search.js';
import { chooseSeeds } from '../../../../src/features/trawl/maximal/seeds.js';
import { peel } from '../../../../src/features/trawl/peel.js';
import { adjacencyOf, arraysOf, block, cases, crown, maximalCores, randomLinks, range } from '../graphs.js';

const THREE = { fans: 3, centers: 3 };

function search({ links, size = THREE, siteOf }, sinkFor, choice, hands = 1) {
  const { graph } = peel(adjacencyOf(links), size, siteOf);
  const searcher = new MaximalSearch(graph, size, choice ?? chooseSeeds(graph, size), sinkFor(graph));
  for (const hand of range(hands))
    for (const seed of range(graph.pages.length)) searcher.searchSeed(seed, everyBranch(hand, hands));
}

function listed(problem, choice, hands) {
  const cores = new CoreListBuilder();
  const sinkFor = ({ pages }) => ({
    take(fans, fanCount, centers, centerCount) {
      cores.addSide(fans, fanCount, pages);
      cores.addSide(centers, centerCount, pages);
    },
    counted() {},
  });
  search(problem, sinkFor, choice, hands);
  return arraysOf(cores.view());
}

function counted(problem, choice, hands) {
  let cores = 0;
  const sink = {
    counted(more) {
      cores += more;
    },
  };
  search(problem, () => sink, choice, hands);
  return cores;
}

const asText = (cores) => cores.map((sides) => sides.join(' > ')).sort();

function expectAll(problem, choice, hands) {
  const expected = maximalCores(problem.links, problem.size ?? THREE, problem.siteOf);
  expect(asText(listed(problem, choice, hands)).join('\n')).toBe(asText(expected).join('\n'));
  expect(counted(problem, choice, hands)).toBe(expected.length);
}

const choices = (mostLinks) =>
  fc.record({
    seedsAreFans: fc.boolean(),
    lightDegree: fc.oneof(fc.constant(2 ** 32), fc.integer({ min: 0, max: mostLinks })),
  });
const hands = fc.integer({ min: 1, max: 3 });

const choose = (n, k) => range(k).reduce((ways, step) => (ways * BigInt(n - step)) / BigInt(step + 1), 1n);
const flipped = (links) => links.map(([fan, center]) => [center, fan]);

describe('maximal cores', () => {
  it('are those of brute force, by any choice and however the branches are dealt out', () => {
    fc.assert(fc.property(cases(10, 30), choices(12), hands, expectAll), { numRuns: 500 });
  });

  it('are those of brute force where masks are several words wide', () => {
    fc.assert(fc.property(cases(8, 400), choices(8), hands, expectAll), { numRuns: 80 });
  });

  it('are those of brute force where the search is deep', () => {
    for (const [seed, fans, centers, density] of [
      [1, 40, 40, 0.4],
      [2, 18, 90, 0.5],
      [3, 16, 18, 0.85],
    ]) {
      const links = randomLinks(fans, centers, density, seed);
      for (const seedsAreFans of [true, false])
        expectAll({ links, size: { fans: 2 + seed, centers: 7 - 2 * seed } }, { seedsAreFans, lightDegree: 2 ** 32 });
    }
  });

  it('are those of brute force around popular pages, whose matrices would be too sparse', () => {
    const popular = range(4).flatMap((page) =>
      block(
        range(1200, 1000).filter((fan) => fan % (page + 7) > 0),
        [page],
      ),
    );
    const small = range(400).flatMap((k) => block(range(3, 1000 + 3 * k), [10 + k]));
    const problem = { links: [...popular, ...small], size: { fans: 2, centers: 2 } };
    expectAll(problem, { seedsAreFans: false, lightDegree: 2 ** 32 }, 2);
    expectAll(problem, { seedsAreFans: true, lightDegree: 100 });
  });

  it('are none in the empty graph', () => {
    expect(listed({ links: [] })).toEqual([]);
  });

  it('are counted without being visited where pages all link to each other', () => {
    for (const [n, fans, centers] of [
      [50, 3, 3],
      [45, 20, 1],
      [70, 2, 62],
      [140, 135, 2],
    ]) {
      const ways = range(n - centers - fans + 1, fans).reduce((sum, k) => sum + choose(n, k), 0n);
      expect(counted({ links: crown(n), size: { fans, centers } })).toBe(Number(ways));
    }
  });

  it('are found without walking a block, a popular page or a hub again and again', () => {
    expect(counted({ links: block(range(600), range(600, 600)) })).toBe(1);
    const n = 20_000;
    const hubs = range(n).flatMap((k) => block([0, 1, 2, 10 + k], range(3, n + 10 + 3 * k)));
    const both = [...hubs, ...flipped(hubs).map((link) => link.map((page) => page + 5 * n))];
    expect(counted({ links: both })).toBe(2 * (n + 1));
  });
});
