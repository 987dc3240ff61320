// The load with tiny partitions and budgets, and when it is killed.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { setMemoryBudget } from '../../../src/core/memory-budget.js';
import { loadSnapshot } from '../../../src/features/load/load.js';
import { checkStatedSizes } from '../../../src/features/load/size-check.js';
import { Snapshot } from '../../../src/features/load/snapshot.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { folderWith, jsonLines, linkTable, loadFiles } from '../../support/runs.js';

afterEach(() => {
  vi.unstubAllEnvs();
  setMemoryBudget({ bytes: Number.POSITIVE_INFINITY, threads: 1 });
});

const urlOf = (page, k = 0) => `${k % 11 ? 'http://' : 'https://www.'}site${page % 37}.example/p${page}`;
const numbered = Array.from({ length: 1500 }, (_, k) => [(k * 31) % 211, (k * k * 17) % 401]);
const links = numbered.map(([from, to], k) => [urlOf(from), urlOf(to, k)]);
/** The files overlap, so that many links are in several spills. */
const tables = (rows) => ({ 'a.tsv': linkTable(rows.slice(0, 1200)), 'b.tsv': linkTable(rows.slice(300).reverse()) });
const FILES = {
  ...tables(links),
  'c.jsonl': jsonLines([{ url: urlOf(5), title: 'Five', links: [{ url: urlOf(999), anchor: 'far' }] }]),
  'd.tsv': `source\ttarget\trel\n${urlOf(7)}\t${urlOf(998)}\tnofollow\n${urlOf(200)}\t${urlOf(998)}\tugc\n`,
};

function contentOf({ run, summary: { parts, ...summary } }) {
  const snapshot = run.view(Snapshot);
  const { outRows, inRows } = snapshot;
  const pages = Array.from({ length: snapshot.pages }, (_, page) =>
    [
      snapshot.url(page),
      snapshot.title(page),
      snapshot.siteNumber(page),
      outRows.row(page),
      inRows.row(page),
      outRows.markedRow(page),
    ].join(' '),
  );
  const { selfLinks, repeats, markedLinks, sites } = summary;
  return { pages, counts: { selfLinks, repeats, markedLinks, sites } };
}

test.each([
  ['URLs', FILES, {}],
  ['hosts', FILES, { grain: 'host' }],
  ['numbers', tables(numbered), {}],
])('tiny partitions and a tiny budget change nothing: %s', async (_, files, options) => {
  const whole = contentOf(await loadFiles(files, options));
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '150');
  setMemoryBudget({ bytes: 5000, threads: 1 });
  const cut = await loadFiles(files, options);
  expect(cut.run.view(Snapshot).inRows.cuts.length).toBeGreaterThan(4);
  expect(contentOf(cut)).toEqual(whole);
});

test('the partitions depend on the graph alone, not on how often its links were given', async () => {
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '150');
  const cutsOf = async (files) => (await loadFiles(files)).run.view(Snapshot).outRows.cuts;
  expect(await cutsOf(tables(numbered))).toEqual(await cutsOf({ 'all.tsv': linkTable(numbered) }));
});

test('links that crowd into a few neighbouring pages still make small partitions', async () => {
  // Eight pages, all in one band, have a link to and from every other.
  const spokes = Array.from({ length: 10_000 }, (_, k) => [
    [4096 + (k % 8), k % 5000],
    [k % 5000, 4096 + (k % 7)],
  ]).flat();
  const whole = contentOf(await loadFiles(tables(spokes)));
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '2000');
  const cut = await loadFiles(tables(spokes));
  expect(contentOf(cut)).toEqual(whole);
  const { outRows, inRows } = cut.run.view(Snapshot);
  for (const rows of [outRows, inRows])
    expect(Math.max(...rows.cuts.slice(1).map((_, k) => rows.partition(k).targets.length))).toBeLessThan(2001);
});

test('a load that is stopped after every few tasks, and that loses a spill, ends with the same bytes', async () => {
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '400');
  const inputs = folderWith(FILES);
  const load = (folder, onProgress) =>
    withSession(folder, { create: true, threads: 1, onProgress }, (session) => loadSnapshot(session, [inputs]));
  const filesOf = (folder) => {
    const stage = new StoredRun(folder).stageFolder('load');
    return readdirSync(stage).map((name) => [name, readFileSync(join(stage, name), 'latin1')]);
  };
  const calm = join(folderWith(), 'run');
  await load(calm);

  const stopped = join(folderWith(), 'run');
  const stopAt = (step) =>
    expect(
      load(stopped, (progress) => {
        if (progress.step === step && progress.done > 0) throw new Error('stopped');
      }),
    ).rejects.toThrow('stopped');
  for (const step of ['sorting pages', 'choosing pages', 'sorting links']) await stopAt(step);
  const work = join(stopped, 'work/load');
  const spills = readdirSync(work, { recursive: true }).filter((name) => /out-spills.\d/.test(name));
  expect(spills.length).toBeGreaterThan(0);
  rmSync(join(work, spills[0]));
  for (const step of ['building the graph', 'reversing links']) await stopAt(step);
  await load(stopped);
  expect(filesOf(stopped)).toEqual(filesOf(calm));
  expect(existsSync(work)).toBe(false);
});

test('what is too large is refused from a stated size, or before the links are read', async () => {
  const stating = (pages) => () => checkStatedSizes([{ stated: { file: 'big.graph', pages } }]);
  expect(stating(690e6)).not.toThrow();
  expect(stating(3e9)).toThrow(/^big.graph says that it has 3,000,000,000 pages, more than the 1,073,741,824 pages/);
  setMemoryBudget({ bytes: 2 ** 32, threads: 1, isEnforced: true });
  expect(stating(690e6)).toThrow(/too small for 690,000,000 pages.*--memory \d+(\.\d)?G or more/);

  const vertices = Array.from({ length: 40_000 }, (_, id) => `${id}\torg.example.h${id}\n`).join('');
  let readings = 0;
  const onProgress = ({ step, done }) => step === 'reading' && done > 0 && readings++;
  await expect(
    loadFiles({ 'edges.txt': '0\t1\n1\t2\n', 'vertices.txt': vertices }, {}, { memory: '161M', onProgress }),
  ).rejects.toThrow(/too small for 40,000 pages/);
  expect(readings).toBe(1);
});
