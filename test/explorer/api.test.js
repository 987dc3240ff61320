import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { changes, downloads, questions } from '../../src/explorer/endpoints.js';
import { clearActivity, writeActivity } from '../../src/store/activity.js';
import { lockRun } from '../../src/store/lock.js';
import { DEMO, DEMO_LABELS } from '../support/demo.js';
import { folderWith, ROOT, webtrawl, webtrawlJson } from '../support/runs.js';
import { demoRun, exported, newRun, served } from './served.js';

const CRUST = 'http://www.crust-handbook.example/';
const ids = ({ rows }) => rows.map(({ id }) => id);
const urls = (rows) => rows.map(({ url }) => url);

test('the manual has each route, with the parameters that it needs', () => {
  const manual = readFileSync(join(ROOT, 'docs/explorer.md'), 'utf8');
  const listed = [...manual.matchAll(/^\| `(GET|POST) \/api\/([\w-]+)` \|([^|]*)\|/gm)].map(
    ([, method, name, parameters]) => [
      `${method} ${name}`,
      [...parameters.matchAll(/\*\*`(\w+)`\*\*/g)].map(([, key]) => key),
    ],
  );
  const routes = (method, table) =>
    Object.entries(table).map(([name, { needs }]) => [`${method} ${name}`, Object.keys(needs)]);
  expect(listed.sort()).toEqual([...routes('GET', { ...questions, ...downloads }), ...routes('POST', changes)].sort());
});

