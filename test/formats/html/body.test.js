import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeBody, MAX_PAGE_BYTES, PAGE_TOO_LARGE } from '../../../src/formats/html/body.js';
import { bytes, noise, zstdOf } from '../../support/archives.js';

const HTML = bytes(`<ul>${Array.from({ length: 300 }, (_, k) => `<li>item ${k * k}\r\n`).join('')}`);

const chunked = (body, end = '\r\n') =>
  bytes(
    `1A;name=value${end}`,
    body.subarray(0, 26),
    end,
    (body.length - 26).toString(16),
    end,
    body.subarray(26),
    `${end}0${end}Trailer: x${end}${end}`,
  );

test.each([
  ['chunks', chunked(HTML), { transfer: 'Chunked' }],
  ['chunks with bare line feeds', chunked(HTML, '\n'), { transfer: 'chunked' }],
  ['gzip', gzipSync(HTML), { content: 'x-gzip' }],
  ['gzip in chunks', chunked(gzipSync(HTML)), { transfer: 'chunked', content: 'gzip' }],
  ['gzip twice', gzipSync(gzipSync(HTML)), { content: 'gzip' }],
  ['gzip that no header names', gzipSync(HTML), {}],
  ['gzip with junk after it', bytes(gzipSync(HTML), '\r\n<!-- 0.1 s -->'), { content: 'gzip' }],
  ['deflate', deflateSync(HTML), { content: 'deflate' }],
  ['bare deflate', deflateRawSync(HTML), { content: 'deflate' }],
  ['brotli', brotliCompressSync(HTML), { content: 'br' }],
  ['zstd', zstdOf(HTML), { content: 'zstd' }],
  ['a body that is none of what is claimed', HTML, { transfer: 'chunked', content: 'gzip, br' }],
])('decodes %s', (_, stored, encodings) => expect(decodeBody(stored, encodings)).toEqual({ body: HTML }));

test.each(['face\r\nvalue of <b>things</b>', '3\r\nmen in a boat', 'Welcome <b>home</b>'])(
  '%j is not taken for chunks or compression',
  (text) =>
    expect(decodeBody(bytes(text), { transfer: 'chunked', content: 'deflate, br' })).toEqual({ body: bytes(text) }),
);

test.each([
  ['chunks', chunked(HTML), { transfer: 'chunked' }],
  ['gzip', gzipSync(HTML), { content: 'gzip' }],
])('keeps the start of %s cut short, with a fault', (_, stored, encodings) => {
  const { body, fault } = decodeBody(stored.subarray(0, stored.length >> 1), encodings);
  expect(body.length).toBeGreaterThan(1000);
  expect([body, fault]).toEqual([HTML.subarray(0, body.length), 'is cut short; its start is kept']);
});

test('a ruined body is a fault, and no page', () => {
  expect(decodeBody(bytes(gzipSync(HTML).subarray(0, 10), noise(500)), {})).toEqual({
    fault: 'has a damaged gzip body',
  });
  expect(decodeBody(noise(500), { content: 'br' })).toEqual({ fault: 'has a damaged brotli body' });
});

test('refuses a body that inflates past the limit', () => {
  const large = Buffer.alloc(MAX_PAGE_BYTES + 1, ' ');
  for (const stored of [gzipSync(large, { level: 1 }), zstdOf(large)])
    expect(decodeBody(stored, {})).toEqual({ fault: PAGE_TOO_LARGE });
});
