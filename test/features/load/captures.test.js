// Which record stands for a page, from files as crawlers write them.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { base32 } from '../../../src/formats/archive/digests.js';
import { bytes, gzipEach, http, page, response, warcRecord, zip } from '../../support/archives.js';
import { jsonLines, linksOf, loadFiles } from '../../support/runs.js';

const url = (name) => (name.includes('/') ? `http://${name.replace('/', '.example/')}` : `http://${name}.example/`);
const short = (text) => text.replaceAll('http://', '').replace(/\.example(\/(?= |$))?/g, '');
const on = (year, fields) => ({ 'WARC-Date': `${year}-01-01T00:00:00Z`, ...fields });
const id = (name) => ({ 'WARC-Record-ID': `<urn:x:${name}>` });
const digest = (value) => ({ 'WARC-Payload-Digest': `sha1:${value}` });

const capture = (name, year, title, targets = [], fields = {}) =>
  response(url(name), page(title, targets.map(url)), { fields: on(year, fields) });
const request = (method, name, year, fields) =>
  warcRecord('request', url(name), `${method} / HTTP/1.1\r\n\r\n`, { fields: on(year, fields) });
const revisit = (name, year, fields, block = '') =>
  warcRecord('revisit', url(name), block, { fields: on(year, fields) });
const redirect = (from, to, status = 301, year = 2020) =>
  response(url(from), '', { status: `${status} Moved`, headers: { Location: url(to) }, fields: on(year) });

async function loaded(files, options) {
  const { snapshot, summary } = await loadFiles(Array.isArray(files) ? { 'a.warc': bytes(files) } : files, options);
  const pages = Array.from({ length: snapshot.pages }, (_, k) => k);
  const titles = pages.filter((k) => snapshot.captured(k)).map((k) => [short(snapshot.url(k)), snapshot.title(k)]);
  return { snapshot, summary, pages, titles: Object.fromEntries(titles), links: linksOf(snapshot).map(short) };
}

describe('no result depends on the order of rows or files', () => {
  async function everything(files, options) {
    const { snapshot, pages, summary } = await loaded(files, options);
    const anchorsOf = (k) => {
      const anchors = [];
      snapshot.eachLink(k, (link) => anchors.push([link.target, link.anchor(), link.marks]));
      return anchors;
    };
    return [summary.skipped, pages.map((k) => [snapshot.url(k), snapshot.title(k), snapshot.text(k), anchorsOf(k)])];
  }
  const inAnyOrder = (items, filesOf, options) =>
    fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(items, { minLength: items.length }), async (shuffled) => {
        expect(await everything(filesOf(shuffled), options)).toEqual(await everything(filesOf(items), options));
      }),
      { seed: 12, numRuns: 4 },
    );
  const link = (name, anchor) => ({ url: url(name), anchor });

  test.each(['page', 'host'])('page records and rows of links, at %s grain', (grain) =>
    inAnyOrder(
      [
        { url: url('a'), title: 'One', text: 'uno', links: [link('b', 'p')] },
        { url: url('a'), title: 'Two', text: 'dos', links: [link('b', 'q')] },
        { url: url('a/x'), title: 'Six', links: [link('b', 'r')] },
        { url: url('c'), title: 'Red', captured: false, links: [link('a', 's')] },
        { url: url('c'), title: 'Tan', captured: false },
        ...['t', 'u', 'v'].map((anchor) => ({ source: url('c'), target: url('b'), anchor })),
        { source: url('c'), target: url('a'), anchor: 'w', rel: 'ugc' },
      ],
      (rows) => ({ '1.jsonl': jsonLines(rows.slice(0, 4)), '2.jsonl': jsonLines(rows.slice(4)) }),
      { grain },
    ),
  );

  test('captures, redirects and revisits of one moment', () =>
    inAnyOrder(
      [
        ...[capture('a', 2020, 'One', ['p']), capture('a', 2020, 'Two', ['p']), capture('a', 2020, 'Two', ['q'])],
        ...[capture('b', 2020, 'Same', ['b/x'], digest('S')), capture('c', 2020, 'Same', ['c/x'], digest('S'))],
        ...[revisit('d', 2021, digest('S')), redirect('p', 'r'), redirect('p', 's'), redirect('p', 'r', 302)],
      ],
      (records) => ({ '1.warc': bytes(records.slice(0, 4)), '2.warc': bytes(records.slice(4)) }),
    ));

  test('an empty title does not hide another page record’s', async () => {
    const records = [
      { url: url('a'), title: '', text: 'a much longer text' },
      { url: url('a'), title: 'A', text: '' },
    ];
    const { snapshot } = await loaded({ 'a.jsonl': jsonLines(records) });
    expect([snapshot.title(0), snapshot.text(0)]).toEqual(['A', 'a much longer text']);
  });
});

