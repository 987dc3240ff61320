// Waits are only ever checked to be long enough, so a slow machine cannot fail these.
import { describe, expect, test } from 'vitest';
import { version } from '../../../src/package.js';
import { answer, html, inTurn, redirect, serve } from '../../support/sites.js';
import { crawled, gapsOf, newOut } from './support.js';

const pages = () => ({ '/': html('home', '/a', '/b'), '/a': html('a'), '/b': html('b') });
const FORBID_A = 'User-agent: *\nDisallow: /a\n';

describe('robots.txt', () => {
  test('is read first and once, and obeyed', async () => {
    const site = await serve({ ...pages(), '/robots.txt': FORBID_A });
    const { outcomes } = await crawled(site.origin);
    expect(site.requests.map(({ url }) => url)).toEqual(['/robots.txt', '/', '/b']);
    expect(outcomes).toMatchObject({ page: 2, disallowed: 1 });
  });

  test('holds where a redirect leads, on another server too', async () => {
    const other = await serve({ ...pages(), '/robots.txt': FORBID_A });
    const site = await serve({ '/': html('home', '/go'), '/go': redirect(`${other.origin}/a`) });
    expect((await crawled(site.origin)).outcomes.disallowed).toBe(1);
    expect(other.asked()).toEqual([]);
  });

  test.each([
    ['with a byte-order mark and CR', { '/robots.txt': `\uFEFF${FORBID_A.replaceAll('\n', '\r')}` }],
    ['at the end of 500 KiB', { '/robots.txt': `${'#\n'.repeat(250 << 10)}${FORBID_A}${'#\n'.repeat(99 << 10)}` }],
    [
      'behind five redirects',
      {
        '/robots.txt': redirect('/1'),
        ...Object.fromEntries([1, 2, 3, 4].map((k) => [`/${k}`, redirect(`/${k + 1}`)])),
        '/5': FORBID_A,
      },
    ],
    ['on the second try', { '/robots.txt': inTurn(answer(503), FORBID_A) }],
  ])('is found %s', async (_, robots) => {
    const site = await serve({ ...pages(), ...robots });
    expect((await crawled(site.origin)).outcomes).toMatchObject({ page: 2, disallowed: 1 });
  });

  test.each([401, 403, 404])('allows everything if it answers %i', async (status) => {
    const site = await serve({ ...pages(), '/robots.txt': answer(status, {}, FORBID_A) });
    expect((await crawled(site.origin)).pages).toBe(3);
  });

  test.each([
    [answer(500), 'robots.txt answered 500'],
    [(response) => response.destroy(), 'the connection was closed early'],
  ])('allows nothing while it is unreachable (%#)', async (robots, reason) => {
    const site = await serve({ ...pages(), '/robots.txt': robots });
    await expect(crawled(site.origin)).rejects.toThrow(`no page was fetched (${site.origin}/: ${reason})`);
    expect(site.asked()).toEqual([]);
  });
});

test('links that a page or its headers disown are not followed, nor are those to files', async () => {
  const site = await serve({
    '/': `${html('home', '/meta', '/header', '/x.pdf', 'mailto:a@b.example')}<a rel="nofollow" href="/no">no</a>`,
    '/meta': `<meta name="robots" content="noindex, nofollow">${html('meta', '/no')}`,
    '/header': answer(200, { 'Content-Type': 'text/html', 'X-Robots-Tag': 'noindex, nofollow' }, html('head', '/no')),
  });
  await crawled(site.origin);
  expect(site.asked().sort()).toEqual(['/', '/header', '/meta']);
});

test('every request names the crawler', async () => {
  const site = await serve(pages());
  await crawled(site.origin, { contact: 'me@a.example' });
  const agents = new Set(site.requests.map(({ headers }) => headers['user-agent']));
  expect([...agents]).toEqual([`webtrawl/${version()} (+me@a.example)`]);
  await expect(crawled(site.origin, { contact: 'a\r\nCookie: b' })).rejects.toThrow('one line of ASCII');
});

test.each([
  ['--delay', { delay: 0.15 }, ''],
  ['a longer Crawl-delay', { delay: 0.01 }, 'User-agent: *\nCrawl-delay: 0.15'],
])('requests to a host are parted by %s', async (_, options, robots) => {
  const site = await serve({ ...pages(), '/robots.txt': robots });
  await crawled(site.origin, options);
  expect(gapsOf(site)).toHaveLength(3);
  expect(Math.min(...gapsOf(site))).toBeGreaterThanOrEqual(150);
});

describe('Retry-After', () => {
  const byOwnClock = { Date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'Retry-After': 'Mon, 01 Jan 2001 00:00:01 GMT' };

  test.each([
    ['in seconds', answer(429, { 'Retry-After': '1' })],
    ["as a date, by the server's clock", answer(503, byOwnClock)],
  ])('%s rests the whole host', async (_, busy) => {
    const site = await serve({ ...pages(), '/a': inTurn(busy, html('a')) });
    const { outcomes } = await crawled(site.origin, { strategy: 'breadth-first' });
    expect(site.asked()).toEqual(['/', '/a', '/a', '/b']);
    expect(gapsOf(site)[2]).toBeGreaterThanOrEqual(1000);
    expect(outcomes).toMatchObject({ page: 3, busy: 0 });
  });

  test('of a day ends the crawl, and binds the next one', async () => {
    const site = await serve({ ...pages(), '/a': answer(429, { 'Retry-After': '86400' }) });
    const options = { out: newOut(), strategy: 'breadth-first' };
    expect(await crawled(site.origin, options)).toMatchObject({ ended: 'postponed', pages: 1, waiting: 2 });
    expect(await crawled(site.origin, options)).toMatchObject({ ended: 'postponed', pages: 1, waiting: 2 });
    expect(site.requests).toHaveLength(3);
  });

  test('a URL that stays busy is given up after three tries', async () => {
    const site = await serve({ ...pages(), '/a': answer(503, { 'Retry-After': '0' }) });
    expect((await crawled(site.origin)).outcomes).toMatchObject({ page: 2, failed: 1 });
    expect(site.asked().filter((url) => url === '/a')).toHaveLength(3);
  });
});
