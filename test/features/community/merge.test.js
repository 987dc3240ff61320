import { expect, test } from 'vitest';
import { membersOf } from '../../../src/features/community/community.js';
import { mergeCommunities } from '../../../src/features/community/merge.js';
import { range } from './support.js';

const from = (start, length) => range(length, (k) => start + k);

/** Each is `[hubs, authorities, tiesOfPage]`, best first. By default a page is tied to the whole other side. */
function merge(...communities) {
  const sides = communities.flatMap((community) => community.slice(0, 2));
  const tiesOf = (side, page) => communities[side >> 1][2]?.[page] ?? sides[side ^ 1].length;
  const merged = mergeCommunities(
    {
      offsets: Uint32Array.from(range(sides.length + 1, (k) => sides.slice(0, k).flat().length)),
      pages: Uint32Array.from(sides.flat()),
      ties: Uint32Array.from(sides.flatMap((pages, side) => pages.map((page) => tiesOf(side, page)))),
      seeds: Uint32Array.from(range(communities.length)),
      scores: Float64Array.from(communities, (_, k) => 100 - k),
    },
    100,
  );
  return Array.from(merged.seeds, (seed, k) => ({ seed, hubs: [...membersOf(merged, k).hubs] }));
}

const seeds = (merged) => merged.map(({ seed }) => seed);
const first = [from(0, 10), from(10, 10)];
const second = [from(20, 10), from(30, 10)];

test('nothing merges to nothing', () => {
  expect(merge()).toEqual([]);
});

test('a copy, a part and a blend of better communities are merged away', () => {
  const blend = [
    [0, 1, 20, 21, 90],
    [10, 11, 30, 31, 91],
  ];
  expect(seeds(merge(first, second, first, [from(0, 4), from(10, 4)], blend))).toEqual([0, 1]);
});

test('communities that only overlap both stay', () => {
  expect(merge(first, [[0, 1, 40, 41, 42], from(50, 5)])[1].hubs).toEqual([0, 1, 40, 41, 42]);
});

test('a page leaves the community to which it has only stray links', () => {
  expect(merge(first, [[0, 40, 41, 42], from(50, 10), { 0: 2, 40: 2 }])[1].hubs).toEqual([40, 41, 42]);
});
