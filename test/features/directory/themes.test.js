import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { curatedThemes } from '../../../src/features/community/index.js';
import { moveCommunity } from '../../../src/features/community/queries/decisions.js';
import { buildDirectory } from '../../../src/features/directory/build.js';
import { allTopics, entriesOf } from '../../../src/features/directory/directory.js';
import { renameTheme } from '../../../src/features/themes/queries/names.js';
import { StoredRun } from '../../../src/store/run.js';
import { DEMO } from '../../support/demo.js';
import { folderWith, jsonLines, ROOT, webtrawlJson } from '../../support/runs.js';
import { numbered, page } from '../../support/small-web.js';

function runOf(input) {
  const folder = join(folderWith(), 'run');
  webtrawlJson(['run', input, '--out', folder, '--threads', '1']);
  return folder;
}

function copyOf(folder) {
  const copy = join(folderWith(), 'run');
  cpSync(folder, copy, { recursive: true });
  return new StoredRun(copy);
}

async function built(run, options) {
  const out = folderWith();
  const summary = await buildDirectory(run, { out, ...options }, { threads: 1 });
  const read = (file) => readFileSync(join(out, file), 'utf8');
  const directory = JSON.parse(read('directory.json'));
  return { summary, read, directory, all: allTopics(directory.topics) };
}

const demo = runOf(DEMO);

test('the tree, written as a taxonomy, gives the same directory; an edited one is never overwritten', async () => {
  const [run, file] = [new StoredRun(demo), join(folderWith(), 'new/topics.yaml')];
  const tree = await built(run, { writeTaxonomy: file });
  expect(tree.directory.source).toBe('themes');
  expect(tree.all.filter(({ community }) => community)).toHaveLength(6);
  expect((await built(run, { taxonomy: file })).directory).toEqual({ ...tree.directory, source: 'taxonomy' });

  writeFileSync(file, readFileSync(file, 'utf8').replace(/- name: .*/, '- name: Mine'));
  const [first] = (await built(run, { taxonomy: file })).directory.topics;
  expect([first.name, first.authorities]).toEqual(['Mine', tree.directory.topics[0].authorities]);
  await expect(built(run, { writeTaxonomy: file })).rejects.toThrow('would be overwritten');
});

test("a curator's names and moves show", async () => {
  const run = copyOf(demo);
  const themes = curatedThemes(run);
  const from = themes.path(themes.ofCommunity(0))[0].id;
  const to = themes.branches(undefined).find((theme) => theme + 1 !== from) + 1;
  renameTheme(run, to, 'Odds/ends');
  moveCommunity(run, 1, to);
  const { directory } = await built(run, { top: 100 });
  const topic = (id) => directory.topics.find(({ theme }) => theme.id === id);
  const moved = topic(to).topics.find(({ community }) => community?.id === 1);
  const lists = (each) => entriesOf(each).some(({ url }) => url === moved.authorities[0].url);
  expect(topic(to).name).toBe('Odds-ends');
  expect(lists(topic(to))).toBe(true);
  expect(directory.topics.filter(lists)).toHaveLength(1);
});

test('--replay links to the capture at its date', async () => {
  const { all, read } = await built(new StoredRun(demo), { replay: 'http://localhost:8080/old' });
  const [entry] = all[0].authorities;
  expect(entry.replay.replace(/\d{14}/, 'DATE')).toBe(`http://localhost:8080/old/DATE/${entry.url}`);
  expect(read('bookmarks.html')).toContain(`HREF="${entry.replay}"`);
  expect(read('search-index.js')).toContain(entry.replay);
});

test('the front page has 20 topics at most, and a huge title is cut', async () => {
  const islands = numbered('isle', 24).flatMap((isle) => {
    const cited = numbered(`${isle}a`, 12);
    const title = (name) => (name === 'isle0a0' ? 'long '.repeat(200_000) : `${isle} ${name}`);
    // Each hub leaves out another third, so that none is a copy.
    const links = (h) => cited.filter((_, a) => (a + 12 - h) % 12 > 3);
    return [
      ...numbered(`${isle}h`, 12).map((name, h) => page(name, '', links(h), title(name))),
      ...cited.map((name) => page(name, '', [], title(name))),
    ];
  });
  const run = new StoredRun(runOf(join(folderWith({ 'pages.jsonl': jsonLines(islands) }), 'pages.jsonl')));
  const { directory, all, read } = await built(run);
  expect(directory.topics).toHaveLength(20);
  expect(all.filter(({ community }) => community)).toHaveLength(24);
  expect(read('directory.json')).toContain('long long…');
  expect(read('directory.json')).not.toContain('long '.repeat(100));
  const few = await built(run, { maxThemes: 3 });
  expect(few.all.filter(({ theme }) => theme)).toHaveLength(3);
  expect(few.summary.hasMoreThemes).toBe(true);
  expect(few.summary.unlisted + few.all.filter(({ community }) => community).length).toBe(24);
});

test('a run from before themes lists its communities, and has no tree to write', async () => {
  const [run, file] = [copyOf(join(ROOT, 'test/fixtures/format-1/run')), join(folderWith(), 'topics.yaml')];
  const { stages } = run;
  rmSync(join(run.folder, 'taxonomy.yaml'));
  const unclassified = new StoredRun(
    run.folder,
    stages.filter(({ name }) => name !== 'classify'),
  );
  const { directory } = await built(unclassified);
  expect(directory.source).toBe('communities');
  expect(directory.topics[0].authorities.length).toBeGreaterThan(2);
  await expect(built(unclassified, { writeTaxonomy: file })).rejects.toThrow('webtrawl expand');
  await expect(built(run, { themes: true })).rejects.toThrow('has no themes');
  expect(existsSync(file)).toBe(false);
});
