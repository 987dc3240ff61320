import { expect, test } from 'vitest';
import { distinctNames } from '../../../src/features/naming/name-book.js';
import { Namer } from '../../../src/features/naming/namer.js';
import { finishTreeNames } from '../../../src/features/naming/tree-names.js';
import { range } from '../community/support.js';

const OTHERS = range(200, (k) => ({
  url: `http://member${100 + k}.example/docs/index.html`,
  title: k % 5 === 0 ? 'Default Gallery Template' : `Welcome to the home page of person${k}, Acme University`,
}));

/** A namer for these pages and OTHERS. A page's `links` are pairs of a target and an anchor. */
function namerOf(given, { hasText = true } = {}) {
  const pages = [...given.map((page, k) => ({ url: `http://member${k}.example/docs/`, ...page })), ...OTHERS];
  const bytesOf = (field) => (page) => Buffer.from(pages[page][field] ?? '');
  const hosts = pages.map(({ url }) => new URL(url).host);
  const linksOf = (page) => pages[page].links ?? [];
  const citers = (page) => Uint32Array.from(range(given.length).filter((k) => linksOf(k).some(([to]) => to === page)));
  return new Namer({
    pages: pages.length,
    content: hasText ? { title: bytesOf('title'), text: bytesOf('text') } : undefined,
    inRows: { row: citers, degree: (page) => pages[page].inDegree ?? citers(page).length },
    outRows: { degree: (page) => linksOf(page).length },
    url: (page) => pages[page].url,
    urlBytes: bytesOf('url'),
    site: (page) => hosts[page],
    siteNumber: (page) => hosts.indexOf(hosts[page]),
    eachLink(page, visit) {
      for (const [target, anchor] of linksOf(page)) visit({ target, anchorBytes: () => Buffer.from(anchor) });
    },
  });
}

const span = (from, count) => Uint32Array.from(range(count, (k) => from + k));

/** Names `authorities` and `hubs`; by default one hub, which cites them with these anchors. */
function nameOf(authorities, { anchors = [], hubs = [{ links: [...anchors.entries()] }], scores, hasText } = {}) {
  return namerOf([...authorities, ...hubs], { hasText }).name({
    hubs: span(authorities.length, hubs.length),
    authorities: span(0, authorities.length),
    authorityScores: scores,
  });
}

const titled = (...titles) => titles.map((title) => ({ title }));

test('a name is the shared phrase, less boilerplate and what the whole snapshot says', () => {
  const titles = ['Ann', 'Bo', 'Cy', 'Di', 'Ed'].map((name) => `${name}: Vintage Cars Home Page - Acme University`);
  expect(nameOf(titled(...titles))).toMatchObject({ name: 'Vintage Cars', terms: ['Vintage Cars'] });
});

test('anchors name pages that were not captured, but "click here" does not', () => {
  const anchors = ['bonsai trees', 'click here', 'more bonsai trees', 'click here', 'Bonsai trees!', 'click here'];
  expect(
    nameOf(
      range(6, () => ({})),
      { anchors },
    ).name,
  ).toBe('Bonsai trees');
});

test.each([
  [['Русская поэзия сегодня', 'Русская поэзия: архив', 'Новая русская поэзия'], 'Русская поэзия'],
  [['小明的围棋教室', '北京围棋教室', '围棋教室欢迎你'], '围棋教室'],
  [['私の家庭菜園', '家庭菜園の日記', '楽しい家庭菜園'], '家庭菜園'],
  [['Fromages de chèvre du Jura', 'Nos fromages de chèvre', 'Fromages de chèvre bio'], 'Fromages de chèvre'],
])('any script is named as written: %s', (titles, name) => {
  expect(nameOf(titled(...titles)).name).toBe(name);
});

test('one site cannot name a group by repeating itself', () => {
  const shop = range(6, (k) => ({ url: `http://shop.example/${k}`, title: 'Cheap Pills' }));
  expect(nameOf([...titled('Sea Kayaks', 'Sea kayaks for hire', 'Old sea kayaks'), ...shop]).name).toBe('Sea Kayaks');
});

test('the pages of a group that lies on one site speak for themselves', () => {
  const articles = ['Iron', 'Gold', 'Neon', 'Zinc'].map((title, k) => ({
    url: `http://wiki.example/${title}`,
    title,
    text: `${title} is a chemical element. Its number is ${k}.`,
  }));
  const hubs = [{ url: 'http://wiki.example/Table', title: 'Table', text: 'It has all the chemical elements.' }];
  expect(nameOf(articles, { hubs }).name).toMatch(/^Chemical elements?$/);
});

test('hubs name a group whose authorities share no word', () => {
  const hubs = titled('Hot rod links', 'My hot rods', 'Hot Rods of Ohio');
  expect(nameOf(titled('Coker', 'Eastwood', 'Hemmings'), { hubs }).name).toMatch(/^Hot rods$/i);
});

