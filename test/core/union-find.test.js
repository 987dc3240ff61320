import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findRoot, flatten, singletons, union } from '../../src/core/union-find.js';

test('each root is the least node of its set, as relabelling by hand finds', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(19), fc.nat(19)), { maxLength: 25 }), (pairs) => {
      const parents = singletons(new Uint32Array(20));
      let labels = [...parents];
      for (const [a, b] of pairs) {
        union(parents, a, b);
        const joined = [labels[a], labels[b]];
        labels = labels.map((label) => (joined.includes(label) ? Math.min(...joined) : label));
      }
      expect(findRoot(parents, 19)).toBe(labels[19]);
      expect([...flatten(parents)]).toEqual(labels);
    }),
    { seed: 1 },
  );
});
