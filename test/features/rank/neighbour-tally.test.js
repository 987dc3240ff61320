import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildAdjacency, graphOf, row } from '../../../src/core/csr.js';
import { linksInMemory } from '../../../src/features/rank/link-source.js';
import { NeighbourTally } from '../../../src/features/rank/neighbour-tally.js';

const PAGES = 40;
const page = fc.nat(PAGES - 1);
const siteOf = Uint32Array.from({ length: PAGES }, (_, k) => k % 7);

test('counts are exact, and every neighbour is there unless its rows were sampled', () => {
  const links = fc.array(fc.tuple(page, page), { maxLength: 600, size: 'max' });
  const groups = fc.array(fc.uniqueArray(page, { maxLength: 8 }), { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(links, groups, fc.integer({ min: 1, max: 20 }), (pairs, [earlier, group], sample) => {
      const graph = graphOf(buildAdjacency(PAGES, (visit) => visit(Uint32Array.from(pairs.flat()))));
      const tally = new NeighbourTally(linksInMemory(graph, siteOf));
      tally.count(Uint32Array.from(earlier), 'cited', sample);
      tally.count(Uint32Array.from(group), 'citing', sample, new Float64Array(group.length).fill(0.5));
      const found = [...tally.pages.subarray(0, tally.size)];
      found.forEach((neighbour, k) => {
        const cited = group.filter((member) => row(graph.out, neighbour).includes(member));
        const voices = new Set(cited.map((member) => siteOf[member])).size;
        expect([tally.links[k], tally.voices[k], tally.weights[k]]).toEqual([cited.length, voices, voices / 2]);
      });
      const shortRows = group.map((member) => [...row(graph.in, member)]).filter(({ length }) => length <= sample);
      expect(found).toEqual(expect.arrayContaining(shortRows.flat()));
    }),
    { numRuns: 50 },
  );
});
