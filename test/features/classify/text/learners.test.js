import fc from 'fast-check';
import { expect, test } from 'vitest';
import { softmax } from '../../../../src/features/classify/beliefs.js';
import { listsToRows, upTo } from '../../../../src/features/classify/sparse.js';
import { trainBayes } from '../../../../src/features/classify/text/bayes.js';
import { trainCentroids } from '../../../../src/features/classify/text/centroid.js';
import { scoreVector } from '../../../../src/features/classify/text/learner.js';
import { COST, trainSvm } from '../../../../src/features/classify/text/svm.js';
import { sparseOf } from '../support.js';

const lessonOf = (matrix, labels, categories, columns = matrix[0].length) => ({
  vectors: sparseOf(matrix),
  labels: listsToRows(labels.map((label) => [label])),
  rows: Uint32Array.from(upTo(matrix.length)),
  columns,
  categories,
});

test("the SVM's weights leave no gradient in the primal problem", () => {
  const example = fc.tuple(fc.array(fc.constantFrom(0, 0.25, 0.5), { minLength: 5, maxLength: 5 }), fc.nat(2));
  fc.assert(
    fc.property(fc.array(example, { maxLength: 20 }), (examples) => {
      const weights = trainSvm(
        lessonOf(
          examples.map(([x]) => x),
          examples.map(([, label]) => label),
          3,
          5,
        ),
        1e-4,
      );
      for (const category of upTo(3)) {
        const plane = upTo(5).map((column) => weights[3 * column + category]);
        const gradient = [...plane];
        for (const [x, label] of examples) {
          const sign = label === category ? 1 : -1;
          const slack = Math.max(0, 1 - sign * x.reduce((sum, value, k) => sum + value * plane[k], 0));
          for (const k of upTo(5)) gradient[k] -= 2 * COST * slack * sign * x[k];
        }
        expect(Math.hypot(...gradient)).toBeLessThan(0.02);
      }
    }),
  );
});

test('naive Bayes gives the posterior worked by hand', () => {
  const weights = trainBayes(
    lessonOf(
      [
        [1, 2, 0],
        [1, 1, 1],
        [1, 0, 2],
      ],
      [0, 0, 1],
      2,
    ),
  );
  const scores = new Float64Array(2);
  scoreVector(weights, sparseOf([[1, 1, 2]]), 0, scores);
  softmax(scores);
  const joint = [(3 / 5) * (4 / 6) * (2 / 6) ** 2, (2 / 5) * (1 / 4) * (3 / 4) ** 2];
  expect(scores[0]).toBeCloseTo(joint[0] / (joint[0] + joint[1]), 5);
});

test('centroids have one length, leave out the constant, and are zero without examples', () => {
  const weights = trainCentroids(
    lessonOf(
      [
        [1, 3, 0],
        [1, 0, 4],
        [1, 0, 9],
      ],
      [0, 0, 1],
      3,
    ),
  );
  expect([...weights].map((weight) => weight / weights[7])).toEqual(
    [0, 0, 0, 0.6, 0, 0, 0.8, 1, 0].map((value) => expect.closeTo(value, 5)),
  );
});
