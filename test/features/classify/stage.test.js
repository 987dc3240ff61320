import { appendFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { memoryBudget, setMemoryBudget } from '../../../src/core/memory-budget.js';
import { categoryRows, correctCategory } from '../../../src/features/classify/queries/categories.js';
import { upTo } from '../../../src/features/classify/sparse.js';
import { StoredRun } from '../../../src/store/run.js';
import { classifyPlanted, classifyRun, labelFile, loadPlanted, plant } from './support.js';

describe.each(['stacked', 'hyperclass'])('the %s method', (method) => {
  test.each([
    ['like links to like', (c) => c],
    ['each category links to another', (c) => c + 1],
  ])('gains from links where %s', async (_, linksTo) => {
    const { test: tested, validation } = (await classifyPlanted(plant({ linksTo }), 150, { method })).summary;
    expect(tested.text.accuracy).toBeLessThan(0.85);
    expect(tested.linked.accuracy).toBeGreaterThan(0.95);
    expect(validation.linked.accuracy).toBeGreaterThan(0.9);
  });

  test('files pages without text by their links', async () => {
    const pages = plant({}).map((page, k) => (k < 150 ? page : { ...page, text: undefined }));
    const { summary } = await classifyPlanted(pages, 150, { method });
    expect(summary.withoutText).toBe(150);
    expect(summary.test.linked.accuracy).toBeGreaterThan(0.95);
  });
});

test('labels that mean nothing are not predicted in cross-validation, and no guess is sure', async () => {
  const pages = plant({ categories: ['one'], pages: 400 }).map((page, k) => ({ ...page, category: `c${k % 4}` }));
  const { validation, test: tested } = (await classifyPlanted(pages, 200)).summary;
  expect(validation.text.accuracy).toBeLessThan(0.36);
  expect(validation.linked.accuracy).toBeLessThan(0.36);
  expect(tested.sure.pages).toBe(0);
});

test('--text-only gives the figures that stand beside the linked ones', async () => {
  const [linked, alone] = await Promise.all(
    [false, true].map((textOnly) => classifyPlanted(plant({}), 150, { textOnly })),
  );
  expect(alone.summary.test.text).toEqual(linked.summary.test.text);
  expect(alone.summary.validation.text).toEqual(linked.summary.validation.text);
  expect([alone.summary.test.linked, alone.summary.relaxation]).toEqual([undefined, undefined]);
});

test('a page that was not fetched is scored by the words that link to it', async () => {
  const truth = plant({ pages: 60 });
  const list = {
    url: 'http://list.org/',
    links: truth.map(({ url, category }) => ({ url, anchor: `about the ${category}` })),
  };
  const options = { labels: labelFile(truth.slice(0, 30)), test: labelFile(truth.slice(30)), textOnly: true };
  expect((await classifyRun(await loadPlanted([list]), options)).summary.test.text.accuracy).toBe(1);
});

test('a page with nothing to go by gets no category', async () => {
  const pages = [...plant({ pages: 30 }), { url: 'alone', text: 'unheard of', category: 'ant' }];
  const { summary, run } = await classifyPlanted(pages, 15);
  expect(summary).toMatchObject({ classified: 30, noEvidence: 1 });
  expect([...categoryRows(run)].map(({ url }) => url)).not.toContain('alone');
});

test('one label for each category is enough', async () => {
  const { summary } = await classifyPlanted(plant({ signal: 0.4 }), 3);
  expect(summary.validation).toBeUndefined();
  expect(summary.test.linked.accuracy).toBeGreaterThan(0.95);
});

test('a category with one label among many is still given', async () => {
  const pages = plant({ signal: 0.9 });
  const labels = labelFile(pages.slice(0, 30).filter(({ category }, k) => category !== 'cod' || k === 2));
  const { run } = await classifyRun(await loadPlanted(pages), { labels });
  expect([...categoryRows(run)].filter(({ category }) => category === 'cod').length).toBeGreaterThan(80);
});

test('hundreds of categories are told apart, and shown by their branches', async () => {
  const categories = upTo(200).map((c) => `branch${c % 10}/leaf${c}`);
  const { summary } = await classifyPlanted(plant({ categories, pages: 800, signal: 0.7 }), 600, { folds: 2 });
  expect(summary.categories).toBe(200);
  expect(summary.test.linked.accuracy).toBeGreaterThan(0.95);
  expect(summary.test.categories).toHaveLength(10);
});

describe('a tree whose leaves cannot be told apart', () => {
  const pages = plant({ signal: 0.6 }).map((page, k) => ({ ...page, category: `${page.category}/${'wxyz'[k % 4]}` }));
  const guesses = async (options) =>
    [...categoryRows((await classifyPlanted(pages, 200, options)).run)].filter(({ confidence }) => confidence < 1);

  test('stops at the parent', async () => {
    const truth = new Map(pages.map(({ url, category }) => [url, category.split('/')[0]]));
    expect((await guesses({})).filter(({ url, category }) => category === truth.get(url)).length).toBeGreaterThan(90);
  });

  test('goes to the leaves under --min-confidence 0', async () => {
    expect((await guesses({ minConfidence: 0 })).filter(({ category }) => category.includes('/'))).toHaveLength(100);
  });

  test('is cut by --category-depth', async () => {
    const { summary } = await classifyPlanted(pages, 200, { categoryDepth: 1 });
    expect([summary.categories, summary.test.linked.accuracy]).toEqual([3, 1]);
  });
});

test('a page gets several categories where the labels give several', async () => {
  const pages = plant({ signal: 0.6 });
  const learned = pages
    .slice(0, 150)
    .flatMap((page) => (page.category === 'cod' ? ['ant', 'bee'].map((category) => ({ ...page, category })) : [page]));
  const { run } = await classifyRun(await loadPlanted(pages), { labels: labelFile(learned) });
  const both = [...categoryRows(run)].filter(
    ({ category, also = [] }) => [category, ...also].sort().join() === 'ant,bee',
  );
  const cods = new Set(pages.filter(({ category }) => category === 'cod').map(({ url }) => url));
  expect(both.filter(({ url }) => !cods.has(url))).toEqual([]);
  expect(both.length).toBeGreaterThan(95);
});

test('--min-confidence leaves out the unsure, and counts them', async () => {
  const { summary, run } = await classifyPlanted(plant({}), 150, { textOnly: true, minConfidence: 0.8 });
  const rows = [...categoryRows(run)];
  expect(summary.unsure).toBeGreaterThan(20);
  expect(rows).toHaveLength(300 - summary.unsure);
  expect(Math.min(...rows.map(({ confidence }) => confidence))).toBeGreaterThanOrEqual(0.8);
  expect(summary.test.filed.accuracy).toBeGreaterThan(0.85);
});

test('labels are matched by the rules of the run, and the rest are counted', async () => {
  const pages = plant({ pages: 30 });
  const respelt = pages
    .slice(0, 9)
    .map((page) => ({ ...page, url: `${page.url.replace('http://', 'https://www.')}index.html` }));
  const labels = labelFile([...respelt, pages[0], { url: 'http://absent.org/', category: 'eel' }]);
  const { summary } = await classifyRun(await loadPlanted(pages), { labels, test: labelFile(pages.slice(5)) });
  expect(summary.labels).toEqual({
    read: 11,
    pages: 9,
    unmatched: 1,
    unmatchedExamples: ['http://absent.org/'],
    skipped: 0,
  });
  expect(summary).toMatchObject({ categories: 3, test: { pages: 21, alsoLearned: 4 } });
});

test('what cannot be learned from is refused, with the cause', async () => {
  const pages = plant({ pages: 9 });
  const folder = await loadPlanted(pages);
  const labels = labelFile(pages);
  const refusals = [
    [{}, /nothing to learn from/],
    [{ labels: labelFile([pages[0], pages[3]]) }, /is in one category, ant/],
    [
      { labels: labelFile([{ url: 'http://absent.org/', category: 'ant' }]) },
      /no label in .* the first is for http:\/\/absent.org\//,
    ],
    [{ labels, model: labels }, /--labels is for learning/],
    [{ model: labels }, /is not a model/],
    [{ labels: `${labels}.gone` }, /no such file/],
  ];
  for (const [options, message] of refusals) await expect(classifyRun(folder, options)).rejects.toThrow(message);
});

test('the result stands until the labels, the test or the corrections change', async () => {
  const pages = plant({ pages: 30 });
  const folder = await loadPlanted(pages);
  const options = { labels: labelFile(pages.slice(0, 9)), test: labelFile(pages.slice(20)) };
  await classifyRun(folder, options);
  const changes = [
    () => appendFileSync(options.labels, `${pages[9].url}\tant\n`),
    () => appendFileSync(options.test, `${pages[19].url}\tbee\n`),
    () => correctCategory(new StoredRun(folder), pages[0].url, 'eel'),
  ];
  for (const change of changes) {
    expect((await classifyRun(folder, options)).reused).toBe(true);
    change();
    expect((await classifyRun(folder, options)).reused).toBe(false);
  }
  expect((await classifyRun(folder, options)).summary).toMatchObject({
    categories: 4,
    corrections: 1,
    labels: { pages: 10 },
  });
});

test('the result is the same on any number of threads', async () => {
  const pages = plant({ pages: 4500 });
  const folder = await loadPlanted(pages);
  const options = { labels: labelFile(pages.slice(0, 90)), folds: 2 };
  const rowsOn = async (threads) => [
    ...categoryRows((await classifyRun(folder, options, { threads, force: true })).run),
  ];
  expect(await rowsOn(2)).toEqual(await rowsOn(1));
});

test('tiny partitions and a tiny memory budget change no result', async () => {
  const pages = plant({ pages: 90 }).map((page) => ({
    ...page,
    links: page.links.map((url) => ({ url, anchor: page.text })),
  }));
  const rows = async () => [...categoryRows((await classifyPlanted(pages, 45)).run)];
  const unbounded = await rows();
  const before = memoryBudget();
  onTestFinished(() => {
    setMemoryBudget(before);
    vi.unstubAllEnvs();
  });
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '50');
  setMemoryBudget({ bytes: 50_000, threads: 1 });
  expect(await rows()).toEqual(unbounded);
});
