import { expect, test } from 'vitest';
import { logLikelihoodRatio, selectionCost } from '../../../src/features/community/significance.js';
import { background, block, expandWeb, noise, pagesNamed, randomFrom, recovery, topic } from './support.js';

test("the manual's worked example has the figures that it gives", () => {
  const community = {
    hubs: { length: 10 },
    authorities: { length: 8 },
    links: 48,
    density: 0.6,
    hubVolume: 200,
    authorityVolume: 240,
    logDegreeProducts: 48 * Math.log(20 * 30),
  };
  const graph = { links: 2e6, eligible: { hub: 1e5, authority: 1e5 } };
  expect(Math.round(logLikelihoodRatio(community, graph))).toBe(336);
  expect(Math.round(selectionCost(community, graph))).toBe(186);
});

test('long hubs that share targets by chance are no community', async () => {
  const targets = pagesNamed('target', 1500);
  const links = [
    ...noise(pagesNamed('long', 6), targets, 400),
    ...noise(pagesNamed('short', 900), targets, 4, randomFrom(5)),
  ];
  const { rows, summary } = await expandWeb(links);
  expect(summary.cores).toBeGreaterThan(0);
  expect(rows).toEqual([]);
});

test('a few long hubs do not outrank a community of many', async () => {
  const many = topic('many', 20, 15, 0.6);
  const few = block(pagesNamed('long', 8), pagesNamed('listed', 400), 0.28, randomFrom(9));
  const readers = pagesNamed('reader', 4000);
  const { rows } = await expandWeb([...background, ...noise(readers, readers, 10), ...many.links, ...few]);
  expect(rows[1].linkCount).toBeGreaterThan(2 * rows[0].linkCount);
  expect(recovery(rows.slice(0, 1), many)).toBe(1);
});
