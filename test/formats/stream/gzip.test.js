import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '../../../src/formats/stream/bytes.js';
import { unpack } from '../../../src/formats/stream/codec.js';
import { Gzip } from '../../../src/formats/stream/gzip.js';

const gunzip = (member) => unpack(new Gzip(bytesOf(member)), Number.POSITIVE_INFINITY);
const noise = Buffer.from(Array.from({ length: 400_000 }, (_, k) => Math.imul(k * k + k, 0x9e3779b1) >>> 24));
const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

test("zlib's checksum is accepted at every length, of one piece or several", () => {
  const piece = 1 << 17;
  const lengths = [...range(0, 1400), ...range(piece - 20, piece + 20), ...range(piece + 1010, piece + 1050), 400_000];
  const refused = lengths.filter((length) => {
    const { state, content } = gunzip(gzipSync(noise.subarray(0, length), { level: length % 2 }));
    return state !== 'whole' || !content.equals(noise.subarray(0, length));
  });
  expect(refused).toEqual([]);
});

test('a bit that is flipped in stored content fails the checksum, wherever it is', () => {
  // Ten bytes of gzip header and five of the block's come before the content.
  const stateAfterFlip = (length, place, bit) => {
    const member = gzipSync(noise.subarray(0, length), { level: 0 });
    member[15 + place] ^= 1 << bit;
    return gunzip(member).state;
  };
  expect(range(0, 1500).filter((place) => stateAfterFlip(1500, place, place % 8) !== 'corrupt')).toEqual([]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30_000 }), fc.nat(), fc.nat(7), (length, place, bit) => {
      expect(stateAfterFlip(length, place % length, bit)).toBe('corrupt');
    }),
  );
});
