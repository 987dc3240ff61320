import fc from 'fast-check';
import { expect, it } from 'vitest';
import { topIndices } from '../../src/core/top.js';

it('topIndices agrees with a full stable sort', () => {
  const scores = fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 600, size: 'max' });
  fc.assert(
    fc.property(scores, fc.integer({ min: 1, max: 130 }), fc.constantFrom(1, -1), (values, count, sign) => {
      const sorted = [...values.keys()]
        .filter((k) => sign * values[k] > 0)
        .sort((a, b) => sign * (values[b] - values[a]));
      expect(topIndices(values, count, sign)).toEqual(sorted.slice(0, count));
    }),
  );
});
