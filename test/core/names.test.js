import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameTable } from '../../src/core/names.js';

const names = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'é', 'aaaa', '語'), maxLength: 7 }), {
  maxLength: 900,
  size: 'max',
});

test('a table numbers names as a Map does, and gives them back', () => {
  fc.assert(
    fc.property(names, (texts) => {
      const table = new NameTable(4);
      const distinct = [...new Set(texts)];
      expect(texts.map((text) => table.internText(text))).toEqual(texts.map((text) => distinct.indexOf(text)));
      expect(distinct.map((_, id) => table.text(id))).toEqual(distinct);
      expect(table.find(Buffer.from('zz'), 0, 2)).toBe(-1);
    }),
    { numRuns: 30 },
  );
});
