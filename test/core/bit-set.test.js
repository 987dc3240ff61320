import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitSet } from '../../src/core/bit-set.js';

test('members and their ranks are those of a sorted list', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(199), { maxLength: 150, size: 'max' }), (values) => {
      const flags = Uint8Array.from({ length: 200 }, (_, value) => Number(values.includes(value)));
      const set = BitSet.ofFlags(flags);
      expect(set.count()).toBe(values.length);
      expect(flags.map((_, value) => set.bit(value))).toEqual(flags);
      expect(values.toSorted((a, b) => a - b).map((value) => set.rank(value))).toEqual([...values.keys()]);
    }),
  );
});

test('the members of any range are listed in order', () => {
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.nat(199), { maxLength: 150, size: 'max' }),
      fc.nat(200),
      fc.nat(200),
      (values, a, b) => {
        const set = new BitSet(200);
        for (const value of values) set.add(value);
        const sorted = values.toSorted((x, y) => x - y);
        const [from, to] = [Math.min(a, b), Math.max(a, b)];
        expect([...set.members()]).toEqual(sorted);
        expect([...set.membersBetween(from, to, new Uint32Array(to - from))]).toEqual(
          sorted.filter((value) => value >= from && value < to),
        );
      },
    ),
    { seed: 1 },
  );
});
