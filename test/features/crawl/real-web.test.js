// What real servers do: unclean headers, cookie checks, refreshes and traps. Every server here is on loopback.
import { describe, expect, test, vi } from 'vitest';
import { StoredResponse } from '../../../src/features/crawl/response.js';
import { isTrap } from '../../../src/features/crawl/traps.js';
import { answer, html, redirect, serve } from '../../support/sites.js';
import { crawled } from './support.js';

const HTML = { 'Content-Type': 'text/html' };
const BODY = html('home', '/next');
const CHUNKS = `${BODY.length.toString(16)} \r\n${BODY}\r\n0\r\n\r\n`;

test.each([
  ['folded', `HTTP/1.1 200 OK\r\nContent-Type:\r\n text/html;\r\n\tcharset=utf-8\r\n\r\n${BODY}`],
  ['LF only', `HTTP/1.0 200 OK\nContent-Type: text/html\n\n${BODY}`],
  ['a loose status line', `\r\nhttp/1.1  200\r\nContent-Type : text/html\r\n\r\n${BODY}`],
  ['junk lines and controls', `HTTP/1.1 200 OK\r\nno colon\r\nBad Name: 1\r\n: 2\r\nX: a\x01\0b\r\n\r\n${BODY}`],
  ['a repeated length', `HTTP/1.1 200 OK\r\n${`Content-Length: ${BODY.length}\r\n`.repeat(2)}\r\n${BODY}`],
  ['a length that is no number', `HTTP/1.1 200 OK\r\nContent-Length: many\r\n\r\n${BODY}`],
  ['a length beside chunks', `HTTP/1.1 200 OK\r\nContent-Length: 3\r\nTransfer-Encoding: chunked\r\n\r\n${CHUNKS}`],
  ['bytes after the body', `HTTP/1.1 200 OK\r\nContent-Length: ${BODY.length}\r\n\r\n${BODY}junk`],
  ['interim responses', `HTTP/1.1 100 Continue\n\nHTTP/1.1 103 Early Hints\nLink: </a>\n\nHTTP/1.1 200 OK\n\n${BODY}`],
])('headers are read as a browser reads them: %s', async (_, raw) => {
  const site = await serve({ '/': (response) => response.socket.end(raw), '/next': html('next') });
  expect(await crawled(site.origin)).toMatchObject({ pages: 2, truncated: 0 });
});

test.each([
  [['noarchive', 'nofollow'], 1],
  ['max-snippet: 20, nofollow', 1],
  ['webtrawl: nofollow', 1],
  ['otherbot: nofollow', 2],
])('X-Robots-Tag %j', async (value, pages) => {
  const site = await serve({ '/': answer(200, { ...HTML, 'X-Robots-Tag': value }, BODY), '/next': html('next') });
  expect((await crawled(site.origin)).pages).toBe(pages);
});

test.each(['Sun, 06 Nov 1994 08:50:37 GMT', 'Sunday, 06-Nov-94 08:50:37 GMT', 'Sun Nov  6 08:50:37 1994'])(
  'Retry-After: %s is in UTC, whatever the local time',
  (date) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const wait = (headers) => new StoredResponse(`HTTP/1.1 503 Busy\r\n${headers}\r\n\r\n`).retryAfter(784111777000);
    const waits = [wait(`Retry-After: ${date}`), wait(`Date: ${date}\r\nRetry-After: Sun, 06 Nov 1994 08:51:37 GMT`)];
    vi.unstubAllEnvs();
    expect(waits).toEqual([60_000, 60_000]);
  },
);

test('a refresh is followed as a redirect is, at no cost in depth', async () => {
  const site = await serve({
    '/': '<meta http-equiv=refresh content="0; url=/header">',
    '/header': answer(200, { ...HTML, Refresh: '0; url=/splash' }),
    '/splash': '<title>Welcome</title><meta http-equiv=refresh content="3;/home">',
    '/home': html('home', '/deeper'),
  });
  expect((await crawled(site.origin, { maxDepth: 0 })).outcomes).toMatchObject({ redirect: 2, page: 2 });
  expect(site.asked()).toEqual(['/', '/header', '/splash', '/home']);
});

describe('cookies', () => {
  const guarded = (page, otherwise) => (response) =>
    (response.req.headers.cookie === 'ok=1' ? answer(200, HTML, page) : otherwise)(response);
  const setting = (Location) => answer(302, { Location, 'Set-Cookie': 'ok=1; Path=/; Max-Age=600' });

  test.each([
    ['to the same URL', setting('/')],
    ['by way of another', redirect('/check')],
  ])('pass a check that redirects %s, and last into the next run', async (_, check) => {
    const site = await serve({
      '/': guarded(BODY, check),
      '/check': setting('/'),
      '/next': guarded(html('next'), answer(403)),
    });
    const { out } = await crawled(site.origin, { maxPages: 1 });
    const asked = site.asked();
    expect(await crawled(site.origin, { out })).toMatchObject({ pages: 2, resumed: 1, waiting: 0 });
    expect(site.asked()).toEqual([...asked, '/next']);
  });

  test('that change with every redirect end the chain', async () => {
    let count = 0;
    const site = await serve({
      '/': (response) => answer(302, { Location: '/', 'Set-Cookie': `n=${count++}` })(response),
    });
    await expect(crawled(site.origin)).rejects.toThrow('no page was fetched');
    expect(count).toBe(3);
  });

  test('go only to their own site', async () => {
    const cookies = { 'Set-Cookie': ['own=1', 'foreign=1; Domain=b.example', 'gone=1; Max-Age=0'] };
    const proxy = await serve({
      'http://a.example/': answer(200, { ...HTML, ...cookies }, html('a', '/x', '//b.example/')),
    });
    await crawled('http://a.example/', { proxy: proxy.origin });
    const sent = proxy.requests
      .filter(({ headers }) => headers.cookie)
      .map(({ url, headers }) => [url, headers.cookie]);
    expect(sent).toEqual([['http://a.example/x', 'own=1']]);
  });
});

describe('a trap', () => {
  test.each([
    ['one segment', (path) => html(path, 'x/'), 3],
    ['two in turn', (path) => html(path, 'a/b/'), 3],
    ['a growing query', (path) => html(path, `${path}${path.includes('?') ? '&' : '?'}p=1`), 3],
    ['one page with several relative links', () => html('same', 'a/', 'b/'), 15],
  ])('of %s is left', async (_, pageAt, most) => {
    const site = await serve(new Proxy({}, { get: (_, path) => (path === '/robots.txt' ? undefined : pageAt(path)) }));
    const { pages, ended, passedOver } = await crawled(site.origin, { maxPages: 60 });
    expect([ended, passedOver.traps > 0]).toEqual(['exhausted', true]);
    expect(pages).toBeLessThanOrEqual(most);
  });

  test.each([
    ['/2001/01/01/01/', '/'],
    ['/user/user/tree/main/src/main', '/'],
    ['/a/a/a/page', '/a/a/a/'],
  ])('%s from %s is none', (path, source) =>
    expect(isTrap(new URL(path, 'http://a.example'), new URL(source, 'http://a.example'))).toBe(false),
  );
});
