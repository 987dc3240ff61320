import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseWarcDate } from '../../../src/formats/archive/warc.js';
import { MARKS } from '../../../src/url/link-marks.js';
import {
  ARC_HEADER,
  arcRecord,
  bytes,
  dictionaryFrame,
  gzipEach,
  http,
  noise,
  page,
  readArchive,
  response,
  warcRecord,
  zip,
  zstdOf,
} from '../../support/archives.js';
import { linksOf, loadFiles } from '../../support/runs.js';

const [A, B] = ['http://a.example/', 'http://b.example/'];
const twoPages = (options) => [
  warcRecord('warcinfo', undefined, 'software: test\r\n', options),
  warcRecord('request', A, 'GET / HTTP/1.1\r\n\r\n', options),
  response(A, page('A', [B]), options),
  response(B, page('B', ['next']), options),
];
const RECORDS = twoPages();
const ARC = [ARC_HEADER, arcRecord(A, http(page('A', [B]))), arcRecord(B, http(page('B', ['next'])))];
const DICTIONARY = RECORDS[2];

describe('the same two pages come from', () => {
  test.each([
    ['plain WARC', 'warc', bytes(RECORDS)],
    ['gzip by record', 'warc', gzipEach(RECORDS)],
    ['gzip by file', 'warc', gzipSync(bytes(RECORDS))],
    [
      'gzip in blocks of 50 bytes',
      'warc',
      gzipEach(
        bytes(RECORDS)
          .toString()
          .match(/.{1,50}/gs),
      ),
    ],
    ['zstd by record', 'warc', bytes(RECORDS.map((record) => zstdOf(record)))],
    ['zstd by file', 'warc', zstdOf(bytes(RECORDS))],
    [
      'zstd with a dictionary',
      'warc',
      bytes(
        dictionaryFrame(DICTIONARY),
        RECORDS.map((record) => zstdOf(record, DICTIONARY)),
      ),
    ],
    ['WARC 0.17', 'warc', bytes(twoPages({ version: '0.17' }))],
    ['WARC 1.1', 'warc', bytes(twoPages({ version: '1.1' }))],
    ['bare LF', 'warc', bytes(twoPages({ end: '\n' }))],
    ['CR CR LF', 'warc', bytes(twoPages({ end: '\r\r\n' }))],
    ['no blank lines between records', 'warc', bytes(twoPages({ closing: '' }))],
    ['extra blank lines', 'warc', bytes('\r\n', twoPages({ closing: '\r\n\n\r\n\r\n' }))],
    ['no blank line after a head', 'warc', bytes(bytes(RECORDS).toString().replaceAll('\r\n\r\nHTTP/', '\r\nHTTP/'))],
    [
      'names in lower case',
      'warc',
      bytes(
        bytes(RECORDS)
          .toString()
          .replace(/^[\w-]+: /gm, (name) => name.toLowerCase()),
      ),
    ],
    ['ARC', 'arc', bytes(ARC)],
    ['gzipped ARC without its file header', 'arc', gzipEach(ARC.slice(1))],
    [
      'WACZ',
      'wacz',
      zip({
        'datapackage.json': '{}',
        'archive/1.warc.gz': gzipEach(RECORDS.slice(0, 3)),
        'archive/2.warc': RECORDS[3],
      }),
    ],
    [
      'deflated WACZ',
      'wacz',
      zip({ 'archive/1.warc': gzipEach(RECORDS.slice(0, 3)), 'archive/2.warc': RECORDS[3] }, { deflate: true }),
    ],
  ])('%s', async (_, format, file) => {
    expect(await readArchive(file, 'misnamed.txt')).toMatchObject({
      format,
      pages: [
        { url: A, title: 'A', text: 'About A. link', links: [{ url: B, anchor: 'link', marks: 0 }] },
        { url: B, title: 'B', links: [{ url: `${B}next` }] },
      ],
      problems: [],
    });
  });
});

