import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Snapshot } from '../../../src/features/load/snapshot.js';
import { StoredRun } from '../../../src/store/run.js';
import { page, readArchive } from '../../support/archives.js';
import { folderWith, linksOf, webtrawlJson } from '../../support/runs.js';

function load(input) {
  const folder = join(folderWith(), 'run');
  const summary = webtrawlJson(['load', input, '--out', folder]);
  return { summary, snapshot: new StoredRun(folder).view(Snapshot) };
}

const MIRROR = {
  'www.a.example/index.html': page('Home', [
    'docs/',
    'list.php%3Fid=1.html',
    '../b.example:8080/x.html',
    'http://c.example/',
  ]),
  'www.a.example/docs/index.html': `Plain words first ${page('Docs', ['../index.html'])}`,
  'www.a.example/list.php?id=1.html': page('List'),
  'www.a.example/style.css': 'p { color: red }',
  'b.example:8080/x.html': page('X', ['/no-extension']),
  'b.example:8080/no-extension': page('Bare'),
};

test('a wget mirror gives each page its URL, and converted links their targets', () => {
  const { snapshot, summary } = load(folderWith(MIRROR));
  expect([summary.captured, summary.parts.parsed, summary.formats]).toEqual([5, 1, { html: 5 }]);
  expect(linksOf(snapshot).sort()).toEqual([
    'http://b.example:8080/x.html http://b.example:8080/no-extension',
    'http://www.a.example/docs/index.html http://www.a.example/index.html',
    'http://www.a.example/index.html http://b.example:8080/x.html',
    'http://www.a.example/index.html http://c.example/',
    'http://www.a.example/index.html http://www.a.example/docs/index.html',
    'http://www.a.example/index.html http://www.a.example/list.php?id=1',
  ]);
});

test.each(['www.a.example', 'www.a.example/docs', 'www.a.example/docs/index.html'])(
  '%s alone gives the same URLs',
  (input) => {
    const { snapshot } = load(join(folderWith(MIRROR), input));
    expect(linksOf(snapshot)).toContain('http://www.a.example/docs/index.html http://www.a.example/index.html');
  },
);

test('outside a mirror a page is named by its note of origin, or else by its file', async () => {
  const noted = await readArchive(
    `<!-- saved from url=(0021)https://a.example/x/y -->\n${page('A', ['z'])}`,
    'saved.html',
  );
  expect(noted.pages).toMatchObject([{ url: 'https://a.example/x/y', links: [{ url: 'https://a.example/x/z' }] }]);
  const [{ url, links }] = (await readArchive(page('A', ['other.html']), 'saved.html')).pages;
  expect(url).toMatch(/^file:\/\/.*\/saved\.html$/);
  expect(links[0].url).toBe(url.replace('saved.html', 'other.html'));
});
