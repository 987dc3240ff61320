import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csv } from '../../../src/formats/write/csv.js';

const format = csv({ title: 'text', score: 'number' });
const cellOf = (title) => parse(format.line({ title, score: -1 }), { record_delimiter: '\n' })[0];

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '\r\n=1', '＝1', "'=1"])('%j is guarded', (title) => {
  expect(cellOf(title)).toEqual([`'${title}`, '-1']);
});

test('any text comes back, and no cell starts a formula, even where semicolons part cells', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`a=-@'",;\t\r\n é`) }), (title) => {
      const [cell] = cellOf(title);
      expect(cell).not.toMatch(/^\s*[=+\-@]/);
      expect(cell.replace(/^'(?='*(?:\s*[=+\-@]|[\t\r]))/, '')).toBe(title);
      if (title.includes(';')) expect(format.line({ title })[0]).toBe('"');
    }),
  );
});
