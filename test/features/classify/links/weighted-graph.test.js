import { expect, test } from 'vitest';
import {
  chooseRegion,
  eachAdjacentPage,
  induce,
  weightedGraphOf,
} from '../../../../src/features/classify/links/weighted-graph.js';
import { upTo } from '../../../../src/features/classify/sparse.js';
import { stateOf } from '../support.js';

const { graph: path } = stateOf({ text: upTo(30).map(() => []), links: upTo(29).map((page) => [page, page + 1]) });

test('a page with one link and neither text nor label has weight 0', () => {
  const { pageWeight } = weightedGraphOf(
    { inRows: path.in.rows, outRows: path.out.rows },
    path.siteOf,
    new Uint8Array(30),
    Uint32Array.of(29),
  );
  expect([pageWeight[0], pageWeight[1], pageWeight[29]]).toEqual([0, expect.closeTo(Math.SQRT1_2), 1]);
});

test('the region is everything if that fits, and else whole surroundings until the budget is spent', () => {
  const wanted = Uint32Array.of(20, 5, 12);
  expect(chooseRegion(path, wanted, 30)).toEqual({ pages: Uint32Array.from(upTo(30)), surrounded: 3 });
  expect(chooseRegion(path, wanted, 8)).toEqual({
    pages: Uint32Array.of(3, 4, 5, 6, 7, 18, 19, 20, 21, 22),
    surrounded: 2,
  });
});

test('a subgraph keeps the links within it, and the weights', () => {
  const { links, pageWeight } = induce(path, Uint32Array.of(3, 4, 9));
  expect([[...links.out.offsets], [...links.out.targets]]).toEqual([[0, 1, 1, 1], [1]]);
  expect(pageWeight[2]).toBe(path.pageWeight[9]);
});

test('adjacent pages are those beside a page on its site, less the leaves', () => {
  const adjacent = [];
  eachAdjacentPage(
    { siteOf: Uint32Array.of(0, 1, 1, 1, 1, 2), pageWeight: Float32Array.of(1, 1, 1, 0, 1, 1) },
    2,
    (other) => adjacent.push(other),
  );
  expect(adjacent).toEqual([1, 4]);
});
