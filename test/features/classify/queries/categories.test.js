import { describe, expect, test } from 'vitest';
import {
  categoryOfPages,
  categoryRows,
  correctCategory,
  leastCertain,
  listCategories,
  pagesOfCategory,
} from '../../../../src/features/classify/queries/categories.js';
import { explainCategory } from '../../../../src/features/classify/queries/explain-category.js';
import { readCuration } from '../../../../src/features/curation/stored.js';
import { Snapshot } from '../../../../src/features/load/snapshot.js';
import { StoredRun } from '../../../../src/store/run.js';
import { classifyPlanted, loadPlanted, plant } from '../support.js';

const pages = plant({ categories: ['Bugs/Ant', 'Bugs/Bee', 'Fish'], pages: 120, signal: 0.4 });
const classified = async (options) => (await classifyPlanted(pages, 60, options)).run;
const numbers = (run, ...places) => Uint32Array.from(places, (k) => run.view(Snapshot).page(pages[k].url));
const outline = (nodes) =>
  nodes.flatMap((node) => [`${node.category} ${node.pages}/${node.total}`, ...outline(node.children)]);

test('the tree has the counts, and each category its pages', async () => {
  const run = await classified();
  expect(outline(listCategories(run))).toEqual(['Bugs 0/80', 'Bugs/Ant 40/40', 'Bugs/Bee 40/40', 'Fish 40/40']);
  expect(pagesOfCategory(run, 'Bugs').pages).toHaveLength(0);
  const below = pagesOfCategory(run, 'bugs', { below: true });
  expect([below.pages.length, below.confidence.filter((confidence) => confidence === 1).length]).toEqual([80, 40]);
  expect(() => pagesOfCategory(run, 'Birds')).toThrow(/has no category Birds.*Bugs, Fish/);
});

test('a group gets the deepest category that holds most of it', async () => {
  const run = await classified();
  expect(categoryOfPages(run, numbers(run, 0, 3, 6, 1))).toEqual({ category: 'Bugs/Ant', share: 0.75 });
  expect(categoryOfPages(run, numbers(run, 0, 3, 1, 2))).toEqual({ category: 'Bugs', share: 0.75 });
  expect(categoryOfPages(run, numbers(run, 0, 2))).toEqual({ category: 'Bugs', share: 0.5 });
  expect(categoryOfPages(run, numbers(run))).toBeUndefined();
  expect(categoryOfPages(new StoredRun(await loadPlanted(pages)), Uint32Array.of(0))).toBeUndefined();
});

test('the least certain come first, a page of them at a time, without the labelled ones', async () => {
  const run = await classified({ textOnly: true });
  const guesses = [...categoryRows(run)]
    .filter(({ confidence }) => confidence < 1)
    .sort((a, b) => a.confidence - b.confidence);
  expect(leastCertain(run, { offset: 2, limit: 5 })).toEqual({
    total: 60,
    pages: guesses.slice(2, 7).map((row) => ({ ...row, title: '' })),
  });
});

test('a correction overrules every query at once, in any reader, until it is taken back', async () => {
  const run = await classified();
  const reader = new StoredRun(run.folder);
  const { url } = pages[62];
  const before = [...categoryRows(reader)];
  correctCategory(run, url, 'Fish');
  const corrected = { url, category: 'Bugs/Moth', confidence: 1 };
  expect(correctCategory(run, url.replace('http:', 'https:'), ' bugs / Moth ')).toEqual(corrected);
  expect(readCuration(run.folder).categories).toEqual([{ url, category: 'Bugs/Moth' }]);
  expect([...categoryRows(reader)]).toContainEqual(corrected);
  expect(outline(listCategories(reader))).toEqual([
    'Bugs 0/81',
    'Bugs/Ant 40/40',
    'Bugs/Bee 40/40',
    'Bugs/Moth 1/1',
    'Fish 39/39',
  ]);
  expect(pagesOfCategory(reader, 'Bugs/Moth').pages).toEqual(numbers(run, 62));
  expect(categoryOfPages(reader, numbers(run, 62)).category).toBe('Bugs/Moth');
  expect([leastCertain(reader).total, explainCategory(reader, url).decidedBy]).toEqual([59, 'curator']);
  correctCategory(run, url, undefined);
  expect([...categoryRows(reader)]).toEqual(before);
  expect(() => correctCategory(run, url, ' / ')).toThrow(/needs a name/);
  expect(() => correctCategory(run, 'http://absent.org/', 'Fish')).toThrow(/is not a page/);
});

describe.each(['stacked', 'hyperclass'])('an explanation by the %s method', (method) => {
  test("names the topic's words, and neighbours of its kind", async () => {
    const run = await classified({ method });
    const { category, decidedBy, words, neighbours } = explainCategory(run, pages[62].url);
    expect([category, decidedBy]).toEqual(['Fish', 'model']);
    expect(words[0]).toMatchObject({ word: expect.stringMatching(/^topic2/), part: 'text' });
    expect(pages[62].text).toContain(words[0].word);
    expect(neighbours[0]).toMatchObject({ category: 'Fish', relation: expect.stringMatching(/^(in|out)$/) });
    expect(neighbours[0].weight).toBeGreaterThan(0);
    expect(explainCategory(run, pages[0].url)).toMatchObject({ decidedBy: 'label', category: 'Bugs/Ant', words: [] });
  });
});

test('an explanation reads the same anchors as the stage, of a page with very many', async () => {
  const anchors = (k) =>
    [0, 1, 2, 100].map((to) => ({ url: pages[to].url, anchor: `name${to % 3} said${(k * (to + 1)) % 50}` }));
  const { run } = await classifyPlanted(
    pages.map((page, k) => ({ ...page, text: undefined, links: anchors(k) })),
    3,
    { textOnly: true },
  );
  const { candidates, byWords, words } = explainCategory(run, pages[100].url);
  expect(byWords).toEqual(candidates);
  expect(words).toContainEqual(expect.objectContaining({ word: 'name1', part: 'anchor' }));
});
