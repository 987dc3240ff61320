// The default text model is a blend of linear models. Each gets the weight that best predicts held-out labels, which
// settles how far to trust the URL against the text, and how much to regularise, without a search; and the sum is
// again one linear model, whose scores are log-probabilities. A page without text gets a blend of its own.
import { type Adjacency, row } from '../../../core/csr.js';
import { Logit, voteFor, votesOnly } from '../logit.js';
import { listsToRows, SparseBuilder, sparseRowCount } from '../sparse.js';
import { trainCentroids } from './centroid.js';
import type { Lesson } from './learner.js';
import type { ByText } from './reader.js';
import { trainSvm } from './svm.js';
import { CONSTANT } from './vocabulary.js';

const LEARNERS = [trainSvm, trainCentroids];
/** The weight that each learner is expected to get. */
const EXPECTED = [2.5, 1];
const PRECISION = { votes: 1, biases: 4, traits: 1 };

/** A weight for each member, then a bias for each category. */
export type Blend = Float64Array;

/** First the members that see only `bareColumns`, then those that see all and learn only from pages with text. */
export function trainMembers(lesson: Lesson, bareColumns: number, hasText: Uint8Array): Float32Array[] {
  const vectors = new SparseBuilder();
  for (let r = 0; r < sparseRowCount(lesson.vectors); r++) vectors.copyRow(lesson.vectors, r, bareColumns);
  const bare = { ...lesson, vectors: vectors.finish(), columns: bareColumns };
  const whole = { ...lesson, rows: lesson.rows.filter((r) => hasText[r]) };
  return [bare, whole].flatMap((view) => LEARNERS.map((learn) => learn(view)));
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
  const votes = new SparseBuilder();
  const traits = new SparseBuilder();
  for (const { scores } of held) {
    for (let member = 0; member < members; member++) {
      const own = scores.subarray(member * categories, (member + 1) * categories);
      const mean = own.reduce((sum, score) => sum + score) / categories;
      for (let c = 0; c < categories; c++) votes.push(voteFor(member, c), own[c] - mean);
    }
    votes.endRow();
    traits.endRow();
  }
  const examples = {
    votes: votes.finish(),
    traits: traits.finish(),
    labels: listsToRows(held.map((page) => row(labels, page.row))),
  };
  return new Logit(votesOnly(members, categories)).fit([examples], { votes: expected, precision: PRECISION });
}

/** The one model that scores as the blend does. */
export function mixMembers(members: Float32Array[], blend: Blend, categories: number): Float32Array {
  const count = blend.length - categories;
  const mixed = new Float32Array(members[count - 1].length);
  for (const [member, weights] of members.slice(0, count).entries()) {
    for (let at = 0; at < weights.length; at++) mixed[at] += blend[member] * weights[at];
  }
  for (let c = 0; c < categories; c++) mixed[c] += blend[count + c] / CONSTANT;
  return mixed;
}