describe('WARC records', () => {
  test.each([
    [`<${A}>`, A],
    [`${A}two words`, `${A}two%20words`],
    [`${A}voilà`, `${A}voil%C3%A0`],
    [`\r\n ${A}folded`, `${A}folded`],
  ])('the URL %j is %s', async (written, url) =>
    expect((await readArchive(response(written, page('A')))).pages[0].url).toBe(url),
  );

  test.each([
    ['2020-01-02T03:04:05.678Z', '2020-01-02T03:04:05.678Z'],
    ['2020-01-02T03:04:05', '2020-01-02T03:04:05Z'],
    ['20200102030405', '2020-01-02T03:04:05Z'],
    ['2020-01', '2020-01-01T00:00:00Z'],
    ['2009-03-67T15:35:34-0700', '2009-03-08T22:35:34Z'],
  ])('the date %s is %s', (written, date) => expect(parseWarcDate(written)).toBe(Date.parse(date)));

  test('redirects are made absolute, whatever bytes their Location has', async () => {
    const to = (Location) => response(`${A}old`, '', { status: '302', headers: { Location } });
    const { redirects, skipped } = await readArchive(
      bytes(['/new#top', 'caf\xc3\xa9', 'caf\xe9', [B, `${B}second`], undefined].map(to)),
    );
    expect(redirects.map(([, target]) => target)).toEqual([`${A}new`, `${A}caf%C3%A9`, `${A}caf%E9`, B]);
    expect(skipped).toEqual({ 'redirects that name no page': 1 });
  });

  test('pages are found however they are labelled', async () => {
    const { titles, problems } = await readArchive(
      bytes(
        warcRecord('resource', A, page('resource'), { fields: { 'Content-Type': 'text/html' } }),
        warcRecord('response', A, page('no head')),
        warcRecord('response', A, bytes('HTTP/1.1 100 Continue\r\n\r\n', http(page('interim')))),
        warcRecord('response', A, `HTTP/1.0 200 OK\nContent-Type: text/html\n${page('no blank line')}`),
        response(A, page('no type'), { headers: { 'Content-Type': undefined } }),
        response(A, page('two types'), { headers: { 'Content-Type': ['text/plain', 'text/html'] } }),
        response(A, page('long head'), { headers: { 'Set-Cookie': 'x'.repeat(50_000) } }),
        response(A, gzipSync(page('gzip')), { headers: { 'Content-Encoding': ['gzip', 'gzip'] } }),
      ),
    );
    expect([titles, problems]).toEqual([
      ['resource', 'no head', 'interim', 'no blank line', 'no type', 'two types', 'long head', 'gzip'],
      [],
    ]);
  });

  test('all that is not a page is counted', async () => {
    const { pages, skipped, problems } = await readArchive(
      bytes(
        response(A, page('gone'), { status: '404 Not Found' }),
        response(A, page('part'), { status: '206 Partial Content' }),
        response(A, page('source'), { headers: { 'Content-Type': 'text/plain' } }),
        response(A, noise(600)),
        warcRecord('response', 'dns:a.example', '192.0.2.1'),
        warcRecord('novelty', A, ''),
      ),
    );
    expect([pages, problems, Object.values(skipped)]).toEqual([[], [], [1, 1, 2, 1, 1]]);
  });

  test('X-Robots-Tag marks a page’s links', async () => {
    const { pages } = await readArchive(response(A, page('A', [B]), { headers: { 'X-Robots-Tag': 'nofollow' } }));
    expect(pages[0].links[0].marks).toBe(MARKS.nofollow);
  });

  test('revisits, redirects and dates reach the snapshot', async () => {
    const on = (year, more) => ({ fields: { 'WARC-Date': `${year}-01-01T00:00:00Z`, ...more } });
    const { snapshot } = await loadFiles({
      'new.warc': bytes(
        response(A, page('new', [`${B}old`]), on(2021, { 'WARC-Payload-Digest': 'sha1:ABC' })),
        warcRecord('revisit', `${A}copy`, http(''), on(2022, { 'WARC-Payload-Digest': 'SHA-1:abc' })),
        response(`${B}old`, '', { status: '301 Moved', headers: { Location: '/' } }),
      ),
      'old.warc': response(A, page('old', [`${B}stale`]), on(2020)),
    });
    expect(linksOf(snapshot)).toEqual([`${A} ${B}`, `${A}copy ${B}`]);
  });
});

test.each([
  [`${A}a b 1`, '192.0.2.1 20010203040506 text/html', `${A}a%20b%201`, '2001-02-03T04:05:06Z'],
  [`${A}?\xe9`, '192.0.2.1 2001020304 text/html; charset=latin1', `${A}?%E9`, '2001-02-03T04:00:00Z'],
  [A, '20010203040506 192.0.2.1 text/html', A, '2001-02-03T04:05:06Z'],
  [A, 'None 2001020304050607 ', A, '2001-02-03T04:05:06Z'],
  [A, '192.0.2.1 20010203040506 text/html 200 abc - 77 test.arc', A, '2001-02-03T04:05:06Z'],
  [A, '192.0.2.1 a0d1fd text/html', A, undefined],
])('the ARC line %s %s is read', async (written, middle, url, date) => {
  const { pages, problems } = await readArchive(bytes(ARC_HEADER, arcRecord(written, http(page('A')), middle)));
  expect([pages, problems]).toMatchObject([[{ url, title: 'A', date: date && Date.parse(date) }], []]);
});

test('WAT gives titles, links and redirects', async () => {
  const wat = (content) => warcRecord('metadata', A, content, { fields: { 'Content-Type': 'application/json' } });
  const about = (answer) =>
    wat(JSON.stringify({ Envelope: { 'Payload-Metadata': { 'HTTP-Response-Metadata': answer } } }));
  const Links = [
    { path: 'A@/href', url: 'x?a&amp;b&copy=2', text: 'X &amp; Y', rel: 'ugc' },
    { path: 'IMG@/src', url: 'no.png' },
    { path: 'A@/href' },
    null,
  ];
  const file = bytes(
    about({
      Headers: { 'content-type': 'text/html' },
      'HTML-Metadata': { Head: { Title: 'Caf&eacute;', Base: B }, Links },
    }),
    about({ 'Response-Message': { Status: '301' }, Headers: { Location: ['/new'] } }),
    wat('{"Envelope": {'),
  );
  expect(await readArchive(file)).toMatchObject({
    format: 'wat',
    pages: [
      {
        url: A,
        title: 'Café',
        text: undefined,
        links: [{ url: `${B}x?a&b&copy=2`, anchor: 'X & Y', marks: MARKS.ugc }],
      },
    ],
    redirects: [[A, `${A}new`]],
    problems: [expect.stringContaining('not valid JSON')],
  });
});

test('WET gives text, and says that it has no links', async () => {
  const { format, pages, skipped } = await readArchive(
    warcRecord('conversion', A, 'Some <b> text', { fields: { 'Content-Type': 'text/plain' } }),
  );
  expect([format, pages]).toMatchObject([
    'wet',
    [{ url: A, text: 'Some <b> text', title: undefined, hasLinks: false }],
  ]);
  expect(Object.keys(skipped)).toEqual([expect.stringContaining('WET')]);
});

test('other files are left to other readers', async () => {
  for (const file of [
    `${A} ${B} 1234567890 1\n${B} ${A} 1234567891 1\n`,
    `${A}\t20010203040506\t3\n`,
    '{"url":"WARC/1.0"}',
    zip({ 'xl/workbook.xml': '' }),
    '',
  ]) {
    expect(await readArchive(file)).toBeUndefined();
  }
});
