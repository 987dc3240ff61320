// The two promises to users: what was released keeps working, and a stored run keeps opening.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../dist/index.mjs';
import { commands } from '../src/cli/commands.js';
import { flagsOf, optionFor } from '../src/cli/program.js';
import { changes, downloads, questions } from '../src/explorer/endpoints.js';
import { Snapshot } from '../src/features/load/index.js';
import { StoredRun } from '../src/store/run.js';
import { folderWith, linksOf, ROOT } from './support/runs.js';

const fixture = (name) => join(ROOT, 'test/fixtures', name);

function openCopy(name) {
  const folder = join(folderWith(), 'run');
  cpSync(fixture(name), folder, { recursive: true });
  return library.openRun(folder);
}

function surface() {
  const flags = (command) =>
    Object.entries(flagsOf(command)).flatMap(([key, setting]) => {
      const { long } = optionFor(key, setting);
      return setting.choices?.map((choice) => `${long}=${choice}`) ?? long;
    });
  const routes = (method, endpoints) =>
    Object.entries(endpoints).map(([name, { needs, takes }]) => [
      `${method} /api/${name}`,
      Object.keys({ ...needs, ...takes }),
    ]);
  return Object.fromEntries([
    ['library', Object.keys(library)],
    [
      'types',
      [...readFileSync(join(ROOT, 'src/index.ts'), 'utf8').matchAll(/type (?:\{ ([^}]*) \}|(\w+))/g)].flatMap(
        ([, many, one]) => (many ?? one).split(', '),
      ),
    ],
    [
      'Run',
      Object.getOwnPropertyNames(Object.getPrototypeOf(openCopy('format-1/run'))).filter(
        (name) => name !== 'constructor',
      ),
    ],
    ...commands.map((command) => [
      ['webtrawl', command.name, ...command.arguments.map(([syntax]) => syntax)].join(' '),
      flags(command),
    ]),
    ...routes('GET', { ...questions, ...downloads }),
    ...routes('POST', changes),
  ]);
}

test('the exports, commands, flags and routes are those of released.json, which may only grow', () => {
  const lines = Object.entries(surface()).map(([name, parts]) => [name, parts.toSorted().join(' ')]);
  expect(Object.fromEntries(lines)).toEqual(JSON.parse(readFileSync(fixture('released.json'), 'utf8')));
});

const expectedOf = (format) => JSON.parse(readFileSync(fixture(`format-${format}/expected.json`), 'utf8'));

test.each([1, 2])('a run of format %i opens whole', async (format) => {
  const run = openCopy(`format-${format}/run`);
  const { rows, stages, search } = expectedOf(format);
  expect(run.stats().stages).toEqual(stages);
  expect((await run.verify()).faults).toEqual([]);
  for (const [what, expected] of Object.entries(rows)) {
    expect(expected.length).toBeGreaterThan(0);
    expect([...run.rows(what)]).toMatchObject(expected);
  }
  expect((await run.search(search.query)).authorities[0].url).toBe(search.first);
});

test('a further trawl of format 1 keeps its maximal cores', () => {
  expect([...library.openRun(fixture('format-1/run/trawls/all')).rows('cores')]).toEqual(expectedOf(1).maximalCores);
});

test('format 2 keeps redirects, dates, the links behind an edge, and graphs of numbers', () => {
  const [pages, hosts, numbers] = ['run', 'hosts', 'numbers'].map((name) =>
    new StoredRun(fixture(`format-2/${name}`)).view(Snapshot),
  );
  expect(pages.url(pages.find('http://old.example/'))).toBe('http://new.example/');
  expect(pages.captureDate(pages.find('http://kayak0.example/'))).toBe(Date.UTC(2009, 2, 28, 12));
  expect(hosts.pageLinks(hosts.find('farm.example'), hosts.find('pills0.example'), 1)).toEqual({
    count: 5,
    examples: [{ source: 'http://farm.example/0', target: 'http://pills0.example/' }],
  });
  expect(linksOf(numbers)).toEqual(['7 10', '7 300', '10 300', '300 7']);
});

test('a run of format 1 can be worked on', async () => {
  const run = openCopy('format-1/run');
  const { cores } = await run.trawl({ fans: 4 });
  expect(cores).toBeGreaterThan(0);
  expect((await run.expand()).communities).toBeGreaterThan(0);
  const { branches } = await run.directory({ out: join(run.folder, '../site') });
  expect(branches.map(({ name }) => name)).toContain('Dairy');
  run.saveModel(join(run.folder, '../saved.model'));
  expect((await run.classify({ model: join(run.folder, '../saved.model') })).classified).toBe(run.stats().pages);
});
