import { expect, test } from 'vitest';
import { distinctNames } from '../../../src/features/naming/name-book.js';
import { Namer } from '../../../src/features/naming/namer.js';
import { range } from '../community/support.js';

const OTHERS = range(200, (k) => ({
  url: `http://member${100 + k}.example/docs/index.html`,
  title: k % 5 === 0 ? 'Default Gallery Template' : `Welcome to the home page of person${k}, Acme University`,
}));

/** Names `authorities`, which one hub cites with these anchors. */
function nameOf(authorities, { anchors = [], hasText = true } = {}) {
  const pages = [...authorities.map((page, k) => ({ url: `http://member${k}.example/docs/`, ...page })), ...OTHERS];
  const hub = authorities.length;
  const bytesOf = (field) => (page) => Buffer.from(pages[page][field] ?? '');
  const namer = new Namer({
    pages: pages.length,
    content: hasText ? { title: bytesOf('title'), text: bytesOf('text') } : undefined,
    url: (page) => pages[page].url,
    urlBytes: bytesOf('url'),
    inRows: { degree: () => 1, row: () => Uint32Array.of(hub) },
    site: (page) => new URL(pages[page].url).host,
    siteNumber: (page) => pages.findIndex(({ url }) => new URL(url).host === new URL(pages[page].url).host),
    eachLink(_, visit) {
      for (const [target, anchor] of anchors.entries()) visit({ target, anchorBytes: () => Buffer.from(anchor) });
    },
  });
  return namer.name({ hubs: Uint32Array.of(hub), authorities: Uint32Array.from(range(hub)) });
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

test('a lone word gets an example, and no shared word gives the leading titles', () => {
  expect(nameOf(titled('Night Owl | comics', 'Weekly comics', 'Comics by Ann')).name).toBe('Comics (Night Owl)');
  expect(nameOf(titled('Night Owl - a diary', 'Default Gallery Template', 'Tin Roof')).name).toBe(
    'Night Owl, member1.example, Tin Roof',
  );
});

test('without text, the words of the URLs name it, or else its sites', () => {
  const urls = range(4, (k) => ({ url: `http://member${k}.example/docs/origami.html` }));
  expect(nameOf(urls, { hasText: false }).name).toBe('Origami (member0.example)');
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
