import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FEW_LINKS } from '../../../src/features/community/grow.js';
import { Snapshot } from '../../../src/features/load/index.js';
import { StoredRun } from '../../../src/store/run.js';
import { linkTable, loadFiles, webtrawl, webtrawlJson } from '../../support/runs.js';
import { background, block, expandWeb, pagesNamed, range, recovery, topic } from './support.js';

const [jazz, chess] = [topic('jazz', 12, 10, 0.7), topic('chess', 5, 5)];
const web = [...background, ...jazz.links, ...chess.links];

test('no cores give no communities', async () => {
  const { rows, summary, folder } = await expandWeb(background);
  expect([rows, summary]).toMatchObject([[], { communities: 0, cores: 0, pages: 0 }]);
  expect(webtrawl(['expand', folder])).toMatchObject({ status: 0, stdout: expect.stringContaining('no cores') });
});

test.each([{ raw: true }, { all: true }, { keepInternal: true }])(
  'the communities are found with %o',
  async (options) => {
    const { rows, summary } = await expandWeb(web, options);
    expect([rows.length, recovery(rows, jazz), recovery(rows, chess)]).toEqual([2, 1, 1]);
    expect(rows.flatMap(({ cores }) => cores).sort((a, b) => a - b)).toEqual(range(summary.cores, (k) => k + 1));
  },
);

test('one site has communities if its own links count', async () => {
  const section = (name) =>
    block(
      range(5, (k) => `http://wiki.example/${name}/list${k}`),
      range(5, (k) => `http://wiki.example/${name}/${k}`),
    );
  const links = [...section('birds'), ...section('fish')];
  expect((await expandWeb(links)).rows).toEqual([]);
  expect((await expandWeb(links, { raw: true })).rows).toMatchObject([{ linkCount: 25 }, { linkCount: 25 }]);
});

test('--min-members leaves out the small ones, and counts them', async () => {
  expect((await expandWeb(web, { minMembers: 11 })).summary).toMatchObject({ communities: 1, tooSmall: 1, pages: 22 });
});

test('mirrors and farms make no community', async () => {
  const farm = block(
    range(8, (k) => `http://farm.example/${k}`),
    pagesNamed('pills', 8),
  );
  expect((await expandWeb([...background, ...topic('copy', 8, 12).links, ...farm])).rows).toEqual([]);
});

test('many communities come out the same on one thread and on two', async () => {
  // Enough links for the passes to be given to threads.
  const count = Math.ceil(FEW_LINKS / 250);
  const links = range(count).flatMap((k) =>
    block(
      range(40 + (k % 3), (hub) => 50 * k + hub),
      range(7, (page) => 50 * k + 43 + page),
    ),
  );
  const { folder } = await loadFiles({ 'links.tsv': linkTable(links) });
  webtrawlJson(['trawl', folder, '--raw']);
  const stored = (threads) => {
    expect(webtrawlJson(['expand', folder, '--force', '--threads', threads]).communities).toBe(count);
    return readFileSync(join(new StoredRun(folder).stageFolder('expand'), 'communities.bin'));
  };
  expect(new StoredRun(folder).view(Snapshot).outRows.cuts.length).toBeGreaterThan(2);
  expect(stored('2').equals(stored('1'))).toBe(true);
});

test('the partitions of the links do not change the result', async () => {
  const whole = await expandWeb(web);
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '50');
  onTestFinished(() => vi.unstubAllEnvs());
  const cut = await expandWeb(web);
  expect(cut.run.view(Snapshot).outRows.cuts.length).toBeGreaterThan(10);
  expect(cut.rows).toEqual(whole.rows);
});

test('expand before trawl says what to run', async () => {
  const { folder } = await loadFiles({ 'links.tsv': linkTable(chess.links) });
  expect(webtrawl(['expand', folder])).toMatchObject({ status: 1, stderr: expect.stringContaining('webtrawl trawl') });
});
