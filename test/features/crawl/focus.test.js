import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { folderWith, jsonLines, webtrawlJson } from '../../support/runs.js';
import { html, serve } from '../../support/sites.js';
import { crawled } from './support.js';

const WORDS = { cheese: 'cheese curd rennet whey cheddar', cars: 'engine piston clutch gearbox chassis' };
const page = (k) => `http://h${k}.example/`;
/** Neither URLs nor anchors tell the topic: page k links to 2k and 2k + 1, and all below page 3 are on cheese. */
const topicOf = (k) => (k.toString(2).startsWith('11') ? 'cheese' : 'cars');
const numbers = Array.from({ length: 127 }, (_, k) => k + 1);
const tree = () =>
  Object.fromEntries(numbers.map((k) => [page(k), html(WORDS[topicOf(k)], page(2 * k), page(2 * k + 1))]));

async function crawledTree(seeds, options) {
  const proxy = await serve(tree());
  const summary = await crawled(seeds, { proxy: proxy.origin, connections: 1, maxPages: 31, ...options });
  const onCheese = numbers.filter((k) => topicOf(k) === 'cheese' && proxy.asked().includes(page(k)));
  return { ...summary, onCheese: onCheese.length };
}

let model;
beforeAll(() => {
  const folder = folderWith({
    'pages.jsonl': jsonLines(numbers.map((k) => ({ url: `p${k}`, text: WORDS[topicOf(k)] }))),
    'labels.jsonl': jsonLines(numbers.map((k) => ({ url: `p${k}`, category: `Things/${topicOf(k)}` }))),
  });
  model = join(folder, 'model');
  webtrawlJson(['load', 'pages.jsonl', '--out', 'run'], { cwd: folder });
  webtrawlJson(['classify', 'run', '--labels', 'labels.jsonl', '--text-only', '--save-model', model], { cwd: folder });
});

test('breadth-first takes whole levels, and still counts what is on the topic', async () => {
  const summary = await crawledTree(page(1), { strategy: 'breadth-first', topic: 'cheese' });
  expect(summary).toMatchObject({ onCheese: 15, relevant: 15 });
});

test.each([
  ['words', () => [page(1), { topic: 'cheese whey' }]],
  ['a model', () => [page(1), { model, category: ['things/CHEESE'] }]],
  ['labelled seeds', () => [[2, 3].map((k) => ({ url: page(k), category: topicOf(k) })), { category: ['cheese'] }]],
])('a crawl by %s keeps to the topic once it has found it', async (_, given) => {
  const { onCheese, relevant } = await crawledTree(...given());
  expect(onCheese).toBeGreaterThanOrEqual(29);
  expect(relevant).toBe(onCheese);
});

test('with nothing but seeds, it looks for pages like them', async () => {
  const proxy = await serve({ ...tree(), [page(0)]: html(WORDS.cheese, page(2), page(3)) });
  const { entries, relevant } = await crawled(page(0), { proxy: proxy.origin, connections: 1, maxPages: 31 });
  expect(entries.filter(({ relevance }) => relevance < 0.5).map(({ url }) => url)).toEqual([page(2)]);
  expect(relevant).toBe(30);
});

test("a link's own words move it up", async () => {
  const site = await serve({ '/': `${html('home', '/a', '/cheese')}<a href="/b">Cheese</a><a href="/c">Cars</a>` });
  await crawled(site.origin, { topic: 'cheese' });
  expect(site.asked()).toEqual(['/', '/cheese', '/b', '/a', '/c']);
});

test('the links of a page that has proved a good hub go before those of one that has not', async () => {
  const range = (from) => Array.from({ length: 20 }, (_, k) => page(from + k));
  const [good, poor] = [range(100), range(200)];
  const proxy = await serve({
    [page(1)]: html('list', ...poor, page(3)),
    [page(2)]: html('list', ...good, page(4)),
    ...Object.fromEntries([...good.map((url) => [url, html('cheese')]), ...poor.map((url) => [url, html('cars')])]),
  });
  await crawled([page(1), page(2), ...good, ...poor], { proxy: proxy.origin, connections: 1, topic: 'cheese' });
  expect(proxy.asked().slice(-2)).toEqual([page(4), page(3)]);
});

test('it learns that the links of a wanted page lead nowhere, and goes back to the list', async () => {
  const items = numbers.map((k) => `/item/${k}`);
  const notes = (item) => ['notes', 'comments', 'print'].map((kind) => `${item}/${kind}`);
  const site = await serve({
    '/': html('list', ...items),
    ...Object.fromEntries(items.map((item) => [item, html('cheese', ...notes(item))])),
    ...Object.fromEntries(items.flatMap(notes).map((note) => [note, html('nothing')])),
  });
  // A crawl that trusted those links would have a quarter of its pages on the topic.
  expect((await crawled(site.origin, { topic: 'cheese', maxPages: 100 })).relevant).toBeGreaterThan(80);
});

test.each([
  [() => ({ model }), 'Give --category with one of: Things, Things/cars, Things/cheese'],
  [() => ({ model, category: ['wine'] }), 'wine is no category'],
  [() => ({ model, topic: 'cheese' }), '--topic and --model each say what is wanted'],
  [() => ({ category: ['cheese'] }), '--category needs a --model'],
  [() => ({ topic: '-cars' }), 'has no word to look for'],
])('a focus that is unclear is an error before any request (%#)', async (options, message) => {
  const site = await serve({});
  await expect(crawled(site.origin, options())).rejects.toThrow(message);
  expect(site.requests).toEqual([]);
});
