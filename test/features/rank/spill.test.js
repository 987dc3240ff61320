import { readdirSync } from 'node:fs';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { setMemoryBudget } from '../../../src/core/memory-budget.js';
import { rank } from '../../../src/features/rank/queries/rank.js';
import { scramble } from '../../../src/features/rank/vectors.js';
import { folderWith, linkTable, loadFiles } from '../../support/runs.js';
import { range } from './support.js';

const url = (page) => `http://s${page % 37}.example/${page}`;
let run;

beforeAll(async () => {
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '400');
  const links = range(2000).map((k) => [url(scramble(k + 1) % 300), url(scramble(k + 5000) % 300)]);
  ({ run } = await loadFiles({ 'links.tsv': linkTable(links) }));
});

afterEach(() => {
  setMemoryBudget({ bytes: Number.POSITIVE_INFINITY, threads: 1 });
  vi.unstubAllEnvs();
});

test.each([{ method: 'pagerank' }, { method: 'salsa' }, { method: 'indegree' }, { method: 'hits', vector: 2 }])(
  'with weights and vectors on disk, %j gives the same bits and leaves no file',
  async (options) => {
    const expected = await rank(run, { ...options, top: 300 }, { threads: 1 });
    const temporary = folderWith();
    vi.stubEnv('TMPDIR', temporary);
    setMemoryBudget({ bytes: 1, threads: 1 });
    let spilled = false;
    const onProgress = () => {
      spilled ||= readdirSync(temporary).length > 0;
    };
    expect(await rank(run, { ...options, top: 300 }, { threads: 1, onProgress })).toEqual(expected);
    expect([spilled, readdirSync(temporary)]).toEqual([true, []]);
  },
);