describe('only the answer to a GET stands for a page', () => {
  const real = [request('GET', 'a', 2020), capture('a', 2020, 'Real', ['b'])];
  const thanks = (fields) => capture('a', 2021, 'Thanks', ['c'], fields);
  const other = capture('z', 2020, 'Other');

  test.each([
    [
      'a request that names its response',
      [thanks(id(1)), other, request('POST', 'a', 2021, { 'WARC-Concurrent-To': '<urn:x:1>' })],
    ],
    [
      'a response that names its request',
      [request('PUT', 'a', 2021, id(1)), other, thanks({ 'WARC-Concurrent-To': '<urn:x:1>' })],
    ],
    ['a request before its response', [request('POST', 'a', 2021), thanks()]],
    ['a request after its response', [thanks(), request('OPTIONS', 'a', 2021)]],
    ['a redirect after a POST', [request('POST', 'a', 2021), redirect('a', 'c', 303, 2021)]],
    ['a HEAD without its request', [response(url('a'), '', { headers: { 'Content-Length': 90 }, fields: on(2021) })]],
  ])('%s', async (_, later) => {
    const { titles, links, summary } = await loaded([...real, ...later]);
    expect([titles.a, links, Object.values(summary.skipped)]).toEqual(['Real', ['a b'], [1]]);
  });

  test('a HEAD and a GET in the same second', async () => {
    const { titles } = await loaded([
      request('HEAD', 'a', 2020, id(1)),
      response(url('a'), '', { fields: on(2020) }),
      ...real,
    ]);
    expect(titles).toEqual({ a: 'Real' });
  });
});

describe('a revisit', () => {
  const NOT_MODIFIED = { 'WARC-Profile': 'http://netpreserve.org/warc/1.1/revisit/server-not-modified' };
  const hashOf = (algorithm, text) => createHash(algorithm).update(text).digest();
  const history = [
    capture('a', 2018, 'First', ['p'], { ...id(1), ...digest(base32(hashOf('sha1', 'first'))) }),
    capture('a', 2019, 'Second', ['q'], digest('SECOND')),
  ];

  test.each([
    ['by id', { 'WARC-Refers-To': '<urn:x:1>' }, 'First'],
    ['by date', { 'WARC-Refers-To-Target-URI': url('a'), 'WARC-Refers-To-Date': '2018-01-01T00:00:00Z' }, 'First'],
    ['by a digest in base 16', digest(hashOf('sha1', 'first').toString('hex')), 'First'],
    ['as the last before it, if the page was not modified', { ...NOT_MODIFIED, ...digest('UNKNOWN') }, 'Second'],
  ])('finds its original %s, with or without a filter', async (_, fields, title) => {
    const files = { '1.warc': bytes(revisit('a', 2020, fields)), '2.warc.gz': gzipEach(history) };
    for (const options of [{}, { from: '2020' }]) expect((await loaded(files, options)).titles).toEqual({ a: title });
  });

  test.each(['sha1', 'sha256', 'md5'])('is not matched by the %s of an empty body', async (algorithm) => {
    for (const empty of [base32(hashOf(algorithm, '')), hashOf(algorithm, '').toString('hex')]) {
      const blank = response(url('blank'), '', { fields: on(2019, digest(empty)) });
      const fields = { ...digest(empty), 'WARC-Refers-To-Target-URI': url('blank') };
      const { titles } = await loaded([
        ...history,
        blank,
        revisit('a', 2020, fields, http('', { status: '304 Same' })),
      ]);
      expect(titles.a).toBe('Second');
    }
  });

  test('takes no other state of the page for a lost original', async () => {
    const lost = revisit('copy', 2020, { ...digest('LOST'), 'WARC-Refers-To-Target-URI': url('a') });
    expect((await loaded([...history, lost])).titles).toEqual({ a: 'Second' });
  });

  test('brings back only its own page when a filter on URLs leaves the original out', async () => {
    const { titles, links, summary } = await loaded([...history, revisit('copy', 2020, digest('SECOND'))], {
      domain: ['copy.example'],
    });
    expect([titles, links, summary.pages]).toEqual([{ copy: 'Second' }, ['copy q'], 2]);
    expect(summary.skipped).toEqual({ 'records outside the chosen URLs': 2 });
  });
});

