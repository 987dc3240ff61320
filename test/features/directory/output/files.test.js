import { parse } from 'csv-parse/sync';
import { DomUtils, parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { directoryFiles } from '../../../../src/features/directory/output/files.js';
import { BRIE, DIRECTORY, FORMULA, MARKUP, ODD } from './example.js';

const files = directoryFiles(DIRECTORY);
const elements = (file, name, options) => DomUtils.getElementsByTagName(name, parseDocument(files.get(file), options));

/** The pages that have a Web address, each once, as [topic, label, link]. */
const LINKED = [
  ['Cheese', 'gone.example', 'http://gone.example/'],
  ['Cheese', BRIE.title, BRIE.url],
  ['Cheese', 'host.example', 'http://host.example/'],
  ['<i>Odd', MARKUP, 'http://markup.example/'],
  ['Hiking', 'Hike', 'http://hike.example/'],
];

test('JSON is the directory itself', () => {
  expect(JSON.parse(files.get('directory.json'))).toEqual(DIRECTORY);
});

test('CSV has a row for each place in a list, and no formula', () => {
  const rows = parse(files.get('directory.csv'), { columns: true });
  expect(rows.map(({ topic, list, rank, url }) => [topic, list, Number(rank), url])).toEqual([
    ['Food/Cheese', 'pinned', 1, 'http://gone.example/'],
    ['Food/Cheese', 'authorities', 1, BRIE.url],
    ['Food/Cheese', 'hubs', 1, BRIE.url],
    ['Food/Cheese', 'hubs', 2, 'host.example'],
    ...ODD.map(({ url }, k) => ['<i>Odd', 'pages', k + 1, url]),
    ['Emerging topics/Hiking', 'authorities', 1, 'http://hike.example/'],
  ]);
  expect(rows[1]).toMatchObject({ title: BRIE.title, summary: BRIE.summary, score: '2' });
  expect(rows[5]).toMatchObject({ title: `'${FORMULA}`, summary: "'@SUM(A1)" });
});

test('bookmarks hold each page under its folder', () => {
  const folderOf = (link) => {
    const list = (node) => (node.name === 'dl' ? node : list(node.parent));
    const headings = DomUtils.getElementsByTagName('h3', list(list(link).parent));
    return DomUtils.textContent(headings.findLast(({ startIndex }) => startIndex < list(link).startIndex));
  };
  const links = elements('bookmarks.html', 'a', { withStartIndices: true });
  expect(links.map((link) => [folderOf(link), DomUtils.textContent(link), link.attribs.href])).toEqual(LINKED);
  expect(files.get('bookmarks.html')).toMatch(/^<!DOCTYPE NETSCAPE-Bookmark-file-1>/);
  expect(elements('bookmarks.html', 'img')).toEqual([]);
});

test('OPML holds each page under its topic, as a link only if it is on the Web', () => {
  const outlines = elements('directory.opml', 'outline', { xmlMode: true });
  const links = outlines.filter(({ attribs }) => attribs.type === 'link');
  expect(links.map(({ parent, attribs }) => [parent.attribs.text, attribs.text, attribs.url])).toEqual(LINKED);
  expect(outlines.find(({ attribs }) => attribs.text === FORMULA).attribs.url).toBeUndefined();
});

test('every topic has a file name of its own that any system takes', () => {
  const names = [...files.keys()].flatMap((name) => /^topics\/(.*)\.html$/.exec(name)?.[1] ?? []);
  expect(names.join(' ')).toBe(
    'food food-cheese i-odd topic con-2 c c-2 topic-2 emerging-topics emerging-topics-hiking',
  );
});
