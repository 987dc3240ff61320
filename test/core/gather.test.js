import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyInto, sharedUint8 } from '../../src/core/arrays.js';
import { gather, gatherBytes } from '../../src/core/gather.js';

test('a gather gives what single lookups give, for any range and in place', () => {
  const table = Uint32Array.from({ length: 50 }, (_, k) => 2 ** 32 - 1 - 7 * k);
  fc.assert(
    fc.property(fc.array(fc.nat(49), { maxLength: 30, size: 'max' }), fc.nat(5), (list, skipped) => {
      const from = Math.min(skipped, list.length);
      const places = Uint32Array.from(list);
      const bytes = new Uint8Array(list.length - from);
      gatherBytes(Uint8Array.from(table), places, from, list.length, bytes);
      expect([...bytes]).toEqual(list.slice(from).map((place) => table[place] % 256));
      gather(table, places, from, list.length, places, from);
      expect([...places]).toEqual(list.map((place, k) => (k < from ? place : table[place])));
    }),
  );
});

test.each([0, 5, 5000])('copyInto copies %i bytes as `set` does, and refuses what does not fit', (length) => {
  const source = Uint8Array.from({ length: length + 1 }, (_, k) => 1 + (k % 251)).subarray(1);
  const [target, expected] = [sharedUint8(length + 9).subarray(2), new Uint8Array(length + 7)];
  copyInto(target, source, 3);
  expected.set(source, 3);
  expect([...target]).toEqual([...expected]);
  expect(() => copyInto(target, source, 8)).toThrow(RangeError);
});
