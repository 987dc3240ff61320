// DNS is replaced by a table, and the only address ever connected to is that of a server started here.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { hasProgram, startWebtrawl } from '../../support/children.js';
import { folderWith } from '../../support/runs.js';
import { answer, html, redirect, serve } from '../../support/sites.js';
import { crawled, newOut } from './support.js';

vi.mock('node:dns/promises', () => ({
  async lookup(host) {
    if (host === 'inside.example') return [{ address: '127.0.0.1', family: 4 }];
    throw Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { code: 'ENOTFOUND' });
  },
}));

const guarded = { allowPrivate: false };

describe('an address that is not public', () => {
  test('is refused as a seed', async () => {
    const site = await serve({ '/': html('home') });
    await expect(crawled(site.origin, guarded)).rejects.toThrow(/\(loopback\).*add --allow-private/);
    expect(site.requests).toEqual([]);
  });

  test('is refused after the look-up of a name, unless it is allowed', async () => {
    const site = await serve({ '/': html('home') });
    const seed = `http://inside.example:${site.port}/`;
    await expect(crawled(seed, guarded)).rejects.toThrow('inside.example is at 127.0.0.1');
    expect(site.requests).toEqual([]);
    expect((await crawled(seed)).pages).toBe(1);
  });

  test('is refused in a link, a redirect and a redirect of robots.txt, behind a proxy too', async () => {
    const inside = await serve({});
    const proxy = await serve({
      'http://a.example/': html('home', `${inside.origin}/link`, '/go', '/name', 'http://b.example/'),
      'http://a.example/go': redirect(`${inside.origin}/redirect`),
      'http://a.example/name': redirect(`http://inside.example:${inside.port}/`),
      'http://b.example/robots.txt': redirect(`${inside.origin}/robots.txt`),
    });
    const { outcomes } = await crawled('http://a.example/', { ...guarded, proxy: proxy.origin });
    expect(outcomes).toMatchObject({ page: 1, redirect: 2, refused: 4 });
    expect(proxy.requests.filter(({ url }) => url.includes(`:${inside.port}`))).toEqual([]);
    expect(inside.requests).toEqual([]);
  });
});

test('a name that does not exist is said to', async () => {
  await expect(crawled('http://nowhere.example/')).rejects.toThrow('there is no such host');
});

describe('a proxy', () => {
  test('gets its password, which is written nowhere', async () => {
    const proxy = await serve({ 'http://a.example/': html('home') });
    const summary = await crawled('http://a.example/', { proxy: `http://me:p%40ss@127.0.0.1:${proxy.port}` });
    expect(proxy.requests[1].headers).toMatchObject({
      host: 'a.example',
      'proxy-authorization': `Basic ${btoa('me:p@ss')}`,
    });
    const archive = gunzipSync(readFileSync(summary.files[0]));
    expect(archive + JSON.stringify(summary)).not.toMatch(/proxy-authorization|p%40ss|p@ss/i);
  });

  test('that cannot be used ends the crawl', async () => {
    const proxy = await serve({ 'http://a.example/robots.txt': answer(407) });
    await expect(crawled('http://a.example/', { proxy: proxy.origin })).rejects.toThrow('wants a user and a password');
    await expect(crawled('http://a.example/', { proxy: 'socks5://127.0.0.1' })).rejects.toThrow('must be an http URL');
  });
});

describe.skipIf(!hasProgram('openssl', 'version'))('HTTPS', () => {
  async function secureSite() {
    const [key, cert] = ['key', 'cert'].map((name) => join(folderWith(), name));
    const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=a -addext'.split(' ');
    const names = 'subjectAltName=DNS:a.example,IP:127.0.0.1';
    execFileSync('openssl', [...request, names, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const keys = { key: readFileSync(key), cert: readFileSync(cert) };
    const site = await serve({ '/': html('home') }, (handler) => createServer(keys, handler));
    const trusting = (...args) =>
      startWebtrawl(['crawl', ...args, '--out', newOut(), '--delay', '0', '--allow-private'], {
        env: { ...process.env, NODE_EXTRA_CA_CERTS: cert },
      });
    return { ...site, trusting };
  }

  test('is fetched only with a certificate that is trusted', async () => {
    const site = await secureSite();
    const seed = `https://127.0.0.1:${site.port}/`;
    await expect(crawled(seed)).rejects.toThrow(/self.signed certificate/);
    expect(await site.trusting(seed).ended).toBe(0);
    expect(site.asked()).toEqual(['/']);
  });

  test("goes through a proxy's tunnel, and the certificate must be the host's", async () => {
    const [site, proxy, tunnels] = [await secureSite(), await serve({}), new Set()];
    proxy.server.on('connect', ({ url }, client) => {
      const server = connect(site.port, '127.0.0.1');
      tunnels.add(url);
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      for (const socket of [client, server]) socket.on('error', () => {});
      client.pipe(server).pipe(client);
    });
    const child = site.trusting('https://a.example/', 'https://b.example/', '--proxy', proxy.origin, '--json');
    await child.ended;
    expect(JSON.parse(child.stdout).outcomes).toMatchObject({ page: 1, failed: 1 });
    expect([...tunnels].sort()).toEqual(['a.example:443', 'b.example:443']);
    expect(site.requests.map(({ headers }) => headers.host)).toEqual(['a.example', 'a.example']);
  });
});
