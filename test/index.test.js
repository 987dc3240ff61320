import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import Graph from 'graphology';
import { expect, test } from 'vitest';
import { load, openRun, run, WebtrawlError } from '../dist/index.mjs';
import { DEMO, DEMO_LABELS } from './support/demo.js';
import { folderWith } from './support/runs.js';

const newRun = () => join(folderWith(), 'run');

test('the stages, one by one, give what run gives', async () => {
  const stages = new Set();
  const whole = await run(DEMO, { out: newRun(), labels: DEMO_LABELS, onProgress: ({ stage }) => stages.add(stage) });
  expect([...stages]).toEqual(['load', 'prune', 'trawl', 'expand', 'classify', 'index']);

  const stepwise = await load([DEMO], { out: newRun() });
  expect(() => stepwise.community(1)).toThrow(WebtrawlError);
  expect((await stepwise.countCores()).cores).toBe((await stepwise.trawl()).cores);
  await stepwise.expand();
  await stepwise.classify({ labels: DEMO_LABELS });
  expect([...stepwise.rows('communities')]).toEqual([...whole.rows('communities')]);
  expect((await stepwise.search('kayaking')).authorities[0].url).toBe(
    (await whole.search('kayaking')).authorities[0].url,
  );
  const { hubs, authorities } = openRun(whole.folder).community(1);
  expect(whole.graph({ community: 1 }).order).toBe(new Set([...hubs, ...authorities].map(({ url }) => url)).size);
});

test('a graphology graph is an input', async () => {
  const graph = new Graph({ type: 'directed' });
  for (const fan of 'abc') for (const center of 'xyz') graph.mergeEdge(fan, center);
  const loaded = await load(graph, { out: newRun() });
  await loaded.trawl({ raw: true });
  expect([...loaded.rows('cores')]).toEqual([{ id: 1, fans: [...'abc'], centers: [...'xyz'] }]);
});

test('a misspelt option is refused', async () => {
  await expect(run(DEMO, { out: newRun(), fnas: 4 })).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining('fnas is not an option'),
  });
});

test('an abort rejects with its reason, frees the lock, and keeps the finished stages', async () => {
  const out = newRun();
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === 'expand' && stop.abort();
  await expect(run(DEMO, { out, signal: stop.signal, onProgress })).rejects.toMatchObject({ name: 'AbortError' });
  expect(openRun(out).stats().stages).toEqual(['load', 'prune', 'trawl']);
  expect((await openRun(out).expand()).communities).toBe(6);
});

test('reading a pipe reports its bytes, and can be aborted', async () => {
  const pipe = join(folderWith(), 'links');
  execFileSync('mkfifo', [pipe]);
  const table = 'source\ttarget\na\tb\n';
  const steps = [];
  await Promise.all([writeFile(pipe, table), load(pipe, { out: newRun(), onProgress: (step) => steps.push(step) })]);
  expect(steps).toContainEqual({ stage: 'load', step: 'reading links', done: table.length, total: 0, unit: 'bytes' });

  const stop = new AbortController();
  const reason = new Error('enough');
  const seen = new Set();
  const onProgress = ({ step, done }) => {
    seen.add(step);
    if (done > 0) stop.abort(reason);
  };
  const loading = load(pipe, { out: newRun(), signal: stop.signal, onProgress });
  await Promise.all([writeFile(pipe, table), expect(loading).rejects.toBe(reason)]);
  expect([...seen]).toEqual(['reading links']);
});
