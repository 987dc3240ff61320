import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildAdjacency, graphOf } from '../../../src/core/csr.js';
import { MemberRanker } from '../../../src/features/community/rank-members.js';
import { hits } from '../../../src/features/rank/hits.js';
import { linksInMemory } from '../../../src/features/rank/link-source.js';
import { SubgraphBuilder } from '../../../src/features/rank/subgraph-builder.js';
import { block, range } from './support.js';

const graphWith = (links) => graphOf(buildAdjacency(100, (visit) => visit(Uint32Array.from(links.flat()))));

test('a complete block has equal scores and density 1, also where pages are on both sides', () => {
  const pages = Uint32Array.from(range(4));
  const ranker = new MemberRanker(graphWith(block(range(4), range(4)).filter(([a, b]) => a !== b)), undefined, 8);
  expect(ranker.measure({ hubs: pages, authorities: pages })).toMatchObject({ size: 4, links: 12, density: 1 });
  ranker.keep();
  expect([...ranker.kept().memberScores]).toEqual(range(8, () => 0.5));
});

test('members come best first, with the scores of the general solver', () => {
  const link = fc.tuple(fc.nat(49), fc.integer({ min: 50, max: 59 }));
  const siteOf = Uint32Array.from(range(100), (page) => page >> 1);
  fc.assert(
    fc.property(fc.array(link, { minLength: 1, maxLength: 200, size: 'max' }), (links) => {
      const graph = graphWith(links);
      const all = Uint32Array.from(range(60));
      const subgraph = new SubgraphBuilder(linksInMemory(graph, siteOf)).build(all, {
        insideSite: 0,
        siteVoice: 'hits',
      });
      const expected = hits(subgraph);
      const ranker = new MemberRanker(graph, siteOf, 60);
      ranker.measure({ hubs: all.subarray(0, 50), authorities: all.subarray(50) });
      const { hubs } = ranker.keep();
      const scores = [...ranker.kept().memberScores.subarray(0, hubs.length)];
      expect(scores).toEqual(scores.toSorted((a, b) => b - a));
      expect(hubs.toSorted()).toEqual(subgraph.hubs);
      hubs.forEach((hub, k) => {
        expect(scores[k]).toBeCloseTo(expected.hubs[subgraph.hubs.indexOf(hub)], 4);
      });
    }),
    { numRuns: 40 },
  );
});
