import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findChanges } from '../../../src/features/community/changes.js';
import { range } from './support.js';

const from = (start, length) => range(length, (k) => start + k);
const communities = fc.uniqueArray(fc.uniqueArray(fc.nat(40), { minLength: 3, maxLength: 15 }), {
  maxLength: 8,
  selector: (pages) => pages.toSorted().join(),
});

test('each kind of change is told', () => {
  const before = [
    from(0, 20),
    from(100, 20),
    from(200, 20),
    from(300, 40),
    from(400, 20),
    from(420, 20),
    from(500, 20),
  ];
  const after = [
    from(900, 20),
    from(100, 30),
    from(200, 12),
    from(300, 20),
    from(320, 20),
    from(400, 40),
    from(501, 20),
  ];
  expect(findChanges(before, after)).toEqual([
    { change: 'born', before: [], after: [0] },
    { change: 'died', before: [0], after: [] },
    { change: 'grew', before: [1], after: [1] },
    { change: 'shrank', before: [2], after: [2] },
    { change: 'split', before: [3], after: [3, 4] },
    { change: 'merged', before: [4, 5], after: [5] },
    { change: 'stayed', before: [6], after: [6] },
  ]);
});

test('against itself everything stays, however it overlaps', () => {
  fc.assert(
    fc.property(communities, (list) => {
      expect(findChanges(list, list)).toEqual(list.map((_, k) => ({ change: 'stayed', before: [k], after: [k] })));
    }),
  );
});

test('no community goes untold', () => {
  fc.assert(
    fc.property(communities, communities, (before, after) => {
      const changes = findChanges(before, after);
      expect(new Set(changes.flatMap((change) => change.before)).size).toBe(before.length);
      expect(new Set(changes.flatMap((change) => change.after)).size).toBe(after.length);
    }),
  );
});
