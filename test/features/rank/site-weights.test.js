import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findLink } from '../../../src/core/csr.js';
import { inWeights, matrixOf, outWeights } from '../../../src/features/rank/link-matrix.js';
import { salsa } from '../../../src/features/rank/salsa.js';
import { SubgraphBuilder } from '../../../src/features/rank/subgraph-builder.js';
import { linksInMemory } from '../../support/link-source.js';
import { anyLinks, distance, graphFrom, range, wholeGraphFrom } from './support.js';

it('weights a whole graph as the subgraph builder weights a base set', async () => {
  const numbers = (max, length) => fc.array(fc.nat(max), { minLength: length, maxLength: length });
  const rules = fc.record({
    insideSite: fc.constantFrom(0, 0.5),
    siteVoice: fc.constantFrom('hits', 'salsa', undefined),
  });
  await fc.assert(
    fc.asyncProperty(anyLinks(), numbers(4, 14), numbers(3, 56), rules, async ({ links }, sites, marks, rule) => {
      const siteOf = Uint32Array.from(sites);
      const marked = Uint8Array.from(marks, (mark) => +(mark === 3));
      const part = new SubgraphBuilder(linksInMemory(graphFrom(14, links), siteOf, marked)).build(
        Uint32Array.from(range(14)),
        rule,
      );
      const expected = await salsa(matrixOf(part));
      const { out } = graphFrom(14, links);
      const unmarked = links.filter(([source, target]) => !marked[findLink(out, source, target)]);
      const found = await salsa(await wholeGraphFrom(14, unmarked, { ...rule, siteOf, sites: 5 }));
      for (const side of ['hubs', 'authorities']) {
        const byPage = range(14).map((page) => expected[side][part[side].indexOf(page)] ?? 0);
        expect(distance(found[side], byPage)).toBeLessThan(1e-6);
      }
    }),
  );
});

it('counts the links of a large site in every partition that it spans', async () => {
  const pages = 3300;
  const siteOf = Uint32Array.from(range(pages), (page) => Math.min(page, 2));
  const links = range(pages - 2, 2).map((page) => [page, page % 3 === 0 ? 0 : 1]);
  const graph = await wholeGraphFrom(pages, links, { siteOf, sites: 3, insideSite: 0, siteVoice: 'salsa' });
  for (const totals of [await inWeights(graph), await outWeights(graph)])
    expect(totals.reduce((sum, weight) => sum + weight)).toBeCloseTo(2, 5);
});