describe('questions', () => {
  let server;
  let get;
  let communities;
  let links;
  beforeAll(async () => {
    server = await served(demoRun());
    ({ get } = server);
    [communities, links] = [exported(server.run, 'communities'), exported(server.run, 'links')];
  });

  test('stretches of a list add up to the whole, and past its end is nothing', async () => {
    const lists = {
      communities: {},
      rejected: {},
      uncertain: {},
      links: { url: CRUST },
      membership: { id: 1, url: CRUST },
    };
    for (const [route, given] of Object.entries(lists)) {
      const { total, rows } = await get(route, { ...given, limit: 1000 });
      expect(total, route).toBeGreaterThan(1);
      expect(rows).toHaveLength(total);
      expect(await get(route, { ...given, limit: 1 })).toEqual({ total, offset: 0, rows: rows.slice(0, 1) });
      expect(await get(route, { ...given, offset: 1, limit: 4 })).toEqual({ total, offset: 1, rows: rows.slice(1, 5) });
      expect(await get(route, { ...given, offset: total })).toEqual({ total, offset: total, rows: [] });
    }
  });

  test('communities are searched, filtered and sorted', async () => {
    const names = async (given) => (await get('communities', given)).rows.map(({ name }) => name);
    const all = communities.map(({ name }) => name);
    expect(await names({})).toEqual(all);
    expect(await names({ sort: 'name' })).toEqual(all.toSorted());
    expect(await names({ reverse: true })).toEqual(all.toReversed());
    expect(await names({ sort: 'density' })).toEqual(
      communities.toSorted((a, b) => b.density - a.density).map(({ name }) => name),
    );
    expect(await names({ query: 'CHÉESE farm' })).toEqual(['Farmhouse Cheese']);
    expect(await names({ query: communities[2].hubs[0].url })).toEqual([all[2]]);
    expect(await names({ category: 'Science', sort: 'name' })).toEqual(['Backyard Astronomy', 'Fossil Hunting']);
    const size = ({ hubs, authorities }) => hubs.length + authorities.length;
    expect(await names({ minSize: size(communities[1]) })).toEqual(
      communities.filter((other) => size(other) >= size(communities[1])).map(({ name }) => name),
    );
    expect(await names({ query: 'nothing' })).toEqual([]);
  });

  test("a community's members, matrix, cores and evidence agree with the exports", async () => {
    const [whole, cores] = [communities[0], exported(server.run, 'cores')];
    const { hubs, authorities, matrix } = await get('community', { id: 1, offset: 2, limit: 9 });
    const rowsOf = (members, side) =>
      members.slice(2, 11).map(({ linkedFrom, ...member }) => ({
        ...member,
        cores: whole.cores.filter((id) => cores[id - 1][side].includes(member.url)),
      }));
    expect(hubs).toEqual({ total: whole.hubs.length, offset: 2, rows: rowsOf(whole.hubs, 'fans') });
    expect(authorities.rows).toEqual(rowsOf(whole.authorities, 'centers'));
    expect(matrix.map((places) => places.toSorted((a, b) => a - b))).toEqual(
      hubs.rows.map(({ url }) =>
        whole.authorities.slice(2, 11).flatMap(({ linkedFrom }, k) => (linkedFrom.includes(url) ? [k] : [])),
      ),
    );
    expect(await get('core', { id: 2 })).toEqual(cores[1]);

    const [{ url, linkedFrom }] = whole.authorities;
    const anchor = (from) => links.find(({ source, target }) => source === from && target === url).anchor;
    expect((await get('membership', { id: 1, url })).rows).toMatchObject(
      linkedFrom.map((from) => ({ direction: 'in', url: from, anchor: anchor(from) })),
    );
  });

  test('the map has every community, joined to its neighbours, and a filter moves nothing', async () => {
    const { nodes, edges } = await get('map');
    expect(nodes.map(({ name }) => name)).toEqual(communities.map(({ name }) => name));
    const joined = edges.flatMap(({ source, target }) => (source === 1 ? [target] : target === 1 ? [source] : []));
    const neighbours = ids(await get('neighbours', { id: 1 }));
    expect(neighbours).toContain(2);
    expect(joined).toEqual(expect.arrayContaining(neighbours));
    expect((await get('map', { category: 'Food' })).nodes).toEqual(
      nodes.map((node) => ({ ...node, matches: node.category === 'Food' })),
    );
  });

  test('degrees are those of the pages', async () => {
    const [pages, degrees] = [exported(server.run, 'pages'), await get('degrees')];
    for (const direction of ['in', 'out']) {
      const all = pages.map((page) => page[`${direction}Degree`]);
      const { bins, highest } = degrees[direction];
      expect(bins.map((bin) => bin.pages)).toEqual(
        bins.map(({ from, to }) => all.filter((d) => d >= from && d <= to).length),
      );
      expect(bins.reduce((sum, bin) => sum + bin.pages, 0)).toBe(pages.length);
      expect(highest.degree).toBe(Math.max(...all));
    }
  });

  test('searches and downloads are what the commands give', async () => {
    const { run } = server;
    expect(await get('search', { query: 'cheese', method: 'salsa' })).toEqual(
      webtrawlJson(['search', run, 'cheese', '--method', 'salsa']),
    );
    expect(await get('similar', { url: CRUST, top: 3 })).toEqual(webtrawlJson(['similar', run, CRUST, '--top', '3']));
    expect(await get('known-for', { url: CRUST })).toEqual(webtrawlJson(['known-for', run, CRUST]));
    const { headers, content } = await server.ask('export', { what: 'communities', community: 2, format: 'csv' });
    expect(headers['content-disposition']).toBe('attachment; filename="community-2.csv"');
    expect(content).toBe(webtrawl(['export', run, 'communities', '--community', '2', '--format', 'csv']).stdout);
  });

  test.each([
    ['community', {}, 400, /id is missing/],
    ['community', { id: 'one' }, 400, /id must be a whole number/],
    ['community', { id: 99 }, 404, /no community 99\. Choose from 1 to 6/],
    ['communities', { limit: 1001 }, 400, /from 1 to 1000/],
    ['communities', { srot: 'name' }, 400, /no parameter "srot" here.*sort/],
    ['communities', { constructor: 'x' }, 400, /no parameter "constructor"/],
    ['page', { url: 'http://nowhere.example/' }, 404, /nowhere\.example/],
    ['membership', { id: 3, url: CRUST }, 404, /not a member of community 3/],
    ['topic', { path: 'Nowhere' }, 404, /no topic Nowhere/],
    ['decide-member', {}, 405, /only to POST/],
    ['nothing', {}, 404, /There are: run, /],
  ])('%s with %j is %i', async (route, given, status, message) => {
    expect(await server.ask(route, given)).toMatchObject({
      status,
      json: { error: { message: expect.stringMatching(message) } },
    });
  });

  test('a wrong change is refused', async () => {
    for (const given of [[], null, { id: '1' }, { id: 1, verdict: 'maybe' }, { id: 1, name: 7 }])
      expect((await server.post('decide-community', given)).status, JSON.stringify(given)).toBe(400);
    const tooLong = { method: 'POST', headers: { 'Content-Length': 2 ** 21 } };
    expect((await server.send('/api/decide-community', tooLong)).status).toBe(413);
    expect(exported(server.run, 'communities')).toEqual(communities);
  });
});

