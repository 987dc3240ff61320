import { constants, crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chunksOf } from '../../../src/formats/stream/chunks.js';
import { sniff } from '../../../src/formats/stream/source.js';
import { unzstd } from '../../../src/formats/stream/zstd.js';
import { bytes, dictionaryFrame, fileWith, noise, zstdOf } from '../../support/archives.js';

async function contentOf(stored) {
  const { path, compression } = await sniff({ path: fileWith(stored) });
  const pieces = [];
  const damage = [];
  for await (const chunk of chunksOf(path, compression, (place, cause) => damage.push(`${place}: ${cause}`))) {
    pieces.push(Buffer.from(chunk));
  }
  return { content: Buffer.concat(pieces), damage, compression };
}

const prose = (lines) => bytes(Array.from({ length: lines }, (_, k) => `line ${k} holds ${(k * k) % 977}\n`).join(''));

/** Noise, runs, short periods, prose, and bytes so uneven that they get the longest codes. */
const piece = fc
  .tuple(fc.integer({ min: 0, max: 4 }), fc.nat(150_000), fc.integer({ min: 1, max: 40 }))
  .map(([kind, length, seed]) => {
    if (kind === 0) return noise(length, seed);
    if (kind === 1) return Buffer.alloc(length, seed);
    if (kind === 2) return Buffer.alloc(length, noise(seed, seed));
    if (kind === 3) return prose(length >> 4);
    const random = noise(length + 1, seed);
    return Buffer.alloc(length).map((_, k) => Math.clz32(random.readUInt16LE(k)));
  });
const strategies = [constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE];
const options = fc.record({
  level: fc.constantFrom(0, 1, 6),
  strategy: fc.constantFrom(...strategies),
  memLevel: fc.constantFrom(1, 8),
});

describe('gzip', () => {
  test('gives back whatever zlib compressed, in any number of members', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.array(piece, { maxLength: 4 }), options), { minLength: 1, maxLength: 3 }),
        async (members) => {
          const { content, damage } = await contentOf(
            bytes(members.map(([pieces, how]) => gzipSync(bytes(pieces), how))),
          );
          expect(damage).toEqual([]);
          expect(content.equals(bytes(members.flatMap(([pieces]) => pieces)))).toBe(true);
        },
      ),
      { numRuns: 25 },
    ));

  test('reads past the optional fields of a header, and ignores zeros that fill the last block', async () => {
    const member = gzipSync('content');
    const header = bytes(
      [Buffer.of(0x1f, 0x8b, 8, 2 | 4 | 8 | 16, 0, 0, 0, 0, 0, 3)],
      '\x03\0abc',
      'name\0',
      'comment\0',
    );
    const check = Buffer.of(crc32(header), crc32(header) >> 8);
    const { content, damage } = await contentOf(Buffer.concat([header, check, member.subarray(10)], 512));
    expect([content.toString(), damage]).toEqual(['content', []]);
  });

  test('a file cut anywhere gives a true start of its content, and one report', () => {
    const whole = prose(3000);
    return fc.assert(
      fc.asyncProperty(options, fc.nat(), async (how, at) => {
        const stored = gzipSync(whole, how);
        const kept = 2 + (at % (stored.length - 2));
        const { content, damage } = await contentOf(stored.subarray(0, kept));
        expect(content.equals(whole.subarray(0, content.length))).toBe(true);
        expect(content.length).toBeGreaterThanOrEqual(kept / 2 - 200);
        expect(damage).toEqual([expect.stringMatching(/^byte 0: the gzip data/)]);
      }),
    );
  });

  test('a changed bit is reported, unless it changes nothing', () => {
    const whole = prose(500);
    return fc.assert(
      fc.asyncProperty(options, fc.nat(), fc.nat(7), async (how, at, bit) => {
        const stored = gzipSync(whole, how);
        stored[2 + (at % (stored.length - 2))] ^= 1 << bit;
        const { content, damage } = await contentOf(stored);
        expect(damage.length === 1 || content.equals(whole)).toBe(true);
      }),
    );
  });

  test('damage in the middle ends the content, and says so', async () => {
    const { content, damage } = await contentOf(bytes(gzipSync('one\n'), 'junk', gzipSync('two\n')));
    expect(content.toString()).toBe('one\n');
    expect(damage).toEqual([expect.stringMatching(/^byte 24: .* the rest of the file is not read$/)]);
  });
});

describe('zstd', () => {
  /** A frame of unknown size, as a pipe writes it: a raw block, then blocks of one repeated byte. */
  const streamed = (blocks) =>
    bytes(
      [Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0x50, 3 << 3, 0, 0)],
      'abc',
      Array.from({ length: blocks }, (_, k) => Buffer.of(k === blocks - 1 ? 3 : 2, 0, 0x10, 0x78)),
    );

  test('joins frames, and passes skippable ones', async () => {
    const skippable = bytes([Buffer.of(0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0)], 'xx');
    const { content, damage, compression } = await contentOf(
      bytes(skippable, zstdOf(prose(9000)), skippable, zstdOf(bytes('end'))),
    );
    expect([compression, damage]).toEqual(['zstd', []]);
    expect(content.equals(bytes(prose(9000), 'end'))).toBe(true);
  });

  test.each([
    ['as it is', (dictionary) => dictionary],
    ['compressed', zstdOf],
  ])('uses a dictionary that is stored %s', async (_, store) => {
    const dictionary = noise(2000);
    const frame = zstdOf(dictionary.subarray(100, 1500), dictionary);
    expect(frame.length).toBeLessThan(100);
    const { content } = await contentOf(bytes(dictionaryFrame(store(dictionary)), frame));
    expect(content.equals(dictionary.subarray(100, 1500))).toBe(true);
  });

  test.each([2, 400])('reads a frame of unknown size with %i blocks', async (blocks) => {
    const { content, damage } = await contentOf(streamed(blocks));
    expect([content.length, content.toString('latin1', 0, 5), damage]).toEqual([3 + blocks * 2 ** 17, 'abcxx', []]);
  });

  test('keeps the whole blocks of a frame that is cut short', async () => {
    const whole = prose(40_000);
    const stored = zstdOf(whole);
    const { content, damage } = await contentOf(stored.subarray(0, stored.length - 10));
    expect(content.length).toBeGreaterThan(whole.length - 2 ** 17);
    expect(content.equals(whole.subarray(0, content.length))).toBe(true);
    expect(damage).toEqual([expect.stringContaining('cut short')]);
  });

  test('checks the checksum that the zstd command writes', async () => {
    const frame = Buffer.from(
      '28b52ffd0458690100466f7274792d666976652062797465732066696c6c2061207374726970652c20616e6420736f6d65206d6f726569794b3d',
      'hex',
    );
    expect(unzstd(frame, 1000)).toEqual({
      state: 'whole',
      content: bytes('Forty-five bytes fill a stripe, and some more'),
    });
    frame[20] ^= 1;
    expect(unzstd(frame, 1000).state).toBe('corrupt');
    expect((await contentOf(frame)).damage).toHaveLength(1);
  });
});

test('sniff gives the first 64 KB of content, and does not throw on an empty or ruined file', async () => {
  const whole = prose(9000);
  for (const stored of [whole, gzipSync(whole), zstdOf(whole)]) {
    const { head, size } = await sniff({ path: fileWith(stored) });
    expect([head.equals(whole.subarray(0, 65_536)), size]).toEqual([true, stored.length]);
  }
  for (const stored of ['', Buffer.of(0x1f, 0x8b), Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 9)]) {
    expect((await sniff({ path: fileWith(stored) })).head).toHaveLength(0);
  }
});
