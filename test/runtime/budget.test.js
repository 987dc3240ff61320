import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterEach, expect, test } from 'vitest';
import { memoryBudget, requireMemory, setMemoryBudget } from '../../src/core/memory-budget.js';
import { parseSize } from '../../src/core/settings.js';
import { openRun } from '../../src/index.js';
import { startBudget } from '../../src/runtime/control.js';
import { Workers } from '../../src/runtime/workers.js';
import { DEMO } from '../support/demo.js';
import { folderWith, linkTable, loadFiles, webtrawl, webtrawlJson } from '../support/runs.js';

afterEach(() => setMemoryBudget({ bytes: Number.POSITIVE_INFINITY, threads: 1 }));

test('sizes are powers of 1024', () => {
  expect(['600M', '1.5g', '2 GiB', '64kb', '100', 7].map(parseSize)).toEqual([
    600 * 2 ** 20,
    1.5 * 2 ** 30,
    2 ** 31,
    2 ** 16,
    100,
    7,
  ]);
  for (const memory of ['', 'G', '-1G', '4X', '0', 0])
    expect(() => startBudget({ memory })).toThrow(/--memory must be/);
});

test('a small budget runs fewer threads', () => {
  const threads = ['200M', '600M', '64G'].map((memory) => {
    startBudget({ memory, threads: 8 });
    return memoryBudget().threads;
  });
  expect(threads).toEqual([1, 3, 8]);
});

test.each([
  [0, 12],
  [2 ** 26, 2],
  [2 ** 31, 1],
])('tasks for which a thread holds %i bytes are handed out %i at a time', async (threadBytes, expected) => {
  const { run } = await loadFiles({ 'links.tsv': linkTable([['a', 'b']]) });
  let [running, most] = [0, 0];
  const pool = {
    idleThreads: 0,
    start() {},
    async run({ call }) {
      most = Math.max(most, ++running);
      await setImmediate();
      running--;
      return { result: call.input };
    },
  };
  const control = { memory: '1G', threads: 4 };
  startBudget(control);
  const inputs = [...Array(12).keys()];
  const workers = new Workers('test', run, control, undefined, pool);
  expect(await workers.map({ name: 'test/echo' }, inputs, { step: 'echoing', threadBytes })).toEqual(inputs);
  expect(most).toBe(expected);
});

test("a library call's budget does not outlast it", async () => {
  const run = openRun((await loadFiles({ 'links.tsv': linkTable([['a', 'b']]) })).folder);
  await run.verify({ memory: '333M' });
  expect(memoryBudget().bytes).toBe(333 * 2 ** 20);
  await run.verify();
  expect(memoryBudget().bytes).not.toBe(333 * 2 ** 20);
});

test.each([0, 5e6, 50e6, 690e6])('a budget too small for %i pages is refused, with one that will do', (pages) => {
  startBudget({ memory: '20M' });
  const advice = /--memory (\S+) or more/;
  expect(() => requireMemory(pages)).toThrow(advice);
  try {
    requireMemory(pages);
  } catch (error) {
    startBudget({ memory: advice.exec(error.message)[1] });
  }
  expect(() => requireMemory(pages)).not.toThrow();
});

test('--dry-run estimates memory and disk, and a run in too little memory makes nothing', () => {
  const links = Array.from({ length: 16_000 }, (_, k) => [1000 + (k % 1000), 1000 + Math.floor(k / 16)]);
  const home = folderWith({ 'links.tsv': linkTable(links) });
  const job = ['run', join(home, 'links.tsv'), '--out', join(home, 'run')];
  const { estimate } = webtrawlJson([...job, '--dry-run', '--memory', '1G']);
  expect(estimate).toMatchObject({ guessed: true, budgetBytes: 2 ** 30 });
  expect(estimate.links / links.length).toBeCloseTo(1, 1);
  expect(estimate.diskBytes).toBeGreaterThan(links.length);

  const { status, stderr } = webtrawl(['load', DEMO, '--out', join(home, 'run'), '--memory', '20M']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/too small.*--memory \d+M or more\n$/)]);
  expect(() => openRun(join(home, 'run'))).toThrow('does not exist');
});

test('--dry-run does not count links by the short numbers at the start of a sorted table', () => {
  const links = Array.from({ length: 100_000 }, (_, k) => (k < 10_000 ? [k, 1] : [1e8 + k, 2e8 + k]));
  const home = folderWith({ 'links.tsv': linkTable(links) });
  const { estimate } = webtrawlJson(['run', join(home, 'links.tsv'), '--out', join(home, 'run'), '--dry-run']);
  expect(Math.abs(estimate.links / links.length - 1)).toBeLessThan(0.1);
});
