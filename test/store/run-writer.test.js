import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StoredRun } from '../../src/store/run.js';
import { RunWriter } from '../../src/store/run-writer.js';
import { folderWith, linkTable, loadFiles } from '../support/runs.js';

const smallRun = async () => (await loadFiles({ 'links.tsv': linkTable([['a', 'b']]) })).folder;

test('a folder that is not a run is left as it is', () => {
  const folder = folderWith({ 'thesis.txt': 'years of work', 'work/notes.txt': 'more' });
  expect(() => new RunWriter(folder, { create: true })).toThrow(/exists and is not a run/);
  expect(() => new RunWriter(join(folder, 'thesis.txt'), { create: true })).toThrow(/exists and is not a run/);
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['thesis.txt', 'work', join('work', 'notes.txt')]);
});

test("another program's manifest.pb does not make a folder a run", () => {
  const folder = folderWith({ 'manifest.pb': 'something else', 'stages/one/data': 'precious' });
  expect(() => new RunWriter(folder, { create: true })).toThrow(/manifest.pb/);
  expect(readFileSync(join(folder, 'stages/one/data'), 'utf8')).toBe('precious');
});

test('a second writer is refused until the first is done', async () => {
  const folder = await smallRun();
  const first = new RunWriter(folder);
  expect(() => new RunWriter(folder)).toThrow(`process ${process.pid} on ${hostname()} is writing it`);
  first.close();
  new RunWriter(folder).close();
  expect(existsSync(join(folder, 'lock'))).toBe(false);
});

test("a dead writer's lock is taken over, also when its successor died while taking it", async () => {
  const folder = await smallRun();
  const dead = (token) => JSON.stringify({ token, host: hostname(), pid: spawnSync(process.execPath, ['-v']).pid });
  writeFileSync(join(folder, 'lock'), dead('one'));
  writeFileSync(join(folder, 'lock.one'), dead('two'));
  const writer = new RunWriter(folder);
  expect(JSON.parse(readFileSync(join(folder, 'lock'), 'utf8')).pid).toBe(process.pid);
  writer.close();
});

test('a lock from another machine is respected, with the way out', async () => {
  const folder = await smallRun();
  writeFileSync(join(folder, 'lock'), JSON.stringify({ token: 'x', host: 'elsewhere', pid: 1 }));
  expect(() => new RunWriter(folder)).toThrow(/on elsewhere .* if it is gone, delete/);
});

test('a run of a newer format is refused by name', async () => {
  const folder = await smallRun();
  writeFileSync(join(folder, 'manifest.pb'), 'webtrawl run, format 12\nanything');
  expect(() => new StoredRun(folder)).toThrow(/is a run of format 12, and this webtrawl reads up to format 2\./);
});
