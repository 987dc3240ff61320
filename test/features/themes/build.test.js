import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Communities } from '../../../src/features/community/stored.js';
import { background, block, noise, pagesNamed, randomFrom, range, topic } from '../community/support.js';
import { bestFit, themesOf } from './support.js';

/** Subjects of three communities each, whose hubs also cite the subject's other authorities. */
function subjects(count, random = randomFrom(3)) {
  return range(count, (s) => {
    const topics = range(3, (t) => topic(`s${s}t${t}-`, 14, 9, 0.7, random));
    const [hubs, authorities] = ['hubs', 'authorities'].map((side) => topics.flatMap((one) => one[side]));
    const links = [...topics.flatMap((one) => one.links), ...noise(hubs, authorities, 1, random)];
    return { authorities, pages: [...hubs, ...authorities], links };
  });
}

/** The same, with pages too thinly linked to be members. */
function subjectsWithFringes(count, random = randomFrom(4)) {
  return subjects(count).map(({ pages, links }, s) => {
    const fringe = pagesNamed(`fringe${s}-`, 150);
    return { pages: [...pages, ...fringe], links: [...links, ...noise(fringe, [...pages, ...fringe], 2, random)] };
  });
}

const linksOf = (groups) => groups.flatMap(({ links }) => links);
const stored = ({ run }) => readFileSync(join(run.stageFolder('expand'), 'themes.bin'));

test('a run with no community has no themes', async () => {
  const { themes, summary } = await themesOf(background);
  expect(summary).toMatchObject({ communities: 0, themes: 0, levels: 0, themedPages: 0 });
  expect([themes.ofPage(0), themes.affiliationOf(0)]).toEqual([[], undefined]);
});

test('one community makes one theme', async () => {
  const { themes } = await themesOf(topic('jazz', 8, 8, 0.7).links);
  expect([themes.count, themes.theme(0)]).toMatchObject([1, { level: 1, parent: null, pages: 16, communities: 1 }]);
});

test('among random links, themes are made of the communities and the crowd stays out', async () => {
  const planted = subjects(4);
  const crowd = pagesNamed('crowd', 2500);
  const everyone = [...crowd, ...planted.flatMap(({ pages }) => pages)];
  const found = await themesOf([...linksOf(planted), ...noise(everyone, everyone, 4)]);
  for (const { pages } of planted) expect(bestFit(found, pages)).toBeGreaterThan(0.9);
  expect(found.summary.themedPages).toBeLessThan(320);
});

test.each([
  ['page by page', undefined],
  ['through clusters', 2000],
])('where all links are topical, nearly every page is placed: %s', async (_, mostLinks) => {
  const planted = subjectsWithFringes(4);
  const everyone = planted.flatMap(({ pages }) => pages);
  const found = await themesOf(
    [
      ...linksOf(planted),
      ...noise(
        everyone.filter((_, k) => k % 20 === 0),
        everyone,
        1,
      ),
    ],
    { mostLinks },
  );
  for (const { pages } of planted) expect(bestFit(found, pages)).toBeGreaterThan(0.9);
});

test('pages with only links inside their site follow it, when those links are too many to cluster', async () => {
  const planted = subjectsWithFringes(4);
  const inner = planted.map(({ pages }) => pages.flatMap((home) => range(3, (k) => [home, `${home}page${k}`])));
  const found = await themesOf([...linksOf(planted), ...inner.flat()], { mostLinks: 3200 });
  const leafOf = (url) => found.themes.ofPage(found.snapshot.find(url))[0].theme;
  expect(inner.flat().filter(([home, page]) => leafOf(page) !== leafOf(home))).toEqual([]);
});

test('text places pages that links do not', async () => {
  const random = randomFrom(5);
  const words = ['oboe violin cello sonata tempo chord', 'basalt granite magma quartz strata fossil'].map((list) =>
    list.split(' '),
  );
  const planted = subjects(2).map((subject, s) => ({ ...subject, unlinked: pagesNamed(`unlinked${s}-`, 20) }));
  const records = planted.flatMap(({ pages, unlinked }, s) =>
    [...pages, ...unlinked].map((url) => ({ url, text: range(8, () => words[s][Math.floor(6 * random())]).join(' ') })),
  );
  const found = await themesOf(linksOf(planted), { records });
  const topsOf = (urls) => new Set(urls.map((url) => found.themes.ofPage(found.snapshot.find(url)).at(-1).theme));
  for (const [s, { unlinked }] of planted.entries()) {
    const others = topsOf([...planted[1 - s].pages, ...planted[1 - s].unlinked]);
    expect([...topsOf(unlinked)].filter((theme) => others.has(theme))).toEqual([]);
  }
});

test('unrelated groups beyond the first nineteen go under Other', async () => {
  const { themes } = await themesOf(linksOf(range(30, (k) => topic(`t${k}-`, 8, 8, 0.7, randomFrom(k + 1)))));
  const top = themes.top.map((id) => themes.theme(id));
  expect(top.length).toBe(20);
  expect(top.filter(({ name }) => name === 'Other')).toMatchObject([{ communities: 11 }]);
});

test('every community is clustered, however many there are', async () => {
  const topics = range(60, (k) => topic(`t${k}-`, 7, 7, 0.8, randomFrom(k + 1)));
  const tree = topics.slice(1).map(({ hubs }, k) => [hubs[0], topics[k >> 1].authorities[0]]);
  const { themes, summary, snapshot } = await themesOf([...linksOf(topics), ...tree], { mostLinks: 320 });
  expect(summary.themedPages).toBe(snapshot.pages);
  expect(themes.top.map((id) => themes.theme(id).name)).not.toContain('Other');
  expect(Math.max(...themes.top.map((id) => themes.theme(id).communities))).toBeLessThan(30);
});

test('an affiliate has more than half of its links with one community', async () => {
  const [jazz, chess] = [topic('jazz', 12, 10, 0.7), topic('chess', 12, 10, 0.7)];
  const [loyal, cited, torn] = pagesNamed('outsider', 3);
  const { themes, snapshot, run, summary } = await themesOf([
    ...linksOf([jazz, chess]),
    ...block([loyal], [jazz.hubs[0], jazz.hubs[1], chess.hubs[0]]),
    [chess.authorities[0], cited],
    ...block([torn], [jazz.hubs[2], chess.hubs[2]]),
  ]);
  const communityOf = ({ hubs }) => run.view(Communities).ofPage(snapshot.find(hubs[0]))[0].community;
  expect([loyal, cited, torn, jazz.hubs[0]].map((url) => themes.affiliationOf(snapshot.find(url)))).toEqual([
    { community: communityOf(jazz), score: 0.667 },
    { community: communityOf(chess), score: 1 },
    undefined,
    undefined,
  ]);
  expect([...themes.affiliates(communityOf(jazz)).pages]).toEqual([snapshot.find(loyal)]);
  expect(summary.affiliates).toBe(2);
});

test('the result is the same whatever the threads, the partitions and the order of the links', async () => {
  const planted = subjectsWithFringes(4);
  const links = linksOf(planted);
  const records = planted.flatMap(({ pages }, s) =>
    pages.map((url, k) => ({ url, title: `subject${s} part${k % 7} item${k % 31}` })),
  );
  const plain = await themesOf(links, { records, mostLinks: 500 });
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '300');
  onTestFinished(() => vi.unstubAllEnvs());
  const other = await themesOf(links.toReversed(), { records, mostLinks: 500, threads: 2 });
  expect(stored(other).equals(stored(plain))).toBe(true);
});
