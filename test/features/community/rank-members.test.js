import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildAdjacency, graphOf } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { BlockReader } from '../../../src/features/community/block.js';
import { MemberRanker } from '../../../src/features/community/rank-members.js';
import { hits } from '../../../src/features/rank/hits.js';
import { SubgraphBuilder } from '../../../src/features/rank/subgraph-builder.js';
import { linksInMemory } from '../../support/link-source.js';
import { block, range } from './support.js';

const graphWith = (links) => graphOf(buildAdjacency(100, (visit) => visit(Uint32Array.from(links.flat()))));
const readerOf = (graph, siteOf) =>
  new BlockReader({ out: rowsInMemory(graph.out), in: rowsInMemory(graph.in), siteOf });

test('a complete block has equal scores and density 1, also where pages are on both sides', () => {
  const pages = Uint32Array.from(range(4));
  const reader = readerOf(graphWith(block(range(4), range(4)).filter(([a, b]) => a !== b)));
  const links = reader.read({ hubs: pages, authorities: pages });
  expect(links).toMatchObject({ size: 4, links: 12, density: 1, hubVolume: 12, effectiveHubs: 4 });
  const ranker = new MemberRanker(reader, 8);
  ranker.rank(links);
  expect([...ranker.ranked().memberScores]).toEqual(range(8, () => 0.5));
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
      const reader = readerOf(graph, siteOf);
      const ranker = new MemberRanker(reader, 60);
      const { hubs } = ranker.rank(reader.read({ hubs: all.subarray(0, 50), authorities: all.subarray(50) }));
      const scores = [...ranker.ranked().memberScores.subarray(0, hubs.length)];
      expect(scores).toEqual(scores.toSorted((a, b) => b - a));
      expect(hubs.toSorted()).toEqual(subgraph.hubs);
      hubs.forEach((hub, k) => {
        expect(scores[k]).toBeCloseTo(expected.hubs[subgraph.hubs.indexOf(hub)], 4);
      });
    }),
    { numRuns: 40 },
  );
});
