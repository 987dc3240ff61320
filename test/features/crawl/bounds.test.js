import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { answer, html, redirect, serve } from '../../support/sites.js';
import { crawled } from './support.js';

const HTML = { 'Content-Type': 'text/html' };

/** /0 leads to /1 and so on. */
const chain = (length, step) => Object.fromEntries(Array.from({ length }, (_, k) => [`/${k}`, step(`/${k + 1}`)]));
const linking = (next) => html('page', next);

function endless(type) {
  return (response) => {
    const more = () => response.write('<p>more '.repeat(1000), (error) => error || more());
    response.writeHead(200, { 'Content-Type': type });
    more();
  };
}

async function outcomeOf(route, options) {
  const site = await serve({ '/': html('home', '/odd'), '/odd': route });
  return (await crawled(site.origin, options)).entries[1];
}

test('--max-pages is met exactly, however many hosts are open', async () => {
  const urls = Array.from({ length: 20 }, (_, k) => `http://h${k}.example/`);
  const proxy = await serve(Object.fromEntries(urls.map((url) => [url, html('page')])));
  const summary = await crawled(urls, { proxy: proxy.origin, maxPages: 11 });
  expect(summary).toMatchObject({ pages: 11, waiting: 9, ended: 'max-pages' });
  expect(proxy.asked()).toHaveLength(11);
});

test('--max-depth counts links from a seed', async () => {
  const site = await serve(chain(9, linking));
  expect((await crawled(`${site.origin}/0`, { maxDepth: 2 })).ended).toBe('exhausted');
  expect(site.asked()).toEqual(['/0', '/1', '/2']);
});

test('--within keeps to a host or a path', async () => {
  const links = ['http://a.example/in/1', 'http://a.example/inn', 'http://x.b.example/', 'http://c.example/'];
  const proxy = await serve({ 'http://a.example/': html('home', ...links) });
  await crawled('http://a.example/', { proxy: proxy.origin, within: ['a.example/in', 'b.example'] });
  expect(proxy.asked().sort()).toEqual(['http://a.example/', links[0], links[2]]);
});

test('--max-time drops the request that is out, which waits for the next run', async () => {
  const site = await serve({ '/': () => {} });
  const summary = await crawled(site.origin, { maxTime: 0.3, timeout: 600 });
  expect(summary).toMatchObject({ ended: 'max-time', pages: 0, waiting: 1 });
});

test('a page without end is cut at --max-bytes, and a file that is not HTML is not read', async () => {
  expect(await outcomeOf(endless('text/html'), { maxBytes: 5000 })).toMatchObject({ truncated: 'length' });
  const file = await outcomeOf(endless('video/mp4'));
  expect([file.outcome, file.file]).toEqual(['not-html', undefined]);
});

test('--timeout bounds the wait for an answer, and an answer that drips', async () => {
  expect(await outcomeOf(() => {}, { timeout: 1 })).toMatchObject({
    outcome: 'failed',
    reason: 'no answer within 1 s',
  });
  const drip = (response) => {
    const timer = setInterval(() => response.write('<p>drip'), 20);
    response.writeHead(200, HTML).on('close', () => clearInterval(timer));
  };
  expect(await outcomeOf(drip, { timeout: 1 })).toMatchObject({ outcome: 'page', truncated: 'time' });
});

test('a broken answer costs one URL', async () => {
  const cut = (response) => response.socket.end('HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n<html><p>half');
  expect(await outcomeOf(cut)).toMatchObject({ outcome: 'page', truncated: 'disconnect' });
  expect(await outcomeOf((response) => response.socket.end('no HTTP\r\n\r\n'))).toMatchObject({ outcome: 'failed' });
  const huge = answer(200, { ...HTML, 'Content-Encoding': 'gzip' }, gzipSync(Buffer.alloc(40 << 20, ' ')));
  expect(await outcomeOf(huge)).toMatchObject({ outcome: 'not-html' });
});

test('--max-redirects are followed, and no more', async () => {
  const site = await serve({ ...chain(3, redirect), '/3': html('end'), '/': html('home', '/0') });
  expect(await crawled(site.origin, { maxRedirects: 3 })).toMatchObject({ pages: 2, outcomes: { redirect: 3 } });
  expect(await crawled(site.origin, { maxRedirects: 2 })).toMatchObject({
    pages: 1,
    passedOver: { tooManyRedirects: 1 },
  });
});

test('redirects in a circle, or to a file on disk, lead nowhere', async () => {
  const site = await serve({ '/a': redirect('/b'), '/b': redirect('/a'), '/c': redirect('file:///nothing') });
  await expect(crawled(`${site.origin}/a`)).rejects.toThrow('the seeds only redirect');
  await expect(crawled(`${site.origin}/c`)).rejects.toThrow('no page was fetched');
  expect(site.asked()).toEqual(['/a', '/b', '/c']);
});

test.each([
  ['/a?utm_source=x', '/a'],
  ['/a', '/a?utm_source=x'],
])('a redirect from %s to its other spelling %s is followed, once', async (from, to) => {
  const site = await serve({
    '/': html('home', from, `${from}#part`),
    [from]: redirect(to),
    [to]: html('a', from, to),
  });
  const { out, pages } = await crawled(site.origin);
  expect([pages, (await crawled(site.origin, { out })).pages]).toEqual([2, 2]);
  expect(site.asked()).toEqual(['/', from, to]);
});
