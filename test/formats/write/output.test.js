import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { writeToFile, writeToStream } from '../../../src/formats/write/output.js';
import { folderWith } from '../../support/runs.js';

test('an export that is stopped leaves the old file, and nothing else', async () => {
  const folder = folderWith({ out: 'old' });
  const control = new AbortController();
  function* chunks() {
    yield Buffer.from('new');
    control.abort(new Error('enough'));
    yield Buffer.from('newer');
  }
  await expect(writeToFile(chunks(), join(folder, 'out'), control.signal)).rejects.toThrow('enough');
  expect([readdirSync(folder), readFileSync(join(folder, 'out'), 'utf8')]).toEqual([['out'], 'old']);
});

test('a symbolic link is written through', async () => {
  const folder = folderWith({ real: 'old' });
  symlinkSync('real', join(folder, 'link'));
  await writeToFile([Buffer.from('new')], join(folder, 'link'));
  expect([lstatSync(join(folder, 'link')).isSymbolicLink(), readFileSync(join(folder, 'real'), 'utf8')]).toEqual([
    true,
    'new',
  ]);
});

test('a slow stream sets the pace, and may keep what it is given', async () => {
  const kept = [];
  const stream = new Writable({ write: (chunk, _, done) => setImmediate(() => done(void kept.push(chunk))) });
  function* chunks() {
    const reused = Buffer.alloc(1);
    for (let k = 0; k < 3; k++) {
      expect(kept).toHaveLength(k);
      yield reused.fill(k);
    }
  }
  await writeToStream(chunks(), stream);
  expect([...Buffer.concat(kept)]).toEqual([0, 1, 2]);
});
