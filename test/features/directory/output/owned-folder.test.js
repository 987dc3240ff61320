import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OwnedFolder } from '../../../../src/features/directory/output/owned-folder.js';
import { folderWith } from '../../../support/runs.js';

const build = (folder, files) => new OwnedFolder(folder).replace(new Map(Object.entries(files)));

function contentOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const shown = names.filter((name) => !name.endsWith('.webtrawl-files'));
  return Object.fromEntries(shown.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

test('a rebuild replaces and removes its own files, and no others', () => {
  const theirs = { 'notes.txt': 'mine', 'topics/own.html': 'mine' };
  const folder = folderWith(theirs);
  build(folder, { 'index.html': '1', 'topics/a.html': '1' });
  expect(build(folder, { 'index.html': '2', 'topics/b.html': '2' })).toEqual([]);
  expect(contentOf(folder)).toEqual({ ...theirs, 'index.html': '2', 'topics/b.html': '2' });
});

test("nothing is written if somebody's file or folder is in the way", () => {
  for (const theirs of [{ 'index.html': 'mine' }, { 'index.html/inside': 'mine' }]) {
    const folder = folderWith(theirs);
    expect(() => build(folder, { 'a.html': '1', 'index.html': '1' })).toThrow("index.html is not webtrawl's");
    expect(contentOf(folder)).toEqual(theirs);
  }
  expect(() => build(join(folderWith({ file: '' }), 'file'), {})).toThrow('is a file');
});

test('a file that was changed by hand is neither overwritten nor removed', () => {
  const folder = folderWith();
  build(folder, { 'style.css': '1' });
  writeFileSync(join(folder, 'style.css'), 'mine');
  expect(() => build(folder, { 'style.css': '2' })).toThrow('was changed since webtrawl wrote it');
  expect(build(folder, {})).toEqual([join(folder, 'style.css')]);
  expect(contentOf(folder)).toEqual({ 'style.css': 'mine' });
});

test('a manifest cannot name a file outside the folder', () => {
  const digest = createHash('sha256').update('mine').digest('hex');
  const manifest = ['../outside', 'a/../../outside'].map((name) => `${digest}  ${name}\n`).join('');
  const folder = folderWith({ outside: 'mine', 'site/.webtrawl-files': manifest });
  build(join(folder, 'site'), {});
  expect(contentOf(folder)).toEqual({ outside: 'mine' });
});
