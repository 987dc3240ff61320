import fc from 'fast-check';
import { expect, test } from 'vitest';
import { row } from '../../../../src/core/csr.js';
import { Channel, EvidenceBuilder, linkPrior, linkShape } from '../../../../src/features/classify/links/evidence.js';
import { countLinks } from '../../../../src/features/classify/links/markov.js';
import { prepare, relax, runSweep, sweepAll } from '../../../../src/features/classify/links/relax.js';
import { Logit } from '../../../../src/features/classify/logit.js';
import { upTo } from '../../../../src/features/classify/sparse.js';
import { fieldOf, sharesOf } from '../support.js';

const groupOf = Uint16Array.of(0, 1);
const untaught = new Logit(linkShape(groupOf)).expected(linkPrior(1));
const LIKE_TO_LIKE = {
  groupOf,
  rounds: [
    [untaught, untaught],
    [untaught, untaught],
  ],
};

const smallWeb = fc.record({
  text: fc.array(
    fc.integer({ min: 2, max: 8 }).map((tenths) => [tenths / 10, 1 - tenths / 10]),
    { minLength: 8, maxLength: 8 },
  ),
  links: fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 20 }),
});

test('labels reach along a path of pages that say nothing, and no further', () => {
  const field = fieldOf({
    text: upTo(9).map(() => []),
    links: upTo(7).map((page) => [page, page + 1]),
    labels: [
      [0, 0],
      [7, 1],
    ],
  });
  expect(sweepAll(field, relax(field, LIKE_TO_LIKE))).toEqual({ rounds: 2, residual: 0, converged: true });
  const shares = upTo(9).map((page) => sharesOf(field.beliefs, page, 2));
  expect(shares.slice(0, 8).map(([first, second]) => Number(second > first))).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  expect([shares[0], shares[8]]).toEqual([
    [1, 0],
    [0, 0],
  ]);
});

test('the empty graph settles', () => {
  const field = fieldOf({ text: [], links: [] });
  expect(sweepAll(field, relax(field, LIKE_TO_LIKE)).converged).toBe(true);
});

test('the result does not depend on how a sweep is split, or on the order of the parts', () => {
  fc.assert(
    fc.property(smallWeb, fc.nat(8), (web, cut) => {
      const [whole, split] = [0, 1].map(() => fieldOf({ ...web, labels: [[3, 1]] }));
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
    fc.property(smallWeb, (web) => {
      const field = fieldOf(web);
      const { graph, voice } = field.web;
      sweepAll(field, prepare(field));
      const evidence = new EvidenceBuilder(linkShape(groupOf));
      evidence.add(field, 0);
      const { columns, values } = evidence.traits.finish();
      const found = values[columns.indexOf((1 + Channel.cocited) * 3 + 1)];

      const mean = (pages, valueAt) =>
        pages.reduce((sum, page) => sum + voice[page] * valueAt(page), 0) /
        pages.reduce((sum, page) => sum + voice[page], 0);
      const siblings = (parent) => [...row(graph.out, parent)].filter((page) => page !== 0);
      const parents = [...row(graph.in, 0)].filter((parent) => siblings(parent).length > 0);
      const wanted = mean(parents, (parent) => mean(siblings(parent), (page) => web.text[page][0]));
      expect(found).toEqual(parents.length > 0 ? expect.closeTo(wanted, 3) : undefined);
    }),
  );
});

test("HyperClass gives Bayes's rule over text and labelled neighbours", () => {
  // Pages of category 0 link to category 1; page 4 links to page 2, which is of category 1.
  const field = fieldOf({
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
  const outcome = sweepAll(field, relax(field, { statistics: countLinks(field) }));
  const joint = [0.3 * (4 / 5), 0.7 * (1 / 2)];
  expect(sharesOf(field.beliefs, 4, 2)[0]).toBeCloseTo(joint[0] / (joint[0] + joint[1]), 3);
  expect(outcome.converged).toBe(true);
});
