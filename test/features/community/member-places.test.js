import fc from 'fast-check';
import { expect, test } from 'vitest';
import { row, rowCount } from '../../../src/core/csr.js';
import { MemberPlaces } from '../../../src/features/community/member-places.js';

const rowsOf = (rows) => Array.from({ length: rowCount(rows) }, (_, r) => [...row(rows, r)]);

test("a page's row has its sides, and then its places, in ascending order", () => {
  fc.assert(
    fc.property(fc.array(fc.uniqueArray(fc.nat(9))), (sides) => {
      const all = sides.flat();
      const offsets = Uint32Array.from([...sides, []], (_, side) => sides.slice(0, side).flat().length);
      const places = new MemberPlaces({ offsets, pages: Uint32Array.from(all) }, 10);
      const byPage = (list, has) =>
        Array.from({ length: 10 }, (_, page) => [...list.keys()].filter((k) => has(list[k], page)));
      expect(places.memberPages).toBe(new Set(all).size);
      expect(rowsOf(places.sides)).toEqual(byPage(sides, (side, page) => side.includes(page)));
      expect(rowsOf(places.takePlaces())).toEqual(byPage(all, (member, page) => member === page));
    }),
    { seed: 1 },
  );
});
