// Applies a text model to pages, one at a time.
import { type Beliefs, clearBelief, setBelief, softmax } from '../beliefs.js';
import { SparseBuilder } from '../sparse.js';
import { Bag } from './bag.js';
import { scoreVector } from './learner.js';
import { Vectoriser, type Vocabulary } from './vocabulary.js';

/** Something for pages without title or text, then something for pages with: index it by `hasText`. */
export type ByText<T> = readonly [bare: T, whole: T];

export const byText = <T>(make: (hasText: 0 | 1) => T): ByText<T> => [make(0), make(1)];

/** Each is a weight for each column and category. */
export type TextWeights = ByText<Float32Array>;

export class TextScorer {
  /** Fill it, then call `read`. */
  readonly bag = new Bag();
  /** Its one row is the page that was last read. */
  readonly vector = new SparseBuilder();
  private readonly vectoriser: Vectoriser;
  private readonly scores: Float64Array;

  constructor(vocabulary: Vocabulary, categories: number) {
    this.vectoriser = new Vectoriser(vocabulary);
    this.scores = new Float64Array(categories);
  }

  read(): void {
    this.vector.clear();
    this.vectoriser.add(this.bag.keys, this.bag.counts, 0, this.bag.size, this.vector);
  }

  /** The probability of each category, until the next call. */
  probabilities(weights: TextWeights, hasText = Number(this.bag.hasText)): Float64Array {
    scoreVector(weights[hasText], this.vector, 0, this.scores);
    softmax(this.scores);
    return this.scores;
  }

  /** Writes the belief in the page to a row, which stays empty if the model knows none of its words. */
  predict(weights: TextWeights, beliefs: Beliefs, place: number, hasText = Number(this.bag.hasText)): void {
    if (this.knowsAWord(weights[hasText])) setBelief(beliefs, place, this.probabilities(weights, hasText));
    else clearBelief(beliefs, place);
  }

  private knowsAWord(weights: Float32Array): boolean {
    const { columns, size } = this.vector;
    const categories = this.scores.length;
    for (let k = 1; k < size; k++) {
      const end = Math.min(weights.length, (columns[k] + 1) * categories);
      for (let at = columns[k] * categories; at < end; at++) if (weights[at] !== 0) return true;
    }
    return false;
  }
}
