import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupNames } from '../../src/core/group-names.js';
import { NameList, NameTable } from '../../src/core/names.js';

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

      const merged = new NameTable();
      merged.internText('other');
      const ids = new Uint32Array(table.size);
      merged.internAll(table.entries(), ids);
      expect(Array.from(ids, (id) => merged.text(id))).toEqual(distinct);
    }),
    { numRuns: 30 },
  );
});

test('groups are the ranks of the distinct names in byte order', () => {
  fc.assert(
    fc.property(names, (texts) => {
      const list = new NameList();
      for (const text of texts) list.push(Buffer.from(text), 0, Buffer.byteLength(text));
      const sorted = [...new Set(texts)].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
      const { count, groupOf } = groupNames(list);
      expect(count).toBe(sorted.length);
      expect([...groupOf]).toEqual(texts.map((text) => sorted.indexOf(text)));
    }),
    { numRuns: 50 },
  );
});
