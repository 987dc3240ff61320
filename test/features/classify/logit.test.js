import { expect, test } from 'vitest';
import { calibrated, fitCalibration } from '../../../src/features/classify/calibration.js';
import { categoryFeaturesOnly, Logit } from '../../../src/features/classify/logit.js';
import { listsToRows, upTo } from '../../../src/features/classify/sparse.js';
import { sparseOf } from './support.js';

const FLAT = { categoryFeatures: [], precision: { categoryFeatures: 1e-3, biases: 1e-3, pageFeatures: 1e-3 } };
const nothing = (rows) => sparseOf(upTo(rows).map(() => []));
const repeat = (count, item) => upTo(count).map(() => item);

test('with no evidence it predicts the shares of the labels, counting a page with two as half of each', () => {
  const labels = listsToRows([...repeat(50, [0]), ...repeat(10, [1]), ...repeat(40, [1, 2])]);
  const examples = { categoryFeatures: nothing(100), pageFeatures: nothing(100), labels };
  const logit = new Logit(categoryFeaturesOnly(0, 3));
  const shares = logit.predict(logit.fit([examples], FLAT), examples, 0);
  expect([...shares]).toEqual([0.5, 0.3, 0.2].map((share) => expect.closeTo(share, 1.7)));
});

test('page features give the shares of the labels among the pages that have them', () => {
  const examples = {
    categoryFeatures: nothing(200),
    pageFeatures: sparseOf([...repeat(100, [1, 0]), ...repeat(100, [0, 1])]),
    labels: listsToRows([...repeat(10, [0]), ...repeat(90, [1]), ...repeat(70, [0]), ...repeat(30, [1])]),
  };
  const logit = new Logit({ categoryFeatures: 0, pageFeatures: 2, groups: 2, groupOf: Uint16Array.of(0, 1) });
  const weights = logit.fit([examples], FLAT);
  expect(logit.predict(weights, examples, 0)[0]).toBeCloseTo(0.1, 1.7);
  expect(logit.predict(weights, examples, 199)[0]).toBeCloseTo(0.7, 1.7);
});

test('with no examples the weights are what the prior expects', () => {
  expect([...new Logit(categoryFeaturesOnly(2, 2)).fit([], { ...FLAT, categoryFeatures: [3, -1] })]).toEqual([
    3, -1, 0, 0,
  ]);
});

test('calibration maps a probability to the share of such answers that were right', () => {
  const answers = (share, right) => upTo(1000).map((k) => ({ share, right: k < 1000 * right }));
  const calibration = fitCalibration([...answers(0.99, 0.8), ...answers(0.7, 0.5), ...answers(0, 0)]);
  expect(calibrated(calibration, 0.99)).toBeCloseTo(0.8, 1.5);
  expect(calibrated(calibration, 0.7)).toBeCloseTo(0.5, 1.5);
  expect(calibrated(fitCalibration([]), 1)).toBeLessThan(1);
});
