import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildAdjacency, degree, graphOf, row } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { BlockReader } from '../../../src/features/community/block.js';
import { block, range } from './support.js';

const PAGES = 700;
const graphWith = (links) =>
  graphOf(buildAdjacency(PAGES, (visit) => visit(Uint32Array.from(links.filter(([a, b]) => a !== b).flat()))));
const readerOf = (graph, siteOf) =>
  new BlockReader({ out: rowsInMemory(graph.out), in: rowsInMemory(graph.in), siteOf });
const distinct = (pages) => [...new Set(pages)].sort((a, b) => a - b);
const sum = (values) => values.reduce((total, value) => total + value, 0);

test('a block has the links between its sites, weighted, and their sums', () => {
  const page = fc.nat(29);
  const links = fc.array(fc.tuple(page, page), { maxLength: 300, size: 'max' });
  const side = fc.array(page, { maxLength: 30, size: 'max' }).map(distinct);
  // Page 0 has so many links that its row is searched.
  const longRow = block([0], range(PAGES));
  fc.assert(
    fc.property(links, side, side, fc.boolean(), (some, hubs, authorities, bySite) => {
      const graph = graphWith([...some, ...longRow]);
      const site = (page) => (bySite ? page % 7 : page);
      const reader = readerOf(graph, bySite ? Uint32Array.from(range(PAGES), site) : undefined);
      const read = reader.read({ hubs: Uint32Array.from(hubs), authorities: Uint32Array.from(authorities) });
      const inside = block(hubs, authorities).filter(([a, b]) => row(graph.out, a).includes(b) && site(a) !== site(b));
      const between = ([a, b]) => inside.filter(([c, d]) => site(c) === site(a) && site(d) === site(b)).length;
      const { offsets, columns, weights } = reader.subgraph();
      const found = [...read.hubs].flatMap((hub, r) =>
        Array.from(row({ offsets, targets: columns }, r), (column) => [hub, read.authorities[column]]),
      );
      expect(found).toEqual(inside);
      expect([...(weights ?? inside.map(() => 1))]).toEqual(inside.map((link) => 1 / Math.sqrt(between(link))));
      const [linking, cited] = [0, 1].map((end) => distinct(inside.map((link) => link[end])));
      expect([[...read.hubs], [...read.authorities]]).toEqual([linking, cited]);
      expect(read).toMatchObject({
        size: distinct(inside.flat()).length,
        links: inside.length,
        siteLinks: expect.closeTo(sum(inside.map((link) => 1 / between(link)))),
        hubVolume: sum(linking.map((hub) => degree(graph.out, hub))),
        authorityVolume: sum(cited.map((authority) => degree(graph.in, authority))),
        logDegreeProducts: expect.closeTo(
          sum(inside.map(([a, b]) => Math.log(degree(graph.out, a) * degree(graph.in, b)))),
        ),
      });
    }),
    { numRuns: 60, seed: 1 },
  );
});

test('hubs that share more links than a byte counts are seen to repeat each other', () => {
  const list = range(600, (k) => 10 + k);
  const reader = readerOf(graphWith([...block(range(9), list), ...block([9], list.slice(0, 30))]));
  reader.read({ hubs: Uint32Array.from(range(10)), authorities: Uint32Array.from(list) });
  expect(reader.examine()).toEqual({ copied: true, evidence: { repeatingHubs: 9, listSimilarity: 1 } });
});
