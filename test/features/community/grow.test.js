import { expect, test } from 'vitest';
import {
  background,
  block,
  crowd,
  expandWeb,
  noise,
  pagesNamed,
  randomFrom,
  range,
  recovery,
  topic,
  urlsOf,
} from './support.js';

const inCrowd = (...topics) => [
  ...background,
  ...topics.flatMap(({ links, hubs, authorities }, k) => [
    ...links,
    ...noise(hubs, crowd, 3, randomFrom(10 + k)),
    ...noise(crowd.slice(k * 100, k * 100 + 2 * authorities.length), authorities, 1, randomFrom(20 + k)),
  ]),
];

test('a lone core is a community', async () => {
  const jazz = topic('jazz', 3, 3);
  const { rows } = await expandWeb(jazz.links);
  expect(rows).toMatchObject([{ id: 1, cores: [1], density: 1, linkCount: 9 }]);
  expect([urlsOf(rows[0].hubs), urlsOf(rows[0].authorities)]).toEqual([jazz.hubs, jazz.authorities]);
});

test.each([
  [2, 2],
  [1, 4],
  [4, 1],
])('so is a (%i,%i) core, if the trawl was asked for those', async (fans, centers) => {
  const [jazz, chess] = [topic('jazz', fans, centers), topic('chess', fans, centers)];
  const { rows } = await expandWeb([...jazz.links, ...chess.links], { fans, centers, minSites: 1 });
  expect([rows.length, recovery(rows, jazz), recovery(rows, chess)]).toEqual([2, 1, 1]);
});

test.each([
  [7, 7, 0.7],
  [30, 30, 0.4],
  [120, 40, 0.7],
])('a %i x %i community of density %d that is the whole snapshot is found whole', async (...shape) => {
  const lone = topic('lone', ...shape);
  const { rows } = await expandWeb(lone.links, { keepMirrors: true });
  expect([rows.length, recovery(rows, lone)]).toEqual([1, 1]);
});

test('two communities that are the whole snapshot stay two, despite links between them', async () => {
  const [left, right] = [topic('left', 30, 20, 0.5), topic('right', 25, 20, 0.5, randomFrom(7))];
  const between = [...noise(left.hubs, right.authorities, 1), ...noise(right.hubs, left.authorities, 1)];
  const { rows } = await expandWeb([...left.links, ...right.links, ...between]);
  expect([rows.length, recovery(rows, left), recovery(rows, right)]).toEqual([2, 1, 1]);
});

test('sparse, dense and large communities are each reported once', async () => {
  const topics = [topic('large', 90, 70, 0.85), topic('sparse', 30, 30, 0.35), topic('small', 8, 8, 0.8)];
  const { rows, summary } = await expandWeb(inCrowd(...topics));
  expect(rows).toHaveLength(3);
  for (const planted of topics) expect(recovery(rows, planted)).toBeGreaterThan(0.85);
  expect(summary.placedCores).toBe(summary.cores);
});

test('a denser neighbour does not capture a community', async () => {
  const [dense, sparse] = [topic('dense', 40, 40, 0.8), topic('sparse', 12, 12, 0.6, randomFrom(3))];
  const between = [
    ...noise(sparse.hubs, dense.authorities, 4),
    ...noise(dense.hubs.slice(0, 20), sparse.authorities, 2),
  ];
  const { rows } = await expandWeb([...inCrowd(dense, sparse), ...between]);
  expect(recovery(rows, dense)).toBeGreaterThan(0.9);
  expect(recovery(rows, sparse)).toBeGreaterThan(0.8);
});

test('a hub of two topics is in both, and does not join them', async () => {
  const [jazz, chess] = [topic('jazz', 30, 30, 0.7), topic('chess', 10, 10, 0.8)];
  const both = 'http://both.example/';
  const { rows } = await expandWeb([
    ...inCrowd(jazz, chess),
    ...block([both], [...jazz.authorities, ...chess.authorities]),
  ]);
  expect(rows.map(({ hubs }) => urlsOf(hubs).includes(both))).toEqual([true, true]);
  expect(Math.min(recovery(rows, jazz), recovery(rows, chess))).toBeGreaterThan(0.85);
});

