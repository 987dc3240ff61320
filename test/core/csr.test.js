import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asBuffer } from '../../src/core/arrays.js';
import { buildAdjacency, findLink, row, transpose } from '../../src/core/csr.js';

const PAGES = 70;
const page = fc.nat(PAGES - 1);
const links = fc.array(fc.tuple(fc.oneof(page, fc.constant(3)), page), { maxLength: 400, size: 'max' });
const build = (pairs) => buildAdjacency(PAGES, (visit) => visit(Uint32Array.from(pairs.flat())));
const rowsOf = (rows) => Array.from({ length: PAGES }, (_, r) => [...row(rows, r)]);
const naive = (pairs) =>
  Array.from({ length: PAGES }, (_, r) =>
    [...new Set(pairs.filter(([from]) => from === r).map(([, to]) => to))].sort((a, b) => a - b),
  );

test('rows are sorted and free of repeats, in both directions', () => {
  fc.assert(
    fc.property(links, page, page, (pairs, from, to) => {
      const rows = build(pairs);
      expect(rowsOf(rows)).toEqual(naive(pairs));
      expect(rowsOf(transpose(rows))).toEqual(naive(pairs.map(([a, b]) => [b, a])));
      expect(findLink(rows, from, to) >= 0).toBe(pairs.some(([a, b]) => a === from && b === to));
    }),
  );
});

test('an empty graph has no rows', () => {
  expect([...transpose(buildAdjacency(0, () => {})).offsets]).toEqual([0]);
});

test('a transpose is right across the edges of its bands of columns', () => {
  const column = fc
    .tuple(fc.nat(3), fc.integer({ min: -2, max: 2 }))
    .map(([band, off]) => Math.abs(65_536 * band + off));
  fc.assert(
    fc.property(fc.array(fc.tuple(page, column), { maxLength: 200, size: 'max' }), fc.nat(2), (pairs, spare) => {
      const columns = Math.max(0, ...pairs.map(([, to]) => to + 1)) + spare;
      const expected = buildAdjacency(columns, (visit) => visit(Uint32Array.from(pairs.flatMap(([a, b]) => [b, a]))));
      const { offsets, targets } = transpose(build(pairs), columns);
      expect([...targets]).toEqual([...expected.targets]);
      expect(asBuffer(offsets).equals(asBuffer(expected.offsets))).toBe(true);
    }),
  );
});
