import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hits } from '../../../src/features/rank/hits.js';
import { SubgraphBuilder } from '../../../src/features/rank/subgraph-builder.js';
import { linksInMemory } from '../../support/link-source.js';
import { anyLinks, complete, distance, graphFrom, matrixFrom, range } from './support.js';

const build = (pages, links, members, rules, siteOf, marked) =>
  new SubgraphBuilder(linksInMemory(graphFrom(pages, links), siteOf, marked)).build(Uint32Array.from(members), rules);

/** Each row as its hub, then a target and a weight for each link. */
const rowsOf = ({ hubs, authorities, offsets, columns, weights }) =>
  Array.from(hubs, (hub, r) => [
    hub,
    ...range(offsets[r + 1] - offsets[r], offsets[r]).map((k) => [authorities[columns[k]], weights[k]]),
  ]);

describe('subgraph builder', () => {
  it('weights the links among the members by their sites', () => {
    const sites = fc.array(fc.nat(4), { minLength: 14, maxLength: 14 });
    fc.assert(
      fc.property(
        anyLinks(),
        fc.subarray(range(14)),
        sites,
        fc.constantFrom(0, 0.5),
        (graph, members, site, inside) => {
          const matrix = matrixFrom(14, graph.links);
          const links = complete(members, members).filter(([a, b]) => matrix[a][b] > 0);
          const between = (a, b) => links.filter(([c, d]) => site[c] === site[a] && site[d] === site[b]).length;
          const weight = (a, b) => matrix[a][b] && (site[a] === site[b] ? inside : 1 / between(a, b));
          const expected = members
            .map((a) => [a, ...members.filter((b) => weight(a, b) > 0).map((b) => [b, weight(a, b)])])
            .filter((row) => row.length > 1);
          expect(rowsOf(build(14, graph.links, members, { insideSite: inside, siteVoice: 'salsa' }, site))).toEqual(
            expected,
          );
        },
      ),
    );
  });

  it('lets five copies of a hub on one site say exactly what one says', () => {
    const others = [...complete([3, 4], [0, 1]), [4, 2]];
    const site = range(10).map((page) => Math.min(page, 5));
    const [one, five] = [[5], range(5, 5)].map((copies) =>
      hits(build(10, [...others, ...complete(copies, [1, 2])], range(10), { insideSite: 0, siteVoice: 'hits' }, site)),
    );
    expect(distance(one.authorities, five.authorities)).toBeLessThan(1e-9);
  });

  it('lets a rule weight, drop and split links', () => {
    const refine = ({ weights, parts }) => {
      weights.set([2, 0, 3, 4]);
      parts.set([7, 1, 0, 7]);
    };
    const rows = rowsOf(build(5, complete([0], [1, 2, 3, 4]), range(5), { insideSite: 0, refine }));
    expect(JSON.stringify(rows)).toBe('[[0,[3,3]],[0,[1,2],[4,4]]]');
  });

  it('leaves out marked links, in a row much longer than the base set too', () => {
    const marked = Uint8Array.from(range(200, 1), (target) => (target === 7 ? 1 : 0));
    const graph = build(202, complete([0], range(200, 1)), [0, 7, 99, 201], { insideSite: 0 }, undefined, marked);
    expect(rowsOf(graph)).toEqual([[0, [99, 1]]]);
  });
});