describe('a split record', () => {
  const whole = http(page('Whole', [url('b'), url('c')]));
  const [cut, end] = [whole.indexOf('c.example'), whole.length];
  const first = (size) =>
    warcRecord('response', url('a'), whole.subarray(0, size), { fields: { ...id(1), 'WARC-Segment-Number': 1 } });
  const next = (number, from, to) =>
    warcRecord('continuation', url('a'), whole.subarray(from, to), {
      fields: {
        'WARC-Segment-Origin-ID': '<urn:x:1>',
        'WARC-Segment-Number': number,
        'WARC-Segment-Total-Length': to === end ? end : undefined,
      },
    });

  test.each([12, 34, 60])('is joined across files in any order, when cut at byte %i', async (size) => {
    const files = { '1.warc': next(3, cut, end), '2.warc.gz': gzipEach([next(2, size, cut)]), '3.warc': first(size) };
    const { titles, links } = await loaded(files, { strict: true });
    expect([titles, links]).toEqual([{ a: 'Whole' }, ['a b', 'a c']]);
  });

  test('that lacks its start is counted', async () => {
    const { summary } = await loaded([capture('z', 2020, 'Other'), next(3, cut, end)]);
    expect(summary.skipped).toEqual({ 'continuations of records that are no page in the inputs': 1 });
  });

  test('that lacks a segment keeps its start, and is reported', async () => {
    const { links, summary } = await loaded([first(cut - 16), next(3, cut, end)]);
    expect([links, summary.problems]).toMatchObject([['a b'], [{ cause: expect.stringContaining('segment 2') }]]);
  });
});

test('any number of interim responses come before the page', async () => {
  const interim = ['100 Continue', '102 Processing', '103 Early Hints'].map((status) => `HTTP/1.1 ${status}\r\n\r\n`);
  expect((await loaded([warcRecord('response', url('a'), bytes(interim, http(page('A'))))])).titles).toEqual({
    a: 'A',
  });
});

test.each([false, true])('WACZ files inside a WACZ are read (deflated: %s)', async (deflate) => {
  const wacz = (name, options) => zip({ 'archive/data.warc.gz': gzipEach([capture(name, 2020, name)]) }, options);
  const inner = { 'b.wacz': wacz('b', { deflate: true }), 'c.wacz': zip({ 'deep.wacz': wacz('c') }) };
  const { titles } = await loaded({ all: zip({ 'a.wacz': wacz('a'), ...inner }, { deflate }) }, { strict: true });
  expect(titles).toEqual({ a: 'a', b: 'b', c: 'c' });
});

