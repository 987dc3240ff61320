import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Snapshot } from '../../../src/features/load/index.js';
import { linkTable, loadFiles } from '../../support/runs.js';

async function loaded(links, options) {
  const { run } = await loadFiles({ 'links.tsv': linkTable(links) }, options);
  const snapshot = run.view(Snapshot);
  const { platforms } = run.summary('load');
  const names = Array.from({ length: snapshot.pages }, (_, page) => snapshot.site(page));
  // The stored numbers and the names that are worked out later must agree.
  expect(new Set(names.map((name, page) => `${name} ${snapshot.siteNumber(page)}`)).size).toBe(snapshot.sites);
  expect(new Set(names).size).toBe(snapshot.sites);
  const unlisted = platforms.filter(({ listed }) => !listed).map(({ pattern }) => pattern);
  return { snapshot, unlisted, site: (url) => snapshot.site(snapshot.page(url)) };
}

const PEOPLE = 'anna boris chloe dmitri elif farid greta hugo ines jonas kofi lena mateo noor otto priya'.split(' ');
const SUBJECTS = 'math physics chemistry biology history law music library economics geology english art'.split(' ');
/** Each links to a few pages elsewhere, which its neighbours partly share. */
const outward = (urls) => urls.flatMap((url, k) => [0, 1, 2].map((j) => [url, `http://other${k + j}.example/`]));

test('accounts on listed platforms are sites', async () => {
  const sites = {
    'https://ann.wordpress.com/2020/post': 'ann.wordpress.com',
    'https://wordpress.com/': 'wordpress.com',
    'https://github.com/Ann/notes': 'github.com/ann',
    'https://github.com/ann': 'github.com/ann',
    'https://github.com/bo/notes': 'github.com/bo',
    'https://social.example/@Ann/1': 'social.example/@ann',
    'https://social.example/about': 'social.example',
    'http://www.geocities.com/Paris/1234/cats.html': 'geocities.com/paris/1234',
    'http://www.geocities.com/Paris/Metro/1234/': 'geocities.com/paris/metro/1234',
    'http://geocities.com/ann/cats/': 'geocities.com/ann',
    'ftp://ftp.college.example/~ann/x': 'college.example/~ann',
    'bo.tumblr.com/post': 'bo.tumblr.com',
  };
  const links = outward(Object.keys(sites));
  const { site } = await loaded(links);
  expect(Object.keys(sites).map(site)).toEqual(Object.values(sites));
  expect((await loaded(links, { platforms: false })).site('https://github.com/bo/notes')).toBe('github.com');
  expect((await loaded(links, { sharedHost: ['github.com/*/*'] })).site('github.com/bo/notes')).toBe(
    'github.com/bo/notes',
  );
});

describe('a platform that is on no list', () => {
  test.each([
    ['*.diaries.example', (name) => `http://${name}.diaries.example/`],
    ['*.blog.portal.example', (name) => `http://${name}.blog.portal.example/`],
    ['forge.example/*', (name) => `http://forge.example/${name}/notes`],
    ['isp.example/users/*', (name) => `http://www.isp.example/users/${name}/links.html`],
  ])('is noticed: %s', async (pattern, urlOf) => {
    const { unlisted, site } = await loaded(
      outward([...PEOPLE.map(urlOf), ...['/~bo/', '/@cy/', '/about'].map((path) => new URL(path, urlOf('anna')).href)]),
    );
    expect(unlisted).toEqual([pattern]);
    expect(site(urlOf('anna'))).toBe(pattern.replace('*', 'anna'));
  });

  test.each([1, 3, 7])('is noticed as well when sites are found in ranges of %i pages', async (size) => {
    const links = outward(
      PEOPLE.flatMap((name) => [
        `http://${name}.diaries.example/`,
        `http://forge.example/${name}/notes`,
        `https://github.com/${name}`,
        `http://plain.example/${name}.html`,
      ]),
    );
    const sitesOf = ({ snapshot, unlisted }) => ({ unlisted, siteOf: [...snapshot.siteOf] });
    const whole = sitesOf(await loaded(links));
    expect(whole.unlisted.toSorted()).toEqual(['*.diaries.example', 'forge.example/*']);
    vi.stubEnv('WEBTRAWL_PARTITION_SIZE', String(size));
    onTestFinished(() => vi.unstubAllEnvs());
    expect(sitesOf(await loaded(links))).toEqual(whole);
  });

  const hosts = PEOPLE.map((name) => `http://${name}.firm.example/`);
  const articles = PEOPLE.map((name) => `http://wiki.example/${name}/biography`);
  const ring = (urls) => urls.flatMap((url, k) => [1, 2, 3, 4].map((j) => [url, urls[(k + j) % urls.length]]));
  const home = 'http://www.firm.example/';
  test.each([
    ['a university, by its ending', outward(PEOPLE.map((name) => `http://${name}.college.ac.uk/`))],
    ["a university, by its parts' names", outward(SUBJECTS.map((name) => `http://${name}.eth.example/`))],
    [
      'a firm that lists its parts',
      [
        ...outward(hosts),
        ...hosts.flatMap((host) => [
          [home, host],
          [host, home],
        ]),
      ],
    ],
    ['a farm with one template', hosts.flatMap((host) => outward([host]))],
    ['a wiki in folders', [...outward(articles), ...ring(articles)]],
    ['a wiki under one folder', outward(PEOPLE.map((name) => `http://wiki.example/wiki/${name}`))],
    ["a blog's posts", outward(PEOPLE.map((name) => `http://blog.example/${name}/`))],
  ])('is not %s', async (_, links) => {
    expect((await loaded(links)).unlisted).toEqual([]);
  });
});

test('schemeless names are the URLs that they stand for, and the URL is shown', async () => {
  const { snapshot } = await loaded([
    ['ann.example/links', 'WWW.Bücher.example'],
    ['Ann.example/links', 'http://xn--bcher-kva.example/'],
  ]);
  expect([snapshot.pages, snapshot.links, snapshot.url(1)]).toEqual([2, 1, 'http://xn--bcher-kva.example/']);
});

test('a URL finds its host in a graph of hosts, its domain in one of domains, and neither in one of pages', async () => {
  const found = async (links, url) => {
    const { snapshot } = await loaded(links);
    return snapshot.find(url) < 0 ? undefined : snapshot.url(snapshot.find(url));
  };
  const hosts = [
    ['www.bücher.example', 'shop.brie.example'],
    ['brie.example', 'www.brie.example'],
  ];
  expect(await found(hosts, 'https://xn--bcher-kva.example/a?b')).toBe('www.bücher.example');
  expect(await found(hosts, 'http://www.brie.example/a')).toBe('www.brie.example');
  expect(await found(hosts, 'http://news.brie.example/a')).toBeUndefined();
  expect(await found([['a.example', 'brie.example']], 'http://news.brie.example/a')).toBe('brie.example');
  expect(await found([['http://a.example/b', 'brie.example']], 'http://brie.example/a')).toBeUndefined();
});
