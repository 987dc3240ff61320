import { expect, test } from 'vitest';
import { linkTable, loadFiles, webtrawl, webtrawlJson } from '../../support/runs.js';
import { background, block, expandFolder, expandWeb, pagesNamed, range, recovery, topic } from './support.js';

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
  const links = range(2100).flatMap((k) =>
    block(
      range(3 + (k % 3), (hub) => 10 * k + hub),
      range(3, (page) => 10 * k + 6 + page),
    ),
  );
  const { folder } = await loadFiles({ 'links.tsv': linkTable(links) });
  const { rows } = await expandFolder(folder);
  expect(rows).toHaveLength(2100);
  webtrawlJson(['expand', folder, '--force', '--threads', '2']);
  expect(webtrawlJson(['export', folder, 'communities'])).toEqual(rows);
});

test('expand before trawl says what to run', async () => {
  const { folder } = await loadFiles({ 'links.tsv': linkTable(chess.links) });
  expect(webtrawl(['expand', folder])).toMatchObject({ status: 1, stderr: expect.stringContaining('webtrawl trawl') });
});
