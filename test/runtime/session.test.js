import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { integer, path } from '../../src/core/settings.js';
import { withSession } from '../../src/runtime/session.js';
import { StoredRun } from '../../src/store/run.js';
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
