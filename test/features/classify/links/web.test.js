import { expect, test } from 'vitest';
import { chooseRegion, eachMate, induce, webOf } from '../../../../src/features/classify/links/web.js';
import { upTo } from '../../../../src/features/classify/sparse.js';
import { fieldOf } from '../support.js';

const { web: path } = fieldOf({ text: upTo(30).map(() => []), links: upTo(29).map((page) => [page, page + 1]) });

test('a page with one link and neither text nor label has no voice', () => {
  const { voice } = webOf(path.graph, path.siteOf, new Uint8Array(30), Uint32Array.of(29));
  expect([voice[0], voice[1], voice[29]]).toEqual([0, expect.closeTo(Math.SQRT1_2), 1]);
});

test('the region is everything if that fits, and else whole surroundings until the budget is spent', () => {
  const wanted = Uint32Array.of(20, 5, 12);
  expect(chooseRegion(path, wanted, 30)).toEqual({ pages: Uint32Array.from(upTo(30)), surrounded: 3 });
  expect(chooseRegion(path, wanted, 8)).toEqual({
    pages: Uint32Array.of(3, 4, 5, 6, 7, 18, 19, 20, 21, 22),
    surrounded: 2,
  });
});

test('an induced web keeps the links within it, and the voices', () => {
  const { graph, voice } = induce(path, Uint32Array.of(3, 4, 9));
  expect([[...graph.out.offsets], [...graph.out.targets]]).toEqual([[0, 1, 1, 1], [1]]);
  expect(voice[2]).toBe(path.voice[9]);
});

test('mates are the pages with a voice beside a page on its site', () => {
  const mates = [];
  eachMate({ siteOf: Uint32Array.of(0, 1, 1, 1, 1, 2), voice: Float32Array.of(1, 1, 1, 0, 1, 1) }, 2, (mate) =>
    mates.push(mate),
  );
  expect(mates).toEqual([1, 4]);
});
