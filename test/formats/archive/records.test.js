import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_PAGE_BYTES } from '../../../src/formats/html/body.js';
import {
  ARC_HEADER,
  arcRecord,
  bytes,
  fileWith,
  gzipEach,
  http,
  noise,
  page,
  readArchive,
  response,
  zip,
  zstdOf,
} from '../../support/archives.js';
import { webtrawl } from '../../support/runs.js';

const NAMES = ['p0', 'p1', 'p2', 'p3', 'p4', 'p5'];
const urlOf = (name) => `http://${name}.example/`;
const htmlOf = (name) => page(name, NAMES.slice(0, 1 + Number(name[1])).map(urlOf));
const WARC = NAMES.map((name) => response(urlOf(name), htmlOf(name)));
const ARC = NAMES.map((name) => arcRecord(urlOf(name), http(htmlOf(name))));
const between = (middle) => [WARC[0], middle, WARC[2]];

describe('a wrong length', () => {
  const claiming = (length) => response(urlOf('p1'), htmlOf('p1'), { fields: { 'Content-Length': length } });
  const real = http(htmlOf('p1')).length;
  const packings = { plain: bytes, 'gzip by record': gzipEach, 'gzip by file': (records) => gzipSync(bytes(records)) };

  describe.each(Object.keys(packings))('in %s', (packing) => {
    test.each([real - 30, real - 1, real + 9, real + 200, 0, 40e6, 1e15, 'many', undefined])(
      'of %s loses nothing, and is reported',
      async (length) => {
        const { pages, problems } = await readArchive(packings[packing](between(claiming(length))));
        expect(pages.map(({ links }) => links.length)).toEqual([1, 2, 3]);
        expect(problems).toEqual([expect.stringContaining(`but holds ${real}, which are read`)]);
      },
    );
  });

  test('is reported with its offset', async () => {
    expect((await readArchive(bytes(between(claiming(5))))).problems[0]).toMatch(
      `byte ${WARC[0].length}: the record of http://p1.example/ claims 5 bytes`,
    );
  });
});

test('a header that breaks off does not lend its URL to the next page', async () => {
  const { pages, problems } = await readArchive(bytes(between(WARC[1].subarray(0, 80))));
  expect(pages.map(({ url, title }) => [url, title])).toEqual([
    [urlOf('p0'), 'p0'],
    [urlOf('p2'), 'p2'],
  ]);
  expect(problems).toEqual([`byte ${WARC[0].length}: 80 bytes are not a record, and are skipped`]);
});

test('a record whose gzip checksum is wrong is not believed', async () => {
  const members = WARC.slice(0, 3).map((record) => gzipSync(record, { level: 0 }));
  members[1][members[1].indexOf('<title>') + 7] ^= 1;
  const { titles, problems } = await readArchive(bytes(members));
  expect(titles).toEqual(['p0', 'p2']);
  expect(problems).toEqual([
    `byte ${members[0].length}: the gzip data is damaged, and is sound again from byte ${members[0].length + members[1].length}`,
  ]);
});

test.each([
  ['plain', bytes(WARC)],
  ['gzip', gzipEach(WARC)],
])('a %s file named .warc.gz is still known when its first bytes are ruined', async (_, whole) => {
  const { titles, problems } = await readArchive(Buffer.from(whole).fill(0, 0, 20), 'crawl.warc.gz');
  expect([titles, problems]).toEqual([NAMES.slice(1), [expect.stringMatching(/^byte 0: /)]]);
});

test('a WACZ that lost its end still gives its records', async () => {
  const whole = zip({ 'archive/data.warc.gz': gzipEach(WARC) });
  const { titles, problems } = await readArchive(whole.subarray(0, whole.length - 150));
  expect([titles, problems]).toEqual([NAMES.slice(0, 5), [expect.stringContaining('zip directory')]]);
});

test('--strict fails on damage, naming file and offset', () => {
  const file = fileWith(bytes(between('junk\r\n')), 'crawl.warc');
  const { status, stderr } = webtrawl(['load', file, '--out', `${file}.run`, '--strict']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`crawl.warc, byte ${WARC[0].length - 4}:`)]);
});