test("what one of several hubs writes beside each link is that hub's own", () => {
  const owners = ['Ann', 'Ben', 'Cyd', 'Dee'];
  const hubs = [(owner) => `${owner} timeout`, (owner) => owner].map((anchor) => ({
    links: [...owners.map(anchor).entries()],
  }));
  expect(nameOf(titled(...owners), { hubs }).name).toBe('Ann, Ben, Cyd');
});

test('of authorities that tie, the best known are the examples', () => {
  const tied = ['alpha', 'beta', 'gamma', 'zeta'].map((name, k) => ({ url: `http://${name}.example/`, inDegree: k }));
  const { name } = nameOf(tied, { scores: [0.5, 0.5, 0.5, 0.5], hasText: false });
  expect(name).toBe('zeta.example, gamma.example, beta.example');
});

test('hosts that share only an ending are named by it', () => {
  const hosts = ['ox', 'cam', 'ed', 'ucl', 'kcl'].map((name) => ({ url: `http://www.${name}.ac.uk/` }));
  expect(nameOf(hosts, { hasText: false }).name).toBe('Mostly .ac.uk (www.ox.ac.uk, www.cam.ac.uk)');
});

test('siblings are named by what sets them apart, and not by their parent', () => {
  const kinds = ['goat', 'blue', 'blue'];
  const pages = kinds.flatMap((kind) =>
    ['Ann', 'Bo', 'Cy', 'Di'].map((owner) => ({ title: `${owner}: cheese, ${kind}` })),
  );
  const groups = kinds.map((_, k) => ({ pages: span(4 * k, 4), size: 4 }));
  const names = namerOf(pages)
    .nameSiblings(groups, ['Cheeses'])
    .map(({ name }) => name);
  expect(names).toEqual(['Goat', 'Blue', expect.stringMatching(/^Blue, /)]);
});

test.each([
  ['Home Page', 'Ann on bees'],
  ['Empty title field', 'Ann on bees'],
  ['Default Gallery Template', 'Ann on bees'],
  ['', 'Ann on bees'],
  ['The Who', 'The Who'],
  ['&nbsp;Bees &amp; wasps', 'Bees & wasps'],
  ['  Bee\n keeping ', 'Bee keeping'],
  ['bees '.repeat(200_000), `${'bees '.repeat(60).trim()}…`],
])('a display title %#', (title, shown) => {
  const citers = ['click here', 'Ann', 'Ann on bees', 'Ann on bees'].map((anchor) => ({ links: [[0, anchor]] }));
  expect(namerOf([{ title }, ...citers]).titles.display(0)).toBe(shown);
});

test('a lone word that under half of the group uses gets an example, and no shared word gives the leading titles', () => {
  const some = titled('Night Owl | comics', 'Weekly comics', 'Comics by Ann', 'Tin Roof', 'Pale Moon');
  expect(nameOf(some).name).toBe('Comics (Night Owl)');
  expect(nameOf(titled('Night Owl | comics', 'Weekly comics', 'Comics by Ann')).name).toBe('Comics');
  expect(nameOf(titled('Night Owl - a diary', 'Default Gallery Template', 'Tin Roof')).name).toBe(
    'Night Owl, member1.example, Tin Roof',
  );
});

test('without text, the words of the URLs name it, or else its sites', () => {
  const urls = range(4, (k) => ({ url: `http://member${k}.example/docs/origami.html` }));
  expect(nameOf(urls, { hasText: false }).name).toBe('Origami');
  expect(
    nameOf(
      range(4, () => ({})),
      { hasText: false },
    ),
  ).toMatchObject({ name: 'member0.example, member1.example', terms: [] });
});

test('equal names are told apart', () => {
  const naming = { name: 'Tea, China', terms: ['tea', 'China', 'oolong'], sites: ['leaf.example'] };
  expect(distinctNames([naming, { ...naming, name: 'china, tea' }, naming, naming, naming])).toEqual([
    'Tea, China',
    'china, tea, Oolong',
    'Tea, China, leaf.example',
    'Tea, China (4)',
    'Tea, China (5)',
  ]);
});

test('a broad group with no phrase of its own is named after its parts, and no child repeats its parent', () => {
  const named = (name, support, terms = []) => ({ name, terms, support });
  // 0 has an only child, 2, whose children are 5 to 7; 1 has 3 and 4.
  const names = [
    named('Used, Person', 0.05),
    named('Cheese', 0.5),
    named('Used, Person', 0.05),
    named('Cheese', 0.6, ['cheese', 'goat']),
    named('Wine', 0.6),
    named('Television, American', 0.3),
    named('ann.example, bo.example', 0),
    named('Music (Mozart)', 0.2),
  ];
  finishTreeNames(names, {
    firstChild: Uint32Array.of(2, 3, 5, 8, 8, 8, 8, 8, 8),
    size: Uint32Array.of(100, 50, 100, 30, 20, 50, 30, 20),
  });
  expect(names.slice(0, 4).map(({ name }) => name)).toEqual([
    'Television, Music',
    'Cheese',
    'Television, Music',
    'Cheese, Goat',
  ]);
});
