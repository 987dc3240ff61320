// The words that a model knows, and the vector of a page over them: TF-IDF with logarithmic counts, each part of the
// page scaled to a length of its own, so that a long text does not drown the title.
import { lowerBound } from '../../../core/arrays.js';
import { type SparseBuilder, type SparseRows, sparseRowCount } from '../sparse.js';
import { keyOf, PARTS, Part, partOf } from './bag.js';

export interface Vocabulary {
  /** Sorted. Column 0 is the constant, whose weights are the intercepts. */
  readonly keys: Uint32Array;
  /** Inverse document frequency; the constant's place holds that of an unknown word. Empty: vectors are plain counts. */
  readonly idf: Float32Array;
}

/** The length of each part of a vector. */
const PART_LENGTH = [0.3, 0.4, 0.4, 0.4, 0.4, 0.4, 1];
export const CONSTANT = PART_LENGTH[Part.constant];
/** Words met on one page only are worth their memory while labels are few. */
const MAX_WITH_SINGLES = 30_000;
/** A model has a weight for each word and category, and several are in memory at once. */
const MAX_WEIGHTS = 1 << 23;
const MAX_WORDS = 1 << 18;

/** Chooses the words that are on most of the labelled pages' `bags`. With `counts`, only titles and text are used. */
export function chooseVocabulary(bags: SparseRows, categories: number, weighting: 'tf-idf' | 'counts'): Vocabulary {
  const pages = sparseRowCount(bags);
  const sorted = bags.columns.slice().sort();
  const isUsed = (key: number) => weighting === 'tf-idf' || partOf(key) === Part.title || partOf(key) === Part.text;
  const eachWord = (visit: (key: number, found: number) => void) => {
    for (let start = 0, end = 0; start < sorted.length; start = end) {
      while (sorted[end] === sorted[start]) end++;
      // A word that every page has is no evidence.
      if (end - start < pages && isUsed(sorted[start])) visit(sorted[start], end - start);
    }
  };
  const wordsOn = new Uint32Array(pages + 2);
  eachWord((_, found) => wordsOn[found]++);
  const limit = (least: number) => Math.min(least === 1 ? MAX_WITH_SINGLES : MAX_WORDS, MAX_WEIGHTS / categories);
  let least = 1;
  for (let words = wordsOn.reduce((sum, count) => sum + count); words > limit(least); ) words -= wordsOn[least++];

  const idfOf = (found: number) => 1 + Math.log((1 + pages) / (1 + found));
  const keys = [keyOf(Part.constant, 0)];
  const idf = [idfOf(1)];
  eachWord((key, found) => {
    if (found < least) return;
    keys.push(key);
    idf.push(idfOf(found));
  });
  return { keys: Uint32Array.from(keys), idf: Float32Array.from(weighting === 'counts' ? [] : idf) };
}

/** The columns below this are those of a page without title or text. */
export const bareColumns = ({ keys }: Vocabulary): number => lowerBound(keys, keyOf(Part.title, 0));

export class Vectoriser {
  private readonly vocabulary: Vocabulary;
  /** Open addressing; 0 is free, as no bag holds the constant. */
  private readonly slots: Uint32Array;
  private readonly squares = new Float64Array(PARTS.length);

  constructor(vocabulary: Vocabulary) {
    const { keys } = vocabulary;
    this.vocabulary = vocabulary;
    this.slots = new Uint32Array(4 << Math.ceil(Math.log2(keys.length)));
    for (let column = 1; column < keys.length; column++) this.slots[this.slotOf(keys[column])] = column;
  }

  /** Adds a row to `vectors` for the words in `keys[from, to)`. Its first entry is the constant. */
  add(keys: Uint32Array, counts: ArrayLike<number>, from: number, to: number, vectors: SparseBuilder): void {
    const { idf, keys: known } = this.vocabulary;
    const { squares } = this;
    const weighs = idf.length > 0;
    vectors.push(0, weighs ? CONSTANT : 1);
    const first = vectors.size;
    squares.fill(0);
    for (let k = from; k < to; k++) {
      const column = this.slots[this.slotOf(keys[k])];
      const value = weighs ? idf[column] * (counts[k] === 1 ? 1 : 1 + Math.log(counts[k])) : counts[k];
      // Unknown words take their share of the length, or new pages would look surer than held-out ones.
      squares[partOf(keys[k])] += value * value;
      if (column > 0) vectors.push(column, value);
    }
    if (weighs) {
      for (let part = 0; part < squares.length; part++) squares[part] = PART_LENGTH[part] / Math.sqrt(squares[part]);
      for (let k = first; k < vectors.size; k++) vectors.values[k] *= squares[partOf(known[vectors.columns[k]])];
    }
    vectors.endRow();
  }

  private slotOf(key: number): number {
    const { slots } = this;
    const { keys } = this.vocabulary;
    let slot = (key ^ (key >>> 22)) & (slots.length - 1);
    while (slots[slot] !== 0 && keys[slots[slot]] !== key) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
