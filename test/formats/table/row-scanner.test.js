import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowScanner, rowStartFinder } from '../../../src/formats/table/row-scanner.js';
import { Block } from '../../../src/formats/text/blocks.js';
import { CUT_WINDOW_BYTES } from '../../../src/formats/text/parts.js';
import { readFile } from './support.js';

const cell = fc.string({ unit: fc.constantFrom('a', 'é', '語', ',', '"', '\n', '\r\n', ' ', '\\'), maxLength: 12 });
const written = fc
  .tuple(cell, fc.boolean())
  .map(([text, always]) => (always || /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
const lines = fc.array(
  fc.array(written, { maxLength: 4 }).map((cells) => `${[...cells, 'end'].join(',')}\n`),
  { minLength: 1 },
);

test('rows are split as csv-parse splits them', () => {
  fc.assert(
    fc.property(lines, (table) => {
      const rows = new RowScanner(Block.of(table.join('')), ',');
      const found = [];
      while (rows.next()) found.push(rows.texts());
      const expected = parse(table.join(''), { relax_column_count: true, record_delimiter: '\n' });
      expect(found).toEqual(expected.map((cells) => cells.map((text) => text.trim())));
    }),
  );
});

test('a cut from anywhere falls at the start of a row, or nowhere', () => {
  const filler = `${'a'.repeat(CUT_WINDOW_BYTES / 2)}\n`;
  const findStart = rowStartFinder(',');
  fc.assert(
    fc.property(lines, fc.nat(), (table, place) => {
      const text = table.join('');
      const starts = table.map((_, k) => table.slice(0, k + 1).join('').length);
      const from = place % text.length;
      const start = findStart(text.slice(from) + filler);
      expect(start === 0 || starts.includes(from + start)).toBe(true);
    }),
    { numRuns: 300 },
  );
});

test('a large file with line ends inside quotes is read in parts, each row once', async () => {
  const anchor = `${'x'.repeat(2000)}\n9,9,"no row"\n${'y'.repeat(2000)}`;
  const count = 4400;
  const table = Array.from({ length: count }, (_, k) => `${k},${k + 1},"${anchor.replaceAll('"', '""')}"\n`);
  const { links, problems, plan } = await readFile(`source,target,anchor\n${table.join('')}broken\n`);
  expect(plan.parts).toHaveLength(2);
  expect(links).toHaveLength(count);
  expect(links.every(([source, , text], k) => source === String(k) && text === anchor)).toBe(true);
  expect(problems).toEqual([expect.stringMatching(/^line \d+ after byte \d+: the row has no target/)]);
});
