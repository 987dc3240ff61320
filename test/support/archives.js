// Builds WARC, ARC, zstd and zip files, and reads files into plain lists of what the sink was told.
import { join } from 'node:path';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import zstd from '@bokuweb/zstd-wasm';
import { archiveReaders } from '../../src/formats/archive/readers.js';
import { linksOf } from '../../src/formats/html/scanner.js';
import { sniff } from '../../src/formats/stream/source.js';
import { folderWith } from './runs.js';

await zstd.init();
const compressor = zstd.createCCtx();

export const bytes = (...pieces) => Buffer.concat(pieces.flat().map((piece) => Buffer.from(piece)));

const lines = (fields, end) =>
  Object.entries(fields)
    .flatMap(([name, values]) => [values ?? []].flat().map((value) => `${name}: ${value}${end}`))
    .join('');

export const page = (title, links = []) =>
  `<html><title>${title}</title><p>About ${title}.${links.map((url) => ` <a href="${url}">link</a>`).join('')}</html>`;

/** Header values are written as Latin-1. An array repeats a header, and undefined leaves it out. */
export const http = (body, { status = '200 OK', headers = {}, end = '\r\n' } = {}) =>
  bytes(
    Buffer.from(`HTTP/1.1 ${status}${end}${lines({ 'Content-Type': 'text/html', ...headers }, end)}${end}`, 'latin1'),
    body,
  );

export function warcRecord(type, url, block, { fields = {}, version = '1.0', end = '\r\n', closing = end + end } = {}) {
  const all = {
    'WARC-Type': type,
    'WARC-Target-URI': url,
    'WARC-Date': '2020-01-02T03:04:05Z',
    'Content-Type': `application/http; msgtype=${type}`,
    'Content-Length': Buffer.byteLength(block),
    ...fields,
  };
  return bytes(`WARC/${version}${end}${lines(all, end)}${end}`, block, closing);
}

/** A WARC response. The options are those of `http` and `warcRecord`. */
export const response = (url, body, options) => warcRecord('response', url, http(body, options), options);

export const ARC_HEADER = bytes(
  'filedesc://test.arc 0.0.0.0 20000101000000 text/plain 65\n',
  '1 0 Test\nURL IP-address Archive-date Content-type Archive-length\n\n',
);

export const arcRecord = (url, block, middle = '192.0.2.1 20010203040506 text/html') =>
  bytes(Buffer.from(`${url} ${middle} ${Buffer.byteLength(block)}\n`, 'latin1'), block, '\n');

export const gzipEach = (records, options) => bytes(records.map((record) => gzipSync(record, options)));

export const zstdOf = (content, dictionary) =>
  Buffer.from(dictionary ? zstd.compressUsingDict(compressor, content, dictionary, 3) : zstd.compress(content, 3));

function numbers(...sized) {
  return bytes(
    sized.map(([size, value]) => {
      const piece = Buffer.alloc(size);
      piece.writeUIntLE(value, 0, size);
      return piece;
    }),
  );
}

export const dictionaryFrame = (content) => bytes(numbers([4, 0x184d2a5d], [4, content.length]), content);

export function zip(files, { deflate = false } = {}) {
  let body = bytes();
  let directory = bytes();
  for (const [name, content] of Object.entries(files)) {
    const stored = deflate ? deflateRawSync(content) : Buffer.from(content);
    const sizes = numbers(
      [4, crc32(content)],
      [4, stored.length],
      [4, Buffer.byteLength(content)],
      [2, name.length],
      [2, 0],
    );
    const shared = bytes(numbers([2, 20], [2, 0], [2, deflate ? 8 : 0], [4, 0]), sizes);
    directory = bytes(directory, 'PK\x01\x02\x14\0', shared, Buffer.alloc(10), numbers([4, body.length]), name);
    body = bytes(body, 'PK\x03\x04', shared, name, stored);
  }
  const count = Object.keys(files).length;
  return bytes(
    body,
    directory,
    'PK\x05\x06',
    numbers([4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]),
  );
}

/** The same bytes for the same seed, which do not compress. */
export function noise(length, seed = 1) {
  let state = seed;
  return Buffer.alloc(length).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state >>> 24;
  });
}

/** A Sink whose names are the strings themselves. */
export function recordingSink() {
  const seen = { pages: [], redirects: [], revisits: [], skipped: {}, problems: [] };
  const textOf = (content, start, end) => content && Buffer.from(content.subarray(start, end)).toString();
  let links = [];
  const sink = {
    name: (text) => text,
    nameAt: textOf,
    wants: () => true,
    linkInText: (url, marks, start, end) => links.push((text) => ({ url, marks, anchor: textOf(text, start, end) })),
    linksInText(batch) {
      for (const { url, marks, start, end } of linksOf(batch)) sink.linkInText(url, marks, start, end);
    },
    linkWithAnchor: (url, marks, anchor, start, end) =>
      links.push(() => ({ url, marks, anchor: textOf(anchor, start, end) })),
    capture(url, { title, text, ...rest }) {
      seen.pages.push({
        url,
        title: textOf(title),
        text: textOf(text),
        links: links.map((link) => link(text)),
        ...rest,
      });
      links = [];
    },
    cancel() {
      links = [];
    },
    otherRequest() {},
    redirect: (from, to) => seen.redirects.push([from, to]),
    revisit: (url, _date, digest, original) => seen.revisits.push({ url, digest, original }),
    skip(what, count = 1) {
      if (count > 0) seen.skipped[what] = (seen.skipped[what] ?? 0) + count;
    },
    problem: (_file, place, cause) => seen.problems.push(`${place}: ${cause}`),
    rest: () => false,
  };
  return { sink, seen };
}

export const fileWith = (content, name = 'file') => join(folderWith({ [name]: content }), name);

/** What the archive readers make of a file, with its format; nothing if they do not know it. */
export async function readArchive(content, name) {
  const source = await sniff({ path: fileWith(content, name) });
  const reader = archiveReaders.find((candidate) => candidate.recognises(source));
  if (!reader) return undefined;
  const { sink, seen } = recordingSink();
  for (const part of await reader.plan([source], {})) await reader.read(JSON.parse(JSON.stringify(part)), sink, {});
  return { format: reader.format, ...seen, titles: seen.pages.map(({ title }) => title) };
}
