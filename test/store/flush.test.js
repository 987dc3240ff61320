import { rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { EarlyFlush } from '../../src/store/flush.js';
import { folderWith } from '../support/runs.js';

vi.mock('node:fs/promises', { spy: true });

test('each finished file is flushed once, and one that is taken away is passed over', async () => {
  const folder = folderWith({ 'a.bin': 'a', 'b.bin': 'b', 'c.bin.0123456789.tmp': 'c' });
  const flush = new EarlyFlush(folder);
  flush.poll();
  rmSync(join(folder, 'b.bin'));
  await flush.settle();
  writeFileSync(join(folder, 'd.bin'), 'd');
  flush.poll();
  await flush.finish();
  expect(open.mock.calls.map(([path]) => basename(path))).toEqual(['a.bin', 'b.bin', 'd.bin']);
});

test('files elsewhere that will be in the result are flushed too', async () => {
  const work = folderWith({ 'in-0.rows': 'a', 'in-1.rows.0123456789.tmp': 'b', 'out-0.rows': 'c' });
  const flush = new EarlyFlush(folderWith({}));
  open.mockClear();
  flush.include(join(work, 'in'));
  flush.poll();
  await flush.finish();
  expect(open.mock.calls.map(([path]) => basename(path))).toEqual(['in-0.rows']);
});

test('a write that the disk lost is not forgotten, though a later flush succeeds', async () => {
  const folder = folderWith({ 'a.bin': 'a' });
  const lost = Object.assign(new Error('i/o error'), { code: 'EIO' });
  open.mockResolvedValueOnce({ datasync: () => Promise.reject(lost), close: async () => {} });
  const flush = new EarlyFlush(folder);
  flush.poll();
  await flush.settle();
  writeFileSync(join(folder, 'b.bin'), 'b');
  flush.poll();
  await expect(flush.finish()).rejects.toBe(lost);
});
