import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { sharedInt32 } from '../../src/core/arrays.js';
import { ThreadPool } from '../../src/runtime/thread-pool.js';
import { folderWith } from '../support/runs.js';

// A task counts its runs in `runs[k]`, and waits until `gate` is opened.
const THREAD = `
import { threadId } from 'node:worker_threads';
import { serveRequests } from './src/runtime/thread-protocol.ts';
serveRequests(async ({ call: { runs, k, gate, exits, outcome } }) => {
  if (runs) Atomics.add(runs, k, 1);
  if (gate) Atomics.wait(gate, 0, 0);
  if (exits) process.exit(3);
  return outcome ?? { result: threadId };
});`;

let script;
let pool;
beforeAll(() => {
  script = join(folderWith({}), 'thread.cjs');
  buildSync({ stdin: { contents: THREAD, resolveDir: '.' }, bundle: true, platform: 'node', outfile: script });
});
afterEach(() => pool.close());

const run = (call, runHere) => pool.run({ call }, runHere);
const open = (gate) => {
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
};
const begun = async (runs, k) => {
  while (Atomics.load(runs, k) === 0) await sleep(1);
};

test('tasks that wait behind a long one are stolen by an idle thread', async () => {
  pool = new ThreadPool(2, script);
  const [gate, runs] = [sharedInt32(1), sharedInt32(9)];
  const long = run({ gate, runs, k: 0 });
  await begun(runs, 0);
  const others = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((k) => run({ runs, k })));
  expect(pool.isBusy).toBe(true);
  open(gate);
  expect(others).not.toContainEqual(await long);
  expect([...runs]).toEqual(Array(9).fill(1));
  expect([pool.isBusy, pool.idleThreads]).toEqual([false, 2]);
});

test('the calling thread takes the tasks that it may, in place of one thread', async () => {
  pool = new ThreadPool(2, script);
  const [gate, runs] = [sharedInt32(1), sharedInt32(3)];
  const long = run({ gate, runs, k: 0 });
  await begun(runs, 0);
  const here = [1, 2].map((k) => run({ runs, k }, async () => ({ result: `here ${k}` })));
  expect(await Promise.all(here)).toEqual([{ result: 'here 1' }, { result: 'here 2' }]);
  await expect(run({}, () => Promise.reject(new Error('failed here')))).rejects.toThrow('failed here');
  open(gate);
  await long;
  expect(pool.idleThreads).toBe(1);
  await run({});
  expect([...runs]).toEqual([1, 0, 0]);
});

test('the pool is not busy once its last task has answered, whichever thread ran it', async () => {
  pool = new ThreadPool(2, script);
  for (let round = 0; round < 50; round++) {
    await run({}, async () => ({}));
    expect(pool.isBusy).toBe(false);
    await run({});
  }
});

test('a task that all threads race for runs once', async () => {
  pool = new ThreadPool(3, script);
  await Promise.all([run({}), run({})]);
  const runs = sharedInt32(2000);
  await Promise.all(Array.from(runs, (_, k) => run({ runs, k }, async () => ({ result: Atomics.add(runs, k, 1) }))));
  expect([...runs]).toEqual(Array(2000).fill(1));
});

test('a thread that dies fails its own task, and no other', async () => {
  pool = new ThreadPool(1, script);
  const [dead, ...others] = await Promise.allSettled([run({ exits: true }), run({}), run({})]);
  expect(dead.reason.message).toBe('a thread ended with code 3');
  expect(others.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled']);
});

test('failures keep their kind, and a request that cannot be sent fails alone', async () => {
  pool = new ThreadPool(1, script);
  const failure = { code: 'input', message: 'a.tsv is empty' };
  await expect(run({ outcome: { failure } })).rejects.toMatchObject({ name: 'WebtrawlError', ...failure });
  await expect(run({ outcome: { error: new RangeError('no row 7') } })).rejects.toThrow(RangeError);
  await expect(run({ outcome: () => {} })).rejects.toThrow(/could not be cloned/);
  expect(pool.isBusy).toBe(false);
});

test('closing fails the tasks that are left, and the next task starts a new thread', async () => {
  pool = new ThreadPool(1, script);
  const before = await run({});
  const left = Promise.allSettled([run({ gate: sharedInt32(1) }), run({})]);
  await pool.close();
  expect((await left).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(await run({})).not.toEqual(before);
});
