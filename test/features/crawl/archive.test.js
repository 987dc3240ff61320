import { createHash } from 'node:crypto';
import { appendFileSync, createReadStream, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { WARCParser } from 'warcio';
import { startWebtrawl } from '../../support/children.js';
import { folderWith, parseLines, webtrawl, webtrawlJson } from '../../support/runs.js';
import { answer, html, inTurn, redirect, serve } from '../../support/sites.js';
import { crawled, logOf, newOut } from './support.js';

async function recordsOf(file, read = (record) => record.readFully(true)) {
  const records = [];
  for await (const record of new WARCParser(createReadStream(file))) {
    const { warcType: type, warcTargetURI: url, warcPayloadDigest: digest } = record;
    records.push({ type, url, digest, content: Buffer.from(await read(record)) });
  }
  return records;
}

function loadedTitles(out) {
  const run = join(folderWith(), 'run');
  webtrawlJson(['load', out, '--out', run, '--strict']);
  const pages = parseLines(webtrawl(['export', run, 'pages']).stdout);
  return pages.flatMap(({ captured, title }) => (captured ? [title] : [])).sort();
}

function fromBase32(text) {
  const bits = [...text].map((digit) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(digit).toString(2).padStart(5, '0'));
  return Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => Number.parseInt(byte, 2)),
  );
}

const NUMBERS = ['0', '1', '2', '3', '4', '5'];
const chain = () => Object.fromEntries(NUMBERS.map((k) => [`/${k}`, html(k, `/${Math.min(5, Number(k) + 1)}`)]));

test('load and warcio read every page back, however it was sent', async () => {
  const type = (charset) => ({ 'Content-Type': `text/html; charset=${charset}` });
  const site = await serve({
    '/': html('home', '/zipped', '/moved', '/latin', '/gone'),
    '/zipped': answer(200, { ...type('utf-8'), 'Content-Encoding': 'gzip' }, gzipSync(html('zipped ツ'))),
    '/moved': redirect('/sized'),
    '/sized': answer(200, { ...type('utf-8'), 'Content-Length': html('sized').length }, html('sized')),
    '/latin': answer(200, type('iso-8859-1'), Buffer.from(html('café'), 'latin1')),
  });
  const { out, files } = await crawled(site.origin);
  expect(loadedTitles(out)).toEqual(['café', 'home', 'sized', 'zipped ツ']);

  const records = await recordsOf(files[0]);
  expect(records.map(({ type }) => type)).toEqual(['warcinfo', ...Array(6).fill(['request', 'response']).flat()]);
  const contentOf = (path) => records.findLast(({ url }) => url === site.origin + path).content;
  expect(contentOf('/').toString()).toBe(site.routes['/']);
  expect(contentOf('/zipped').toString()).toBe(html('zipped ツ'));
  expect(contentOf('/latin').toString('latin1')).toBe(html('café'));

  const payloads = (await recordsOf(files[0], (record) => record.readFully(false))).filter(({ digest }) => digest);
  expect(payloads).toHaveLength(6);
  for (const { digest, content } of payloads)
    expect(fromBase32(digest.replace('sha1:', ''))).toEqual(createHash('sha1').update(content).digest());
});

test.each(['SIGKILL', 'SIGINT'])('a crawl that gets %s goes on, and fetches no page twice', async (signal) => {
  const [site, out] = [await serve(chain()), newOut()];
  const args = ['crawl', `${site.origin}/0`, '--out', out, '--delay', '0', '--allow-private'];
  const stalled = new Promise((resolve) => {
    site.routes['/3'] = inTurn(resolve, site.routes['/3']);
  });
  const first = startWebtrawl(args);
  await stalled;
  await expect(crawled(site.origin, { out })).rejects.toThrow('is locked');
  expect(await first.kill(signal)).not.toBe(0);

  const second = startWebtrawl(args);
  expect(await second.ended).toBe(0);
  expect(second.stdout).toContain(`Fetched 6 pages into ${out}, 3 of them in earlier runs`);
  expect(site.asked()).toEqual(['/0', '/1', '/2', '/3', '/3', '/4', '/5']);
  expect(loadedTitles(out)).toEqual(NUMBERS);
});

test('half a record and half a line, as a kill may leave them, are cut off', async () => {
  const site = await serve(chain());
  const { out, files, log } = await crawled(`${site.origin}/0`, { maxPages: 3 });
  const whole = readFileSync(files[0]);
  appendFileSync(files[0], whole.subarray(0, 100));
  appendFileSync(log, '{"url":"http://');
  expect(await crawled(`${site.origin}/0`, { out })).toMatchObject({ pages: 6, resumed: 3, warnings: [] });
  expect(readFileSync(files[0])).toEqual(whole);
  expect(loadedTitles(out)).toEqual(NUMBERS);
});

test.each([
  ['cut short', (file) => truncateSync(file, statSync(file).size - 10), 2],
  ['removed', (file) => rmSync(file), 0],
])('pages are fetched again if their WARC file was %s', async (_, damage, resumed) => {
  const site = await serve(chain());
  const { out, files } = await crawled(`${site.origin}/0`, { maxPages: 3 });
  damage(files[0]);
  const again = await crawled(`${site.origin}/0`, { out });
  expect(again).toMatchObject({ pages: 6, resumed, warnings: [expect.stringContaining('no longer in their WARC')] });
  expect(loadedTitles(out)).toEqual(NUMBERS);
});

test('a URL that failed is tried again by the next run', async () => {
  const site = await serve({ '/': html('home', '/a'), '/a': inTurn((response) => response.destroy(), html('a')) });
  const { out, outcomes } = await crawled(site.origin);
  expect(outcomes).toMatchObject({ page: 1, failed: 1 });
  expect((await crawled(site.origin, { out })).outcomes).toMatchObject({ page: 2, failed: 0 });
});

test("somebody's files in the folder are left alone", async () => {
  const [site, out] = [await serve(chain()), folderWith({ 'crawl-00001.warc.gz': 'mine' })];
  await crawled(`${site.origin}/0`, { out, maxPages: 1 });
  await crawled(`${site.origin}/0`, { out, maxPages: 2 });
  expect(readFileSync(join(out, 'crawl-00001.warc.gz'), 'utf8')).toBe('mine');
  expect(logOf(out).map(({ file }) => file)).toEqual(['crawl-00002.warc.gz', 'crawl-00003.warc.gz']);
  await expect(crawled(site.origin, { out: join(out, 'crawl-00001.warc.gz') })).rejects.toThrow(/is a file/);
});

test('a damaged log is an error that names the line', async () => {
  const site = await serve(chain());
  const { out, log } = await crawled(`${site.origin}/0`, { maxPages: 1 });
  writeFileSync(log, `${readFileSync(log)}{"opened":"../elsewhere"}\n`);
  await expect(crawled(site.origin, { out })).rejects.toThrow('log.jsonl, line 3: this is no log entry');
});