test('a portal that everyone cites is in no community', async () => {
  const topics = ['jazz', 'chess', 'tea'].map((name) => topic(name, 10, 6, 0.9));
  const portal = 'http://portal.example/';
  const hubs = topics.flatMap((planted) => planted.hubs);
  for (const others of [[], [...background, ...block(crowd, [portal])]]) {
    const { rows } = await expandWeb([...topics.flatMap(({ links }) => links), ...block(hubs, [portal]), ...others]);
    expect(topics.map((planted) => recovery(rows, planted))).toEqual([1, 1, 1]);
  }
});

test('an authority over the in-degree cap comes back', async () => {
  const jazz = topic('jazz', 20, 10, 0.6);
  const star = 'http://star.example/';
  const { rows } = await expandWeb([...inCrowd(jazz), ...block([...jazz.hubs, ...crowd.slice(0, 40)], [star])], {
    maxIndegree: 50,
  });
  expect(rows[0].authorities[0].url).toBe(star);
});

test('many pages of one site are one vote', async () => {
  const jazz = topic('jazz', 6, 6);
  const shop = range(4, (k) => `http://shop.example/${k}`);
  const [advertised] = pagesNamed('advertised', 1);
  const { rows } = await expandWeb([...inCrowd(jazz), ...block(shop, [...jazz.authorities.slice(0, 3), advertised])]);
  expect(urlsOf(rows[0].hubs)).toEqual(expect.arrayContaining(shop));
  expect(urlsOf(rows[0].authorities)).toEqual(jazz.authorities);
});

test('the pages of one site can be the authorities', async () => {
  const department = ['http://uni.example/', 'http://uni.example/cs', 'http://uni.example/library'];
  const { rows } = await expandWeb([...background, ...block(pagesNamed('student', 6), department)], { minSites: 1 });
  expect(urlsOf(rows[0].authorities)).toEqual(department);
});

test('small communities stay apart when two hubs of each cite a neighbour', async () => {
  const topics = range(2000, (k) => topic(`t${k}-`, 6 + (k % 2), 6));
  const across = topics.flatMap(({ hubs }, k) =>
    range(2).flatMap((hub) => block([hubs[hub]], topics[k ^ 1].authorities.slice(hub, hub + 2))),
  );
  const { rows } = await expandWeb([...topics.flatMap(({ links }) => links), ...across]);
  expect([rows.length, recovery(rows, topics[0]), recovery(rows, topics[1])]).toEqual([2000, 1, 1]);
});

test('authorities that are well known for other reasons are found', async () => {
  const topics = range(4, (k) => topic(`t${k}-`, 10, 10, 0.9, randomFrom(30 + k)));
  const readers = pagesNamed('public', 3000);
  const fame = noise(
    topics.flatMap(({ authorities }) => authorities),
    readers,
    150,
  ).map(([to, from]) => [from, to]);
  const { rows } = await expandWeb([...inCrowd(...topics), ...noise(readers, readers, 4), ...fame]);
  expect(rows).toHaveLength(4);
  for (const planted of topics) expect(recovery(rows, planted)).toBeGreaterThan(0.85);
});

test('a large community with clear parts comes out as its parts', async () => {
  const parts = range(3, (k) => topic(`part${k}-`, 25, 20, 0.5, randomFrom(40 + k)));
  const all = (side) => parts.flatMap((part) => part[side]);
  const { rows } = await expandWeb([...inCrowd(...parts), ...block(all('hubs'), all('authorities'), 0.04)]);
  expect(rows).toHaveLength(3);
  for (const part of parts) expect(recovery(rows, part)).toBeGreaterThan(0.85);
});
