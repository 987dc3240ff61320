import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSpan, spansOf } from '../../../src/formats/archive/archive.js';
import { warc } from '../../../src/formats/archive/warc.js';
import { withFile } from '../../../src/formats/stream/bytes.js';
import { bytes, fileWith, gzipEach, noise, page, recordingSink, response, zstdOf } from '../../support/archives.js';

const zstdEach = (records) => bytes(records.map((record) => zstdOf(record)));
const pages = (kind, count) =>
  Array.from({ length: count }, (_, k) =>
    response(
      `http://${kind}.example/${k}`,
      bytes(page(`${kind} ${k}`), '<!--', noise(4000, k + count).toString('base64')),
    ),
  );

function readInParts(file, compression, partBytes) {
  return withFile(fileWith(file), async (stored) => {
    const { sink, seen } = recordingSink();
    const spans = await spansOf(stored, compression, warc, partBytes);
    for (const span of spans)
      await readSpan(stored, warc, span, sink, (place, cause) => sink.problem('', place, cause));
    return { seen, parts: spans.length };
  });
}

describe.each([
  ['none', bytes],
  ['gzip', gzipEach],
  ['zstd', zstdEach],
])('with compression %s', (compression, pack) => {
  const outer = pages('outer', 120);
  const download = response('http://outer.example/inner.warc', pack(pages('inner', 100)), {
    headers: { 'Content-Type': 'application/warc' },
  });
  const stored = compression === 'gzip' ? gzipSync(download, { level: 0 }) : pack([download]);
  const file = bytes(pack(outer.slice(0, 60)), stored, pack(outer.slice(60)));
  const partBytes = fc.noBias(fc.integer({ min: 30_000, max: 200_000 }));

  test('any cut gives the records of the whole, and none of an archive stored inside it', async () => {
    const whole = await readInParts(file, compression, file.length);
    expect(whole.seen.pages.map(({ title }) => title)).toEqual(outer.map((_, k) => `outer ${k}`));
    await fc.assert(
      fc.asyncProperty(partBytes, async (size) => {
        const { seen, parts } = await readInParts(file, compression, size);
        expect(parts).toBeGreaterThan(2);
        expect(seen).toEqual(whole.seen);
      }),
      { numRuns: 6 },
    );
  });

  test('any cut of a damaged file gives the same records and the same reports', () =>
    fc.assert(
      fc.asyncProperty(partBytes, fc.noBias(fc.nat(file.length)), fc.nat(9000), async (size, at, length) => {
        const damaged = bytes(file.subarray(0, at), file.subarray(at + length));
        const whole = await readInParts(damaged, compression, damaged.length);
        expect((await readInParts(damaged, compression, size)).seen).toEqual(whole.seen);
      }),
      { numRuns: 6 },
    ));
});

test('a file that is one gzip member is not cut', async () => {
  const { seen, parts } = await readInParts(gzipSync(bytes(pages('outer', 100))), 'gzip', 50_000);
  expect([parts, seen.pages.length]).toEqual([1, 100]);
});
