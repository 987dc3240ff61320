import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countCoCitations } from '../../../src/features/rank/co-citation.js';

test('counts are exact, and every citing page is there unless its rows were sampled', () => {
  const row = fc.uniqueArray(fc.nat(79), { maxLength: 70, size: 'max' }).map((pages) => Uint32Array.from(pages).sort());
  fc.assert(
    fc.property(fc.array(row, { maxLength: 8 }), fc.integer({ min: 1, max: 20 }), (rows, sample) => {
      const { pages, counts } = countCoCitations(rows, sample);
      expect(counts).toEqual(pages.map((page) => rows.filter((citing) => citing.includes(page)).length));
      const shortRows = rows.filter(({ length }) => length <= sample);
      expect([...pages]).toEqual(expect.arrayContaining(shortRows.flatMap((citing) => [...citing])));
    }),
  );
});
