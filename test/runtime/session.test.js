import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { integer, path } from '../../src/core/settings.js';
import { withSession } from '../../src/runtime/session.js';
import { arraysOf } from '../../src/runtime/shared-arrays.js';
import { readManifest, writeManifest } from '../../src/store/manifest.js';
import { recipeOf } from '../../src/store/result-key.js';
import { StoredRun } from '../../src/store/run.js';
import { writeSections } from '../../src/store/section-writer.js';
import { folderWith } from '../support/runs.js';

function stages() {
  const log = [];
  const state = { failAt: undefined };
  const square = {
    name: 'test/square',
    run(value) {
      if (value === state.failAt) throw new Error('stopped');
      log.push(value);
      return value * value;
    },
  };
  const first = {
    name: 'first',
    settings: { count: integer('', 3), file: path('') },
    needs: () => [],
    inputs: ({ file }) => (file ? [file] : []),
    run: ({ workers }, { count }) => workers.map(square, [...Array(count).keys()], { step: 'squaring', small: true }),
  };
  const second = {
    name: 'second',
    settings: {},
    needs: () => ['first'],
    run: async ({ run }) => run.summary('first').length,
  };
  const folder = join(folderWith(), 'run');
  const go = (use, control) => withSession(folder, { create: true, threads: 1, ...control }, use);
  return { log, state, first, second, folder, go };
}

test('a current result is reused, unless forced', async () => {
  const { log, first, go } = stages();
  expect(await go((session) => session.stage(first))).toEqual([0, 1, 4]);
  expect(await go((session) => session.stage(first, { count: 3 }))).toEqual([0, 1, 4]);
  expect(log).toEqual([0, 1, 2]);
  await go((session) => session.stage(first), { force: true });
  expect(log).toEqual([0, 1, 2, 0, 1, 2]);
});

test('a changed setting redoes its stage and drops the results made from it', async () => {
  const { first, second, folder, go } = stages();
  await go(async (session) => [await session.stage(first), await session.stage(second)]);
  await go((session) => session.stage(first, { count: 4 }));
  expect(new StoredRun(folder).has('second')).toBe(false);
  expect(await go((session) => session.stage(second))).toBe(4);
});

test('an input that changes without changing its size is noticed', async () => {
  const { log, first, go } = stages();
  const file = join(folderWith({ input: 'one' }), 'input');
  await go((session) => session.stage(first, { file, count: 1 }));
  writeFileSync(file, 'two');
  await go((session) => session.stage(first, { file, count: 1 }));
  expect(log).toEqual([0, 0]);
});

test('a failed stage harms no earlier result, and goes on from its finished tasks', async () => {
  const { log, state, first, folder, go } = stages();
  await go((session) => session.stage(first, { count: 1 }));
  const before = readFileSync(join(folder, 'manifest.pb'));
  state.failAt = 2;
  await expect(go((session) => session.stage(first, { count: 4 }))).rejects.toThrow('stopped');
  expect(readFileSync(join(folder, 'manifest.pb'))).toEqual(before);
  state.failAt = undefined;
  expect(await go((session) => session.stage(first, { count: 4 }))).toEqual([0, 1, 4, 9]);
  expect(log).toEqual([0, 0, 1, 2, 3]);
});

test('of tasks that write nothing, only the slow ones are kept for the next attempt', async () => {
  const { go } = stages();
  const log = [];
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  onTestFinished(() => vi.restoreAllMocks());
  const wait = {
    name: 'test/wait',
    isPure: true,
    run(milliseconds) {
      if (log.push(milliseconds) === 3) throw new Error('stopped');
      clock += milliseconds;
      return milliseconds;
    },
  };
  const run = ({ workers }) => workers.map(wait, [1, 1000, 2], { step: 'waiting' });
  const attempt = () => go((session) => session.stage({ name: 'first', settings: {}, needs: () => [], run }));
  await expect(attempt()).rejects.toThrow('stopped');
  expect(await attempt()).toEqual([1, 1000, 2]);
  expect(log).toEqual([1, 1000, 2, 1, 2]);
});

test('an abort stops between tasks, with the reason given', async () => {
  const { log, first, go } = stages();
  const stop = new AbortController();
  const onProgress = ({ done }) => done === 2 && stop.abort(new Error('enough'));
  await expect(
    go((session) => session.stage(first, { count: 9 }), { signal: stop.signal, onProgress }),
  ).rejects.toThrow('enough');
  expect(log).toEqual([0, 1]);
});

test('a wrong setting is refused before any work', async () => {
  const { first, go } = stages();
  await expect(go((session) => session.stage(first, { count: 1.5 }))).rejects.toThrow(
    '--count must be a whole number of 0 or more, not 1.5',
  );
});

