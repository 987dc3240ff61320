import { beforeAll, describe, expect, it } from 'vitest';
import { search } from '../../../src/features/search/search.js';
import { similar } from '../../../src/features/search/similar.js';
import { linkTable, loadFiles } from '../../support/runs.js';
import { at, JAGUAR, loadPages, names, numbered, page } from '../../support/small-web.js';

const sum = (pages, power) => pages.reduce((total, { score }) => total + Math.abs(score) ** power, 0);
const scoreOf = (pages, name) => pages.find(({ url }) => url === at(name))?.score ?? 0;

describe('matching', () => {
  let run;
  beforeAll(async () => {
    ({ run } = await loadPages([
      page('titled', 'one two three', [], 'Blue Cheese'),
      page('short', 'blue cheese'),
      page('long', `cheese that is blue ${'and so on '.repeat(30)}`),
      page('cake', 'cheese cake', [['unseen', 'Crème brûlée']]),
      page('tokyo', '東京大学の猫'),
      page('kyoto', '京都の大学'),
    ]));
  });

  it.each([
    ['blue cheese', ['short', 'titled', 'cake', 'long']],
    ['"blue cheese"', ['short', 'titled']],
    ['+cake blue', ['cake']],
    ['+blue +cake', []],
    ['cheese -"blue cheese" -cake', ['long']],
    ['CREME', ['cake', 'unseen']],
    ['"cake creme"', []],
    ['東京大学', ['tokyo']],
    ['猫', ['tokyo']],
    ['京都観光', ['kyoto']],
  ])('%s', async (query, expected) => {
    const { matches, matched } = await search(run, query);
    expect(names(matches)).toEqual(expected);
    expect(matched).toBe(expected.length);
  });

  it('scores by BM25', async () => {
    const { run: plain } = await loadPages([page('a', 'x x y'), page('b', 'y')]);
    const frequency = 2 / (0.25 + (0.75 * 3) / 2);
    expect((await search(plain, 'x')).matches[0].score).toBeCloseTo(
      (Math.log(2) * frequency * 2.2) / (frequency + 1.2),
      5,
    );
  });

  it('says when nothing matches, and when nothing is asked', async () => {
    expect(await search(run, 'zebra')).toMatchObject({
      hubs: [],
      authorities: [],
      notes: [expect.stringMatching(/No page matches zebra/)],
    });
    await expect(search(run, '-cake !')).rejects.toMatchObject({ code: 'usage' });
  });

  it('searches a table with only anchors, and says so when there is no text', async () => {
    const anchors = await loadFiles({ 'links.csv': 'source,target,anchor\na,b,ripe cheese\nc,b,here\n' });
    expect(names((await search(anchors.run, 'cheese')).authorities)).toEqual(['b']);
    const bare = await loadFiles({ 'links.tsv': linkTable([['a', 'b']]) });
    await expect(search(bare.run, 'cheese')).rejects.toThrow(/has no text/);
    expect(names((await search(bare.run, '', { exampleHub: ['a'] })).authorities)).toEqual(['b']);
  });
});

describe('a word with two meanings', () => {
  let run;
  beforeAll(async () => {
    ({ run } = await loadPages(JAGUAR));
  });

  it('finds authorities outside the root set, and says so', async () => {
    const { hubs, authorities, converged } = await search(run, 'jaguar');
    expect(authorities).toMatchObject(
      numbered('car', 4).map((name) => ({ url: at(name), title: 'Sports cars', root: false })),
    );
    expect(hubs).toMatchObject(numbered('garage', 6).map((name) => ({ url: at(name), root: true })));
    expect([sum(hubs, 2), sum(authorities, 2), converged]).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9), true]);
  });

  it('blends the meanings by SALSA', async () => {
    const { authorities } = await search(run, 'jaguar', { method: 'salsa' });
    expect(authorities.map(({ score }) => score)).toEqual(Array(7).fill(expect.closeTo(1 / 7, 9)));
  });

  it('gives the other meaning as a vector, and both as named senses', async () => {
    const { positive, negative, senses } = await search(run, 'jaguar', { vector: 1, senses: 3 });
    expect([names(positive.authorities), negative.authorities]).toEqual([numbered('cat', 3), []]);
    expect(senses.map(({ authorities }) => names(authorities))).toEqual([numbered('car', 4), numbered('cat', 3)]);
    expect(senses.map(({ name }) => name)).toEqual([expect.stringMatching(/cars/i), expect.stringMatching(/cats/i)]);
    expect((await search(run, 'jaguar', { vector: 5 })).notes).toEqual([expect.stringMatching(/no vector 5/)]);
    await expect(search(run, 'jaguar', { vector: 1, method: 'salsa' })).rejects.toMatchObject({ code: 'usage' });
  });

  it.each([
    ['jaguar', { exampleHub: [at('zoo0')] }],
    ['jaguar', { exampleAuthority: [at('cat0'), at('cat1')] }],
    ['', { exampleAuthority: [at('cat0'), at('cat1')] }],
    ['jaguar', { stopSite: ['car0.example', 'www.car1.example'] }],
  ])('is steered from "%s" by %j', async (query, options) => {
    const { authorities } = await search(run, query, options);
    expect(names(authorities).slice(0, 2)).toEqual(['cat0', 'cat1']);
    expect(names(authorities).join()).not.toMatch(/car/);
  });

  it('finds the pages like one, without it', async () => {
    const { authorities, hubs, rootSize } = await similar(run, 'cat1.example');
    expect([names(authorities), names(hubs), rootSize]).toEqual([['cat0', 'cat2'], numbered('zoo', 4), 4]);
    expect(sum(authorities, 2)).toBeCloseTo(1, 9);
    expect((await similar(run, at('zoo0'))).notes).toEqual([expect.stringMatching(/No page links to/)]);
    await expect(similar(run, at('cat7'))).rejects.toThrow(/nearest are: http:\/\/cat/);
  });
});

