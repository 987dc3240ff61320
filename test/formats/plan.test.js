import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { findInputs } from '../../src/formats/inputs.js';
import { folderWith, linkTable } from '../support/runs.js';
import { readFile, readPaths } from './table/support.js';

const TABLE = linkTable([['a', 'b']]);

async function found(folder, ...inputs) {
  return (await findInputs(inputs.map((input) => join(folder, input)))).map(({ path }) => relative(folder, path));
}

test('a walk finds each file once, past loops, runs and clutter', async () => {
  const folder = folderWith({ b: '', 'a/c': '', 'run/manifest.pb': '', '.git/d': '', _SUCCESS: '' });
  symlinkSync(folder, join(folder, 'a/loop'));
  symlinkSync('self', join(folder, 'self'));
  symlinkSync('gone', join(folder, 'dangling'));
  expect(await found(folder, '.', 'b')).toEqual(['a/c', 'b']);
  await expect(found(folder, 'run')).rejects.toThrow('is a run');
});

test('globs are expanded, unless a file has that very name', async () => {
  const folder = folderWith({ 'x (1)/a.csv': '', 'x (1)/deep/b.csv': '', 'x (1)/c.txt': '', '[a].csv': '' });
  expect(await found(folder, 'x (1)/**/*.csv', '[a].csv')).toEqual(['[a].csv', 'x (1)/a.csv', 'x (1)/deep/b.csv']);
  await expect(found(folder, '*.warc')).rejects.toThrow('no file matches');
  await expect(found(folder, 'missing.csv')).rejects.toThrow('no such file');
});

test('in a folder, what is not an input is counted by kind', async () => {
  const folder = folderWith({
    'links.txt': TABLE,
    'SOURCE.txt':
      'Taken from a test suite, with thanks.\nLicence: MIT, see the file.\nFiles from, to and about the Web\n',
    'README.md':
      '# Data\n\n| name | what |\n|---|---|\n| a | links |\n\nEdges are `from id, to id`.\nA name may repeat.\n',
    'train.tsv': 'url\tcategory\na\tArts\n',
    'staff.csv': 'Ann,Lee\nBob,Ray\n',
    'logo.png': Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
  });
  const { links, plan } = await readPaths([folder]);
  expect(links).toEqual([['a', 'b']]);
  expect(plan.skipped).toEqual({
    'files of no known format': 3,
    'tables of labels': 1,
    'tables with no clear link columns': 1,
  });
  await expect(readPaths([folderWith({ note: 'Nothing here.' })])).rejects.toThrow('nothing that can be loaded');
});

test("a saved site's own data files are not taken for links or records", async () => {
  const folder = folderWith({
    'a.example/index.html': '<html><title>A</title></html>',
    'a.example/api.json': '{"url":"http://b.example/"}',
    'a.example/results.csv': '1,2\n3,4\n',
    'more.jsonl': '{"url":"c"}',
  });
  const { plan } = await readPaths([folder]);
  expect(plan.formats).toEqual({ html: 1, 'JSON Lines': 1 });
});

test.each([
  ['empty', '', 'the file is empty'],
  ['blank', '\uFEFF\r\n', 'the file is empty'],
  ['empty inside gzip', gzipSync(''), 'the file is empty'],
  ['cut before its format shows', gzipSync(TABLE).subarray(0, 12), 'gzip'],
])('a file that is %s is damage, not an error', async (_, content, cause) => {
  expect((await readFile(content)).problems).toEqual([expect.stringContaining(cause)]);
});

test.each([
  ['%%MatrixMarket matrix coordinate pattern general\n1 2\n', 'line of sizes'],
  ['{\n  "nodes": []\n}', 'this is JSON'],
  ['BZh91AY&SY', 'Unpack'],
  ['<RDF><Topic/></RDF>', '--labels'],
])('%j is refused with advice', (content, advice) => expect(readFile(content)).rejects.toThrow(advice));
