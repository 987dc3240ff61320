import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { topIndices } from '../../../src/core/top.js';
import { DEFAULT_STOP } from '../../../src/features/rank/convergence.js';
import { matrixOf } from '../../../src/features/rank/link-matrix.js';
import { salsa } from '../../../src/features/rank/salsa.js';
import { spectrum } from '../../../src/features/rank/spectrum.js';
import {
  anyLinks,
  complete,
  distance,
  matrixFrom,
  product,
  range,
  simulate,
  stochastic,
  subgraphFrom,
  transposed,
  wholeGraphFrom,
} from './support.js';

/** The chain that steps along `there` and then along its transpose, from any state that has a link. */
function backAndForth(there) {
  const [start] = stochastic([there.map((row) => Number(row.some((weight) => weight > 0)))]);
  return simulate(product(stochastic(there), stochastic(transposed(there))), start);
}

describe('salsa', () => {
  it.each([
    ['a weighted subgraph', true, ({ pages, links }) => matrixOf(subgraphFrom(matrixFrom(pages, links)))],
    ['a whole graph', false, ({ pages, links }) => wholeGraphFrom(pages, links)],
  ])('equals its simulated chains on %s', async (_, weighted, build) => {
    await fc.assert(
      fc.asyncProperty(anyLinks({ weighted, maxPages: 10 }), async (graph) => {
        const matrix = matrixFrom(graph.pages, graph.links);
        const { hubs, authorities } = await salsa(await build(graph));
        expect(distance(hubs, backAndForth(matrix))).toBeLessThan(1e-9);
        expect(distance(authorities, backAndForth(transposed(matrix)))).toBeLessThan(1e-9);
      }),
    );
  });
});

describe('the tightly knit community of Lempel and Moran, for k = 3', () => {
  const [large, small] = [range(16), range(4, 16)];
  const triples = large.flatMap((a) => range(a).flatMap((b) => range(b).map((c) => [a, b, c])));
  const hubs = [...triples, ...Array(89).fill(small), ...complete(large, small)];

  /** The authorities in order by each method, as L for the large community, s for the small, and B for `boosted`. */
  async function orders(boosted) {
    const all = [...hubs, ...Array(5).fill(boosted)];
    const graph = await wholeGraphFrom(
      20 + all.length,
      all.flatMap((cited, k) => complete([20 + k], cited)),
    );
    const letters = ({ authorities }) =>
      topIndices(authorities, 20)
        .map((page) => (boosted.includes(page) ? 'B' : page < 16 ? 'L' : 's'))
        .join('');
    return { hits: letters((await spectrum(graph, 0, DEFAULT_STOP))[0]), salsa: letters(await salsa(graph)) };
  }
  const L = 'L'.repeat(16);

  it('comes first by HITS and last by SALSA (propositions 1 and 2)', async () => {
    expect(hubs).toHaveLength(560 + 89 + 64);
    expect(await orders([])).toEqual({ hits: `ssss${L}`, salsa: `${L}ssss` });
  });

  it.each([1, 2, 3])('is parted by SALSA alone when %i of it get more hubs (propositions 3 and 4)', async (size) => {
    const [B, s] = ['B'.repeat(size), 's'.repeat(4 - size)];
    expect(await orders(small.slice(0, size))).toEqual({ hits: B + s + L, salsa: B + L + s });
  });
});