describe('changes', () => {
  let server;
  beforeAll(async () => {
    server = await served(demoRun());
  });

  test('a topic is added, tried, steered, renamed and removed, and the directory follows', async () => {
    const { get, change, post, run } = server;
    await change('add-topic', { parent: 'Food', name: 'Bread' });
    expect((await post('add-topic', { parent: 'Food', name: 'Bread' })).status).toBe(400);
    expect((await post('decide-topic-page', { path: 'Bread', url: CRUST, verdict: 'in' })).status).toBe(404);
    const path = 'Food/Bread';
    const [first, second, third] = urls((await get('topic', { path, query: 'sourdough' })).authorities);
    expect((await get('taxonomy')).topics[0].topics, 'trying saves nothing').toEqual([{ name: 'Bread' }]);

    await change('edit-topic', { path, query: 'sourdough' });
    await change('mark-topic', { path, list: 'stopSites', item: new URL(first).host });
    await change('decide-topic-page', { path, url: second, verdict: 'out' });
    await change('decide-topic-page', { path, url: third, verdict: 'in' });
    await change('edit-topic', { path: 'Food', name: 'Cookery' });
    expect((await get('topic', { path: 'Cookery' })).classified, 'it keeps its category').toBeGreaterThan(0);
    const filled = await get('topic', { path: 'Cookery/Bread' });
    expect([urls(filled.pinned), urls(filled.rejected)]).toEqual([[third], [second]]);
    expect(filled.authorities.length).toBeGreaterThan(0);
    expect(urls(filled.authorities)).not.toContain(first);

    const out = join(folderWith(), 'site');
    webtrawlJson(['directory', run, '--out', out]);
    const [bread] = JSON.parse(readFileSync(join(out, 'directory.json'), 'utf8')).topics[0].topics;
    expect([urls(bread.pinned), urls(bread.authorities)]).toEqual([[third], urls(filled.authorities)]);

    const { topics } = await change('remove-topic', { path: 'Cookery' });
    expect(topics.map(({ name }) => name)).toEqual(['Outdoors', 'Science']);
  });

  test('changes sent at once are all kept, and outlive a new trawl and a new classification', async () => {
    const { get, change, post, ask, run } = server;
    const { hubs } = await get('community', { id: 3 });
    const dropped = urls(hubs.rows.slice(0, 5));
    const [{ url: doubtful }] = (await get('uncertain')).rows;
    await Promise.all([
      change('decide-community', { id: 3, name: 'Stars', verdict: 'in' }),
      change('decide-community', { id: 1, verdict: 'out' }),
      change('correct-category', { url: doubtful, category: 'Science' }),
      ...dropped.map((url) => change('decide-member', { id: 3, url, verdict: 'out' })),
    ]);
    expect(ids(await get('communities', { verdict: 'out' }))).toEqual([1]);
    expect(ids(await get('communities', { query: 'stars' }))).toEqual([3]);
    expect(urls((await get('uncertain')).rows)).not.toContain(doubtful);

    const seen = { 'Run-Version': (await ask('run')).headers['run-version'] };
    webtrawlJson(['run', DEMO, '--labels', DEMO_LABELS, '--fans', '4', '--out', run]);
    webtrawlJson(['classify', run, '--labels', DEMO_LABELS]);
    expect((await post('decide-community', { id: 2, verdict: 'out' }, seen)).status, 'its ids are stale').toBe(412);
    expect((await get('run')).stats.trawl.fans).toBe(4);

    const kept = exported(run, 'communities');
    expect(kept.map(({ name }) => name).sort()).toEqual([
      'Alpine Hiking',
      'Farmhouse Cheese',
      'Fossil Hunting',
      'Sea Kayaking',
      'Stars',
    ]);
    expect(urls(kept.find(({ name }) => name === 'Stars').hubs).filter((url) => dropped.includes(url))).toEqual([]);
    expect(exported(run, 'categories')).toContainEqual({ url: doubtful, category: 'Science', confidence: 1 });
  });
});

