import { beforeAll, describe, expect, it } from 'vitest';
import { rank } from '../../../../src/features/rank/queries/rank.js';
import { scramble } from '../../../../src/features/rank/vectors.js';
import { knownFor, reputedFor } from '../../../../src/features/search/known-for.js';
import { linkTable, loadFiles } from '../../../support/runs.js';
import { at, JAGUAR, loadPages, names, numbered, page } from '../../../support/small-web.js';
import { matrixFrom, range, surf, surfBothWays } from '../support.js';

describe('rank', () => {
  it.each(['hits', 'salsa', 'pagerank', 'indegree'])('answers by %s when there are no links', async (method) => {
    const { run } = await loadPages([page('a', 'x'), page('b', 'y')]);
    const { pages, authorities, converged, notes } = await rank(run, { method });
    expect((pages ?? authorities).map(({ score }) => score)).toEqual(method === 'pagerank' ? [0.5, 0.5] : []);
    expect([converged, notes]).toEqual([true, ['The snapshot has no links']]);
  });

  it('leaves out links inside a site unless raw', async () => {
    const inside = numbered('http://a.example/', 3).map((url) => page(url, '', ['a']));
    const { run } = await loadPages([...inside, page('c', '', ['b'])]);
    expect((await rank(run, { method: 'indegree' })).pages).toMatchObject([{ url: at('b'), score: 1 }]);
    expect((await rank(run, { method: 'indegree', raw: true })).pages[0]).toMatchObject({ url: at('a'), score: 3 });
    expect((await rank((await loadPages(inside)).run)).notes).toEqual([expect.stringMatching(/inside sites/)]);
  });

  it('names senses, and refuses what a method cannot give', async () => {
    const { run } = await loadPages(JAGUAR);
    expect((await rank(run, { senses: 2 })).senses.map(({ strength }) => Math.round(strength))).toEqual([24, 12]);
    for (const options of [
      { method: 'pagerank', vector: 1 },
      { method: 'indegree', senses: 2 },
      { method: 'hits', topic: 'fur' },
    ])
      await expect(rank(run, options)).rejects.toMatchObject({ code: 'usage' });
  });

  it('gives the same bits on any number of threads', { timeout: 60_000 }, async () => {
    const links = range(1_050_000).map((k) => [k % 50_000, Math.floor(50_000 ** (scramble(k) / 2 ** 32)) ^ (k & 1023)]);
    const { run, summary } = await loadFiles({ 'links.tsv': linkTable(links) });
    expect(summary.links).toBeGreaterThan(1_000_000);
    for (const method of ['hits', 'salsa', 'pagerank'])
      expect(await rank(run, { method, top: 50 }, { threads: 2 })).toEqual(
        await rank(run, { method, top: 50 }, { threads: 1 }),
      );
  });
});

describe('reputation', () => {
  const links = [
    [0, 1],
    [1, 2],
    [2, 0],
    [2, 3],
    [3, 4],
    [4, 0],
    [4, 2],
    [1, 3],
    [0, 3],
    [3, 1],
  ];
  const texts = ['blue cheese', 'bread', 'Blue cheese and bread', 'blue sky, cheese', 'wine'];
  const chosen = [1, 0, 1, 0, 0];
  const matrix = matrixFrom(5, links);
  const byPage = (pages) => range(5).map((k) => pages.find(({ url }) => url === at(`p${k}`)).score);
  const near = (values) => values.map((value) => expect.closeTo(value, 7));
  let run;
  beforeAll(async () => {
    const cited = (k) => links.filter(([source]) => source === k).map(([, target]) => `p${target}`);
    ({ run } = await loadPages(texts.map((text, k) => page(`p${k}`, text, cited(k)))));
  });

  it('ranks the pages for a phrase as the chains do', async () => {
    expect(byPage((await rank(run, { topic: 'blue cheese' })).pages)).toEqual(near(surf(matrix, chosen, 0.85)));
    expect(byPage((await reputedFor(run, 'blue cheese')).pages)).toEqual(near(surf(matrix, chosen, 0.9)));
    const { hubs, authorities } = await reputedFor(run, 'blue cheese', { model: 'two-level' });
    const expected = surfBothWays(matrix, chosen, 0.9);
    expect([byPage(hubs), byPage(authorities)]).toEqual([near(expected.hubs), near(expected.authorities)]);
  });

  it.each(['one-level', 'two-level'])('approaches the exact %s walk as the depth grows', async (model) => {
    const exact = await reputedFor(run, 'blue cheese', { model });
    const errors = [];
    for (const depth of [2, 8, 120]) {
      const { topics } = await knownFor(run, at('p3'), { model, depth, raw: true, top: 20 });
      errors.push(
        Math.abs(topics.find(({ term }) => term === 'blue cheese').score - byPage(exact.pages ?? exact.authorities)[3]),
      );
    }
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors[2]).toBeLessThan(1e-6);
  });

  it('says when no page has the term', async () => {
    for (const result of [await rank(run, { topic: 'zebra' }), await reputedFor(run, 'zebra')])
      expect(result).toMatchObject({ pages: [], notes: [expect.stringMatching(/No page has zebra/)] });
  });

  it('knows a page for what its citing sites say, not for one rare word or one loud site', async () => {
    const loud = numbered('http://loud.example/', 20).map((url) => page(url, 'casino', ['cat0']));
    const { run: web } = await loadPages([...JAGUAR, ...loud, page('odd', 'xyzzy', ['cat0'])]);
    const terms = async (options) => (await knownFor(web, at('cat0'), options)).topics.map(({ term }) => term);
    expect(await terms()).toEqual(expect.arrayContaining(['big cats', 'jaguar']));
    expect((await terms()).join()).not.toMatch(/casino|xyzzy/);
    expect(await terms({ raw: true })).toContain('xyzzy');
    expect(names((await reputedFor(web, 'big cats', { top: 3 })).pages)).toEqual(numbered('cat', 3));
  });

  it('finds topics in a script without spaces', async () => {
    const { run: web } = await loadPages([
      page('a', '東京大学の案内', ['u']),
      page('b', '母校は東京大学', ['u']),
      page('c', '東京の大学'),
    ]);
    expect((await knownFor(web, at('u'))).topics.map(({ term }) => term)).toContain('東京大学');
  });
});