/** A stage whose result is `state.content`, whatever its settings. */
const writing = (state, more) => ({
  name: 'first',
  settings: {},
  needs: () => [],
  async run({ result }) {
    writeSections(join(result, 'result.bin'), { content: Uint32Array.of(state.content) });
    return [state.content];
  },
  ...more,
});

test('a result depends on the bytes that it read, not on the settings that made them', async () => {
  const { second, folder, go } = stages();
  const state = { content: 1 };
  const cutShort = writing(state, { isProvisional: () => true });
  const both = async (session) => [await session.stage(cutShort), await session.stage(second), session.reused].at(-1);
  await go(both);
  expect(await go(both)).toEqual(['second']);
  state.content = 2;
  expect(await go(both)).toEqual([]);

  const warnings = [];
  state.content = 3;
  await go((session) => session.stage(cutShort), { onWarning: (warning) => warnings.push(warning) });
  expect(new StoredRun(folder).has('second')).toBe(false);
  expect(warnings).toEqual([
    expect.stringMatching(/^dropped the second result, which was made from the earlier first/),
  ]);
});

test('a key of format 1, which has no digest of the bytes, stays current', async () => {
  const { first, second, folder, go } = stages();
  await go((session) => session.stage(first));
  writeManifest(
    folder,
    readManifest(folder).map((record) => ({ ...record, key: recipeOf(record.key) })),
  );
  const both = async (session) => [await session.stage(first), await session.stage(second), session.reused].at(-1);
  expect(await go(both)).toEqual(['first']);
  expect(await go(both)).toEqual(['first', 'second']);
});

test('--force rebuilds a run whichever byte of its manifest is flipped', async () => {
  const { first, folder, go } = stages();
  await go((session) => session.stage(first));
  const path = join(folder, 'manifest.pb');
  writeFileSync(join(folder, 'curation.json'), '{}');
  for (const at of [0, 'webtrawl run, format '.length, 60, -1]) {
    const bytes = readFileSync(path);
    bytes[(at + bytes.length) % bytes.length] ^= 1;
    writeFileSync(path, bytes);
    await expect(go((session) => session.stage(first))).rejects.toThrow(/is damaged.*--force/);
    expect(await go((session) => session.stage(first), { force: true })).toEqual([0, 1, 4]);
  }
  expect(readdirSync(folder).sort()).toEqual(['curation.json', 'manifest.pb', 'stages']);
  const foreign = folderWith({ 'manifest.pb': 'theirs', 'stages/notes.txt': 'theirs' });
  await expect(withSession(foreign, { create: true, force: true }, async () => {})).rejects.toThrow('is damaged');
});

test('a damaged result in the journal is made again', async () => {
  const { log, state, first, folder, go } = stages();
  state.failAt = 1;
  await expect(go((session) => session.stage(first))).rejects.toThrow('stopped');
  const tasks = join(folder, 'work/first/tasks');
  for (const file of readdirSync(tasks)) writeFileSync(join(tasks, file), 'cut short');
  state.failAt = undefined;
  expect(await go((session) => session.stage(first))).toEqual([0, 1, 4]);
  expect(log).toEqual([0, 0, 1, 2]);
});

test('a failure leaves only what can be gone on from, and that goes when it is of no more use', async () => {
  const { first, second, folder, go } = stages();
  const failing = {
    ...second,
    async run({ work }) {
      for (const file of ['finished.bin', 'half.bin.tmp']) writeFileSync(join(work, file), '');
      throw new Error('stopped');
    },
  };
  await go((session) => session.stage(first));
  await expect(go((session) => session.stage(failing))).rejects.toThrow('stopped');
  expect(readdirSync(join(folder, 'work/second')).sort()).toEqual(['attempt.json', 'finished.bin']);
  writeFileSync(join(folder, 'manifest.pb.killed.tmp'), '');
  await go((session) => session.stage(first, { count: 2 }));
  expect(readdirSync(folder).sort()).toEqual(['manifest.pb', 'stages']);
});

test('shared arrays reach a task by a handle that is plain JSON', async () => {
  const { first, go } = stages();
  const total = { name: 'test/total', run: (handle, place) => arraysOf(handle, place).values.reduce((a, b) => a + b) };
  const run = ({ workers }) => {
    const handle = workers.share('values', { values: Float64Array.of(0.5, 2), absent: undefined });
    return workers.map(total, [JSON.parse(JSON.stringify(handle))], { step: 'adding' });
  };
  expect(await go((session) => session.stage({ ...first, run }))).toEqual([2.5]);
});