describe('a refresh', () => {
  const refreshing = (name, content, rest = '') =>
    response(url(name), `<meta http-equiv=refresh content="${content}">${rest}`);
  const fan = capture('fan', 2020, 'Fan', ['old']);
  const home = capture('old/home', 2020, 'Home');

  test.each([
    [
      'of a notice is a redirect',
      [refreshing('old', `5; url=${url('new')}`, '<title>Old</title>We moved')],
      ['fan new'],
    ],
    [
      'in a header is one too',
      [response(url('old'), '', { headers: { Refresh: `0;url=${url('new')}` } })],
      ['fan new'],
    ],
    [
      'of a splash page leads to its captured target',
      [refreshing('old', '0;/home', '<title>Hi</title>'), home],
      ['fan old/home'],
    ],
    [
      'of a splash page is a link if its target is not captured',
      [refreshing('old', '0;/home', '<title>Hi</title>')],
      ['fan old', 'old old/home'],
    ],
    ['after a long time is a link', [refreshing('old', '300;/home'), home], ['fan old', 'old old/home']],
    [
      'in a slide show joins no pages',
      [refreshing('old', '5;/2', '<title>1</title>'), refreshing('old/2', '5;/', '<title>2</title>')],
      ['fan old', 'old old/2', 'old/2 old'],
    ],
  ])('%s', async (_, records, links) => expect((await loaded([fan, ...records])).links).toEqual(links));
});

describe('redirects of several pages to one', () => {
  const numbered = (count, name) => Array.from({ length: count }, (_, k) => name.replace('#', k));
  async function targetsOf(sources, target, status, more = []) {
    const redirects = sources.map((source) => redirect(source, target, status));
    const { links } = await loaded([capture('fan', 2020, 'Fan', sources), ...redirects, ...more]);
    return links.map((link) => link.slice('fan '.length));
  }

  test.each([
    ['a login page', numbered(2, 's/user#'), 's/accounts/login/', 301],
    ['another host’s login page', numbered(3, 'blog#/'), 'id/ServiceLogin?x=1', 302],
    ['a login page that carries the way back', ['s/user1'], 's/login?next=%2Fuser1', 302],
    ['an error page', numbered(3, 's/p.php?id=#'), 's/404.html', 301],
    ['the home page, from dead pages', numbered(3, 's/item#'), 's', 301],
    ['any page, for the time being', numbered(3, 's/user#'), 's/wall', 307],
    ['a parking page, from many domains', numbered(10, 'd#/'), 'park/lander', 302],
  ])('are not followed to %s', async (_, sources, target, status) =>
    expect(await targetsOf(sources, target, status)).toEqual(sources.map((source) => short(url(source)))),
  );

  test.each([
    ['old domains', numbered(12, 'old#/'), 'new', 302],
    ['short links', numbered(12, 'short/x#'), 'news/story', 301],
    ['tracking variants', numbered(12, 's/story?from=#'), 's/2020/story', 302],
    ['former names', ['s/p/1', 's/draft', 's/first-title'], 's/how-to-fix-a-login-error', 301],
    ['names of the home page', ['s/home', 's/en/', 's/main.php'], 's', 302],
  ])('are followed from %s', async (_, sources, target, status) =>
    expect(await targetsOf(sources, target, status)).toEqual([target]),
  );

  test('are cut at the wall, and a page keeps its capture from before the wall', async () => {
    const { links, titles } = await loaded([
      ...[capture('fan', 2020, 'Fan', ['short/1', 's/b']), capture('s/b', 2019, 'B'), redirect('short/1', 's/a')],
      ...['a', 'b'].flatMap((name) => [
        redirect(`s/${name}`, `s/signin?n=${name}`),
        redirect(`s/signin?n=${name}`, 's/signin'),
      ]),
    ]);
    expect([links, titles['s/b']]).toEqual([['fan s/a', 'fan s/b'], 'B']);
  });
});
