import { constants, gunzipSync, gzipSync } from 'node:zlib';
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
  const lengths = [
    ...range(0, 1400),
    ...range(19_160, 19_270),
    ...range(piece - 20, piece + 20),
    ...range(piece + 1010, piece + 1050),
    400_000,
  ];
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

/** Words and repeats of any length and distance, from bytes so unevenly common that some codes are very long. */
function skewedText(seed, length, skew) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
  const text = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const distance = Math.ceil(at ** random());
    const repeated = at > 0 && random() < 0.3 ? Math.floor(400 ** random()) : 0;
    if (repeated === 0) text[at++] = -skew * Math.log(1 - random());
    for (const end = Math.min(length, at + repeated); at < end; at++) text[at] = text[at - distance];
  }
  return text;
}

const STRATEGIES = [constants.Z_DEFAULT_STRATEGY, constants.Z_HUFFMAN_ONLY, constants.Z_RLE, constants.Z_FIXED];

test('what zlib deflates comes back, under any codes, and a member that is cut gives its start', () => {
  for (let seed = 1; seed <= 80; seed++) {
    const text = skewedText(seed, seed % 7 === 0 ? 300_000 : 250 * seed, [0.4, 1.5, 6, 25, 200][seed % 5]);
    const member = gzipSync(text, { strategy: STRATEGIES[seed % 4], memLevel: 1 + (seed % 9) });
    const whole = gunzip(member);
    expect([whole.state, whole.content.equals(text)], `seed ${seed}`).toEqual(['whole', true]);
    const start = member.subarray(0, member.length >> 1);
    const cut = gunzip(start);
    const expected = gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
    expect([cut.state, cut.content.equals(expected)], `seed ${seed}`).toEqual(['cut', true]);
  }
});
