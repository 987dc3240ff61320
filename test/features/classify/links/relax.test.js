import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Channel, EvidenceBuilder, linkPrior, linkShape } from '../../../../src/features/classify/links/evidence.js';
import { countLinks } from '../../../../src/features/classify/links/markov.js';
import { prepare, relax, runSweep, sweepAll } from '../../../../src/features/classify/links/relax.js';
import { Logit } from '../../../../src/features/classify/logit.js';
import { upTo } from '../../../../src/features/classify/sparse.js';
import { sharesOf, stateOf } from '../support.js';

const groupOf = Uint16Array.of(0, 1);
const untaught = new Logit(linkShape(groupOf)).expected(linkPrior(1));
const LIKE_TO_LIKE = {
  groupOf,
  rounds: [
    [untaught, untaught],
    [untaught, untaught],
  ],
};

const smallGraph = fc.record({
  text: fc.array(
    fc.integer({ min: 2, max: 8 }).map((tenths) => [tenths / 10, 1 - tenths / 10]),
    { minLength: 8, maxLength: 8 },
  ),
  links: fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 20 }),
});

test('labels reach along a path of pages that say nothing, and no further', () => {
  const state = stateOf({
    text: upTo(9).map(() => []),
    links: upTo(7).map((page) => [page, page + 1]),
    labels: [
      [0, 0],
      [7, 1],
    ],
  });
  expect(sweepAll(state, relax(state, LIKE_TO_LIKE))).toEqual({ rounds: 2, residual: 0, converged: true });
  const shares = upTo(9).map((page) => sharesOf(state.beliefs, page, 2));
  expect(shares.slice(0, 8).map(([first, second]) => Number(second > first))).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  expect([shares[0], shares[8]]).toEqual([
    [1, 0],
    [0, 0],
  ]);
});

test('the empty graph settles', () => {
  const state = stateOf({ text: [], links: [] });
  expect(sweepAll(state, relax(state, LIKE_TO_LIKE)).converged).toBe(true);
});

test('the result does not depend on how a sweep is split, or on the order of the parts', () => {
  fc.assert(
    fc.property(smallGraph, fc.nat(8), (graph, cut) => {
      const [whole, split] = [0, 1].map(() => stateOf({ ...graph, labels: [[3, 1]] }));
      sweepAll(whole, relax(whole, LIKE_TO_LIKE));
      const sweeps = relax(split, LIKE_TO_LIKE);
      for (let step = sweeps.next(); !step.done; ) {
        step = sweeps.next(runSweep(split, step.value, cut, 8) + runSweep(split, step.value, 0, cut));
      }
      expect(split.beliefs).toEqual(whole.beliefs);
    }),
  );
});

test('co-citation is the mean over the pages cited with a page, without the page itself', () => {
  fc.assert(
    fc.property(smallGraph, (graph) => {
      const state = stateOf(graph);
      const { pageWeight } = state.graph;
      sweepAll(state, prepare(state));
      const evidence = new EvidenceBuilder(linkShape(groupOf));
      evidence.add(state, 0);
      const { columns, values } = evidence.pageFeatures.finish();
      const found = values[columns.indexOf((1 + Channel.cocited) * 3 + 1)];

      const mean = (pages, valueAt) =>
        pages.reduce((sum, page) => sum + pageWeight[page] * valueAt(page), 0) /
        pages.reduce((sum, page) => sum + pageWeight[page], 0);
      const siblings = (parent) => [...state.graph.out.rows.row(parent)].filter((page) => page !== 0);
      const parents = [...state.graph.in.rows.row(0)].filter((parent) => siblings(parent).length > 0);
      const wanted = mean(parents, (parent) => mean(siblings(parent), (page) => graph.text[page][0]));
      expect(found).toEqual(parents.length > 0 ? expect.closeTo(wanted, 3) : undefined);
    }),
  );
});

test("HyperClass gives Bayes's rule over text and labelled neighbours", () => {
  // Pages of category 0 link to category 1; page 4 links to page 2, which is of category 1.
  const state = stateOf({
    text: [[], [], [], [], [0.3, 0.7]],
    links: [
      [0, 2],
      [0, 3],
      [1, 2],
      [4, 2],
    ],
    labels: [
      [0, 0],
      [1, 0],
      [2, 1],
      [3, 1],
    ],
  });
  const outcome = sweepAll(state, relax(state, { statistics: countLinks(state) }));
  const joint = [0.3 * (4 / 5), 0.7 * (1 / 2)];
  expect(sharesOf(state.beliefs, 4, 2)[0]).toBeCloseTo(joint[0] / (joint[0] + joint[1]), 3);
  expect(outcome.converged).toBe(true);
});