describe('each refinement, with its switch', () => {
  /** The first page's authority over the second's: by default, with the switch turned, and raw. */
  async function ratios(pages, turned, [first, second], common = {}) {
    const { run } = await loadPages(pages);
    const results = [{}, turned, { raw: true }].map((options) =>
      search(run, 'cheese', { top: 200, ...common, ...options }),
    );
    return (await Promise.all(results)).map(
      ({ authorities }) => +(scoreOf(authorities, first) / scoreOf(authorities, second)).toFixed(4),
    );
  }
  const hubs = (links, count = 3) => numbered('hub', count).map((name) => page(name, 'cheese', links));

  it('weights a link by the query words in its anchor', async () => {
    const pages = hubs([
      ['a', 'cheese'],
      ['b', 'bread'],
    ]);
    expect(await ratios(pages, { anchorWeights: false }, ['a', 'b'], { relevance: false })).toEqual([2, 1, 1]);
  });

  it('and by those near it', async () => {
    const html = `<p>Fine cheese: <a href="${at('a')}">here</a>. ${'Other things. '.repeat(9)}<a href="${at('b')}">there</a>`;
    const block = `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n${html}`;
    const head = `WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: ${at('hub')}\r\nContent-Length: ${block.length}`;
    const { run } = await loadFiles({ 'one.warc': `${head}\r\n\r\n${block}\r\n\r\n` });
    const { authorities } = await search(run, 'cheese');
    expect(scoreOf(authorities, 'a') / scoreOf(authorities, 'b')).toBeCloseTo(2, 9);
  });

  it('weights a link by the relevance of its target', async () => {
    expect(await ratios([...hubs(['a', 'b']), page('a', 'cheese')], { relevance: false }, ['a', 'b'])).toEqual([
      6, 1, 1,
    ]);
  });

  it('splits a long hub, and still lists it once', async () => {
    const long = page('long', 'cheese', [...numbered('z', 20), ...numbered('hobby', 40)]);
    const pages = [...hubs(numbered('z', 20)), long];
    const [split, whole, raw] = await ratios(pages, { splitHubs: false }, ['hobby0', 'z0']);
    expect([split, whole > 0.2, raw]).toEqual([0, true, whole]);
    const found = await search((await loadPages(pages)).run, 'cheese', { method: 'salsa' });
    expect([names(found.hubs), sum(found.hubs, 1)]).toEqual([['long', ...numbered('hub', 3)], expect.closeTo(1, 9)]);
  });

  it('counts the links from one site to another as one', async () => {
    const farm = numbered('http://farm.example/', 9).map((url) => page(url, 'cheese', ['spam']));
    const pages = [...hubs(['good']), ...farm];
    expect(await ratios(pages, { siteVoice: false }, ['spam', 'good'])).toEqual([0, Infinity, Infinity]);
  });

  it('drops or weights down the links inside a site', async () => {
    const pages = [page('hub', 'cheese', ['http://hub.example/about', 'a'])];
    expect(await ratios(pages, { insideSite: 0.25 }, ['http://hub.example/about', 'a'])).toEqual([0, 0.25, 1]);
  });

  it('counts them, and says so, if there are no others', async () => {
    const { run } = await loadPages([page('hub', 'cheese', ['http://hub.example/about'])]);
    expect(await search(run, 'cheese')).toMatchObject({ links: 1, notes: [expect.stringMatching(/inside sites/)] });
  });

  it('filters links to scripts and advertisements', async () => {
    const ad = 'http://ads.shop.example/click?id=1';
    expect(await ratios(hubs([ad, 'a']), { adFilter: false }, [ad, 'a'])).toEqual([0, 1, 1]);
  });

  it('keeps to 200 root pages and 50 in-links for each', async () => {
    const pages = [...hubs([], 250), page('a', 'brie'), ...numbered('fan', 80).map((name) => page(name, '', ['a']))];
    const { run } = await loadPages(pages);
    expect(await search(run, 'cheese')).toMatchObject({ matched: 250, rootSize: 200 });
    expect(await search(run, 'brie')).toMatchObject({ rootSize: 1, baseSize: 51 });
  });
});