test('with two explorers on one run, every answered decision lasts', async () => {
  const run = demoRun();
  const servers = await Promise.all([served(run), served(run)]);
  const pages = urls(exported(run, 'pages')).slice(0, 60);
  const topics = pages.slice(0, 12).map((_, k) => `Topic ${k}`);
  await Promise.all([
    ...pages.map((url, k) => servers[k % 2].change('decide-member', { id: 1, url, verdict: 'out' })),
    ...topics.map((name, k) => servers[k % 2].change('add-topic', { name })),
  ]);
  const [{ members }] = JSON.parse(readFileSync(join(run, 'curation.json'), 'utf8')).communities;
  expect(urls(members).sort()).toEqual(pages.sort());
  expect((await servers[0].get('taxonomy')).topics.map(({ name }) => name)).toEqual(expect.arrayContaining(topics));

  expect((await servers[0].send(`/replay?url=${CRUST}`)).status, 'without --replay').toBe(404);
});

test('--replay leads to the capture at its date', async () => {
  const { get, send, run } = await served(demoRun(), '--replay', 'http://archive.example/demo');
  const { captureDate, replay } = await get('page', { url: CRUST });
  expect(replay).toBe(`http://archive.example/demo/${captureDate.replace(/\D/g, '').slice(0, 14)}/${CRUST}`);
  expect(await send(`/replay?url=${CRUST}`)).toMatchObject({ status: 302, headers: { location: replay } });
  expect(webtrawl(['serve', run, '--replay', 'archive.example']).status).toBe(2);
});

test('a small --memory, which leaves fewer threads, gives the same answers', async () => {
  const run = demoRun();
  const [small, large] = await Promise.all([served(run, '--memory', '200M'), served(run)]);
  for (const route of ['themes', 'theme-map', 'communities', 'degrees'])
    expect(await small.get(route), route).toEqual(await large.get(route));
  await small.kill('SIGTERM');
  expect(small.stderr).toBe('');
});

test('while searches wait for the text index, the rest is answered', async () => {
  const run = newRun();
  webtrawlJson(['load', DEMO, '--out', run]);
  const { get, ask, change } = await served(run);
  expect(await ask('communities')).toMatchObject({ status: 409, json: { error: { code: 'run' } } });
  webtrawlJson(['trawl', run]);
  webtrawlJson(['expand', run]);

  // As if this process were building the index: the searches wait until it lets go.
  const unlock = lockRun(run);
  writeActivity(run, { stage: 'index', step: 'reading', done: 0, total: 1 });
  let answered = 0;
  const searches = ['cheese', 'rye'].map((query) => get('search', { query }).finally(() => answered++));
  await change('decide-community', { id: 1, name: 'Meanwhile' });
  expect((await get('communities')).rows[0].name).toBe('Meanwhile');
  expect((await get('map')).nodes).toHaveLength(6);
  expect((await get('page', { url: CRUST })).url).toBe(CRUST);
  expect((await get('similar', { url: CRUST })).authorities.length).toBeGreaterThan(0);
  expect(answered).toBe(0);
  clearActivity(run);
  unlock();
  for (const { matched } of await Promise.all(searches)) expect(matched).toBeGreaterThan(0);
});
