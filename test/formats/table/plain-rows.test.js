import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { PlainRows } from '../../../src/formats/table/plain-rows.js';
import { readFile, sorted } from './support.js';

const ODD = ['', ' ', '007', '1234567890', '"q"', '"a,b"', '"', '#c', "'=x", 'é', 'target', '1.0', 'a b', '\0'];
const numbers = fc.nat({ max: 9 }).chain((digits) => fc.nat({ max: 10 ** digits }).map(String));
const urls = fc.nat({ max: 150 }).map((length) => `http://a.example/${'x'.repeat(length)}`);

test.each([
  ['numbers', numbers, '1'],
  ['URLs', urls, 'http://a.example/'],
])('the fast path reads %s as the general one does', async (_, usual, first) => {
  const cell = fc.oneof(
    { weight: 12, arbitrary: usual },
    fc.constantFrom(...ODD),
    usual.map((text) => `"${text}"`),
  );
  const row = fc.oneof({ weight: 5, arbitrary: fc.tuple(cell, cell) }, fc.array(cell, { maxLength: 4 }));
  const tables = fc.tuple(
    fc.array(row, { maxLength: 40, size: 'max' }),
    fc.constantFrom(',', '\t', ' '),
    fc.constantFrom('\n', '\r\n'),
    fc.constantFrom([], ['weight'], ['anchor']),
  );
  await fc.assert(
    fc.asyncProperty(tables, async ([rows, delimiter, end, more]) => {
      const start = [['source', 'target', ...more], ...Array(50).fill([first, first, ...more])];
      const content = [...start, ...rows].map((cells) => cells.join(delimiter)).join(end);
      const fast = await readFile(content);
      const spy = vi.spyOn(PlainRows, 'of').mockReturnValue(undefined);
      const general = await readFile(content).finally(() => spy.mockRestore());
      expect([sorted(fast.links), fast.problems, fast.notices]).toEqual([
        sorted(general.links),
        general.problems,
        general.notices,
      ]);
    }),
    { numRuns: 40, seed: 1 },
  );
});
