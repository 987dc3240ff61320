import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowCount, transpose } from '../../../../src/core/csr.js';
import { rowsInMemory } from '../../../../src/core/rows.js';
import { disjointCores } from '../../../../src/features/trawl/disjoint/cover.js';
import { Sieve } from '../../../../src/features/trawl/disjoint/sieve/sieve.js';
import { peel, peelRanks } from '../../../../src/features/trawl/peel.js';
import {
  adjacencyOf,
  arraysOf,
  block,
  cases,
  isLargeEnough,
  maximalCores,
  randomLinks,
  randomNumbers,
  range,
} from '../graphs.js';

const THREE = { fans: 3, centers: 3 };

const sieve = new Sieve();

/** The marked fans and centers. Rows are copied in batches of `room` numbers, from partitions unless they are held. */
function sift(links, size, room = 2 ** 24, isHeld = false) {
  const out = Array.isArray(links) ? adjacencyOf(links) : links;
  const sides = [out, transpose(out)];
  const rows = sides.map(rowsInMemory);
  const { fans, centers } = peelRanks(...rows, size);
  const ranks = [fans, centers];
  const found = [0, 1].map((side) => {
    const input = {
      size,
      seedsAreFans: side === 0,
      seedRows: rows[side],
      seedRanks: ranks[side],
      otherRows: rows[1 - side],
      otherRanks: ranks[1 - side],
      held: isHeld ? sides[1 - side] : undefined,
      isLate: () => false,
    };
    sieve.prepare(input, room);
    return sieve.sift(input, 0, rowCount(sides[side]));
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
      expect(sift(links, size, 40, true)).toEqual(sift(links, size));
    };
    fc.assert(fc.property(cases(14, 60), same), { numRuns: 100, seed: 1 });
  });

  it.each([127, 128, 129, 300])('counts up to %d links in common', (fans) => {
    // Each fan has 8 of 80 other centers, which survive peeling and have too few fans in common for a core.
    const others = range(11 * fans).flatMap((fan) =>
      range(8).map((k) => [fan, 10_000 + 10 * k + Math.floor(10 * randomNumbers(8 * fan + k)())]),
    );
    const core = [range(fans), range(3, 5000)];
    const marked = sift([...block(...core), ...others], { fans, centers: 3 });
    expect(marked).toEqual({ fans: new Set(core[0]), centers: new Set(core[1]) });
  });

  it('marks a block whose walks are too long to test, in several batches too', () => {
    const side = 2100;
    const offsets = new Uint32Array(2 * side + 1).map((_, page) => side * Math.min(page, side));
    const rows = { offsets, targets: new Uint32Array(side * side).map((_, k) => side + (k % side)) };
    for (const room of [2 ** 24, 2 ** 20])
      expect(sift(rows, THREE, room, true)).toEqual({
        fans: new Set(range(side)),
        centers: new Set(range(side, side)),
      });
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