describe('limits', () => {
  const filler = Buffer.alloc(MAX_PAGE_BYTES + (1 << 20), 'word ');

  test.each([
    ['plain', bytes],
    ['gzip', (records) => gzipEach(records, { level: 1 })],
  ])('in a %s file, a page past the limit is reported and a large video only counted', async (_, pack) => {
    const video = response(urlOf('video'), filler, { headers: { 'Content-Type': 'video/mp4' } });
    const { titles, problems, skipped } = await readArchive(
      pack([WARC[0], response(urlOf('huge'), filler), video, WARC[2]]),
    );
    expect([titles, Object.values(skipped)]).toEqual([['p0', 'p2'], [1]]);
    expect(problems).toEqual([expect.stringContaining('http://huge.example/ is larger than the limit of 32 MiB')]);
  });

  test('a long stretch of junk is passed, and the record before it kept', async () => {
    const { titles, problems } = await readArchive(gzipSync(bytes(between(filler)), { level: 1 }));
    expect([titles, problems]).toEqual([['p0', 'p2'], [expect.stringContaining('are not a record')]]);
  });

  test('links past the limits of number and length are left out, and that is said', async () => {
    const html = `<a href="/${'x'.repeat(9000)}"><a href="data:${'x'.repeat(9000)}">${'<a href=y>'.repeat(100_003)}`;
    const { pages, problems, skipped } = await readArchive(response(urlOf('p0'), html));
    expect([pages[0].links.length, skipped]).toEqual([99_998, { 'links with an overlong URL': 1 }]);
    expect(problems).toEqual([expect.stringContaining('the last 5 are left out')]);
  });
});

describe.each([
  ['a.warc', WARC, false],
  ['a.arc', [bytes(ARC_HEADER, ARC[0]), ...ARC.slice(1)], false],
  ['a.warc.gz', WARC.map((record) => gzipSync(record)), true],
  ['a.arc.gz', ARC.map((record) => gzipSync(record)), true],
  ['a.warc.zst', WARC.map((record) => zstdOf(record)), false],
])('damage to %s', (name, records, hasChecksums) => {
  const whole = bytes(records);
  const starts = records.map((_, k) => bytes(records.slice(0, k)).length);
  const ends = [...starts.slice(1), whole.length];
  const offset = fc.noBias(fc.integer({ min: 0, max: whole.length - 1 }));
  const harms = {
    overwritten: (length, seed) => noise(length, seed),
    zeroed: (length) => Buffer.alloc(length),
    removed: () => '',
  };

  test('by a cut keeps every record before it, and is reported if it costs any text', () =>
    fc.assert(
      fc.asyncProperty(
        offset.filter((at) => at > ends[0]),
        async (at) => {
          const { titles, problems } = await readArchive(whole.subarray(0, at), name);
          const intact = NAMES.filter((_, k) => ends[k] <= at);
          expect(titles.slice(0, intact.length)).toEqual(intact);
          if (!ends.some((end) => at <= end && at >= end - 4)) expect(problems).toHaveLength(1);
        },
      ),
    ));

  test('in the middle loses no record that it does not touch', async () => {
    const clean = (await readArchive(whole, name)).pages;
    await fc.assert(
      fc.asyncProperty(
        offset,
        fc.integer({ min: 1, max: 400 }),
        fc.constantFrom(...Object.keys(harms)),
        fc.nat(),
        async (at, length, harm, seed) => {
          const damaged = bytes(whole.subarray(0, at), harms[harm](length, seed), whole.subarray(at + length));
          const { pages, problems } = await readArchive(damaged, name);
          const intact = clean.filter((_, k) => ends[k] <= at || starts[k] >= at + length);
          expect(pages).toEqual(expect.arrayContaining(intact));
          if (!hasChecksums) return;
          expect(clean).toEqual(expect.arrayContaining(pages));
          const isCleanCut = harm === 'removed' && starts.includes(at);
          if (pages.length < clean.length && !isCleanCut) expect(problems.length).toBeGreaterThan(0);
        },
      ),
      { numRuns: 80 },
    );
  });
});
