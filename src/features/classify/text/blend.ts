// The default text model is a blend of linear models. Each gets the weight that best predicts held-out labels, which
// settles how far to trust the URL against the text, and how much to regularise, without a search; and the sum is
// again one linear model, whose scores are log-probabilities. A page without text gets a blend of its own.
import { type Adjacency, row } from '../../../core/csr.js';
import { categoryFeaturesOnly, featureColumn, Logit } from '../logit.js';
import { listsToRows, SparseBuilder, sparseRowCount } from '../sparse.js';
import { trainCentroids } from './centroid.js';
import type { TrainingSet } from './learner.js';
import type { ByText } from './scorer.js';
import { trainSvm } from './svm.js';
import { CONSTANT } from './vocabulary.js';

const LEARNERS = [trainSvm, trainCentroids];
export const MEMBERS = 2 * LEARNERS.length;
/** The weight that each learner is expected to get. */
const EXPECTED = [2.5, 1];
const PRECISION = { categoryFeatures: 1, biases: 4, pageFeatures: 1 };

/** A weight for each member, then a bias for each category. */
export type Blend = Float64Array;

/** First the members that see only `bareColumns`, then those that see all and learn only from pages with text. */
export function* trainMembers(
  training: TrainingSet,
  bareColumns: number,
  hasText: Uint8Array,
): Generator<Float32Array> {
  const vectors = new SparseBuilder();
  for (let r = 0; r < sparseRowCount(training.vectors); r++) vectors.copyRow(training.vectors, r, bareColumns);
  const bare = { ...training, vectors: vectors.finish(), columns: bareColumns };
  const whole = { ...training, rows: training.rows.filter((r) => hasText[r]) };
  for (const view of [bare, whole]) for (const learn of LEARNERS) yield learn(view);
}

/** A labelled page that the members did not learn from, with their scores as `[member * categories + category]`. */
export interface HeldOutScores {
  readonly row: number;
  readonly scores: Float32Array;
}

/** The more of the labelled pages lack text, the more is expected of the members that do without it. */
export function fitBlends(
  held: HeldOutScores[],
  labels: Adjacency,
  hasText: Uint8Array,
  categories: number,
): ByText<Blend> {
  const share = hasText.reduce((count, flag) => count + flag, 0) / hasText.length;
  const expected = [1 - share, share].flatMap((part) => EXPECTED.map((weight) => part * weight));
  const withText = held.filter((page) => hasText[page.row]);
  return [fitBlend(EXPECTED, held, labels, categories), fitBlend(expected, withText, labels, categories)];
}

function fitBlend(expected: number[], held: HeldOutScores[], labels: Adjacency, categories: number): Blend {
  const members = expected.length;
  const categoryFeatures = new SparseBuilder();
  const pageFeatures = new SparseBuilder();
  for (const { scores } of held) {
    for (let member = 0; member < members; member++) {
      const own = scores.subarray(member * categories, (member + 1) * categories);
      const mean = own.reduce((sum, score) => sum + score) / categories;
      for (let c = 0; c < categories; c++) categoryFeatures.push(featureColumn(member, c), own[c] - mean);
    }
    categoryFeatures.endRow();
    pageFeatures.endRow();
  }
  const examples = {
    categoryFeatures: categoryFeatures.finish(),
    pageFeatures: pageFeatures.finish(),
    labels: listsToRows(held.map((page) => row(labels, page.row))),
  };
  return new Logit(categoryFeaturesOnly(members, categories)).fit([examples], {
    categoryFeatures: expected,
    precision: PRECISION,
  });
}

/** Overwrites `mixed` with the one model that scores as the blend does. `piecesOf` gives a member's weights in order. */
export function mixMembers(
  piecesOf: (member: number) => Iterable<Float32Array>,
  blend: Blend,
  categories: number,
  mixed: Float32Array,
): void {
  const count = blend.length - categories;
  mixed.fill(0);
  for (let member = 0; member < count; member++) {
    let at = 0;
    for (const weights of piecesOf(member))
      for (let k = 0; k < weights.length; k++) mixed[at++] += blend[member] * weights[k];
  }
  for (let c = 0; c < categories; c++) mixed[c] += blend[count + c] / CONSTANT;
}
