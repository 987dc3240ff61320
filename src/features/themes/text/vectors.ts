// Sparse term vectors of unit length. In a page, a term weighs ln(1 + tf) * idf, where a word of the title counts
// TITLE_WEIGHT towards tf, and the k-th word of the text 1 + 3 * 30 / (30 + k): an opening says what a page is.
// A node's vector is the sum of its pages'. The constants were chosen on wikispeedia and simplewiki.
import { lowerBound } from '../../../core/arrays.js';
import { eachToken } from '../../../text/tokens.js';
import { SparseSums } from './sparse-sums.js';
import { hashOfText, type PageText, slotOf, termOf, type Vocabulary } from './vocabulary.js';

/** Vector v has `terms[offsets[v], offsets[v + 1])`, with `weights` beside them. */
export type TermVectors = {
  readonly offsets: Uint32Array;
  readonly terms: Uint32Array;
  readonly weights: Float32Array;
};

const TITLE_WEIGHT = 2;
const OPENING = { boost: 3, words: 30 };
export const PAGE_TERMS = 64;
export const NODE_TERMS = 128;

export class VectorBuilder {
  private readonly vocabulary: Vocabulary;
  private readonly mostTerms: number;
  private readonly page: SparseSums;
  private readonly node: SparseSums;
  private readonly sorted: Float64Array;
  private readonly offsets = [0];
  private readonly terms: number[] = [];
  private readonly weights: number[] = [];
  /** The place of the next word of the text; -1 in the title. */
  private word = 0;

  constructor(vocabulary: Vocabulary, mostTerms: number) {
    this.vocabulary = vocabulary;
    this.mostTerms = mostTerms;
    this.page = new SparseSums(vocabulary.hashes.length);
    this.node = new SparseSums(vocabulary.hashes.length);
    this.sorted = new Float64Array(vocabulary.hashes.length);
  }

  addPage(text: PageText): void {
    const { page, node } = this;
    const { idf, stock } = this.vocabulary;
    const hash = hashOfText(text);
    if (stock[lowerBound(stock, hash)] === hash) return;
    this.word = -1;
    eachToken(text.title, this.addToken);
    this.word = 0;
    eachToken(text.body, this.addToken);
    for (let k = 0; k < page.size; k++)
      page.sums[page.keys[k]] = Math.log1p(page.sums[page.keys[k]]) * idf[page.keys[k]];
    this.normalise(page, PAGE_TERMS);
    for (let k = 0; k < page.size; k++) node.add(page.keys[k], page.sums[page.keys[k]]);
    page.clear();
  }

  /** Ends the vector of the pages added since the last. */
  endNode(): void {
    const { node } = this;
    this.normalise(node, this.mostTerms);
    for (let k = 0; k < node.size; k++) {
      this.terms.push(node.keys[k]);
      this.weights.push(node.sums[node.keys[k]]);
    }
    this.offsets.push(this.terms.length);
    node.clear();
  }

  vectors(): TermVectors {
    return {
      offsets: Uint32Array.from(this.offsets),
      terms: Uint32Array.from(this.terms),
      weights: Float32Array.from(this.weights),
    };
  }

  private readonly addToken = (token: Buffer, length: number, hash: number): void => {
    const weight = this.word < 0 ? TITLE_WEIGHT : 1 + (OPENING.boost * OPENING.words) / (OPENING.words + this.word++);
    const slot = slotOf(this.vocabulary.hashes, termOf(token, length, hash));
    if (this.vocabulary.idf[slot] > 0) this.page.add(slot, weight);
  };

  /** Keeps the `most` heaviest terms, and scales them to unit length. */
  private normalise(vector: SparseSums, most: number): void {
    const { keys, sums } = vector;
    if (vector.size > most) {
      const sorted = this.sorted.subarray(0, vector.size);
      for (let k = 0; k < vector.size; k++) sorted[k] = sums[keys[k]];
      const least = sorted.sort()[vector.size - most];
      let equals = sorted.lastIndexOf(least) - (vector.size - most) + 1;
      let kept = 0;
      for (let k = 0; k < vector.size; k++) {
        if (sums[keys[k]] > least || (sums[keys[k]] === least && equals-- > 0)) keys[kept++] = keys[k];
        else sums[keys[k]] = 0;
      }
      vector.size = kept;
    }
    let squares = 0;
    for (let k = 0; k < vector.size; k++) squares += sums[keys[k]] ** 2;
    const length = Math.sqrt(squares);
    for (let k = 0; k < vector.size; k++) sums[keys[k]] /= length;
  }
}

export function concatVectors(parts: readonly TermVectors[]): TermVectors {
  const offsets = new Uint32Array(parts.reduce((sum, part) => sum + part.offsets.length - 1, 1));
  const terms = new Uint32Array(parts.reduce((sum, part) => sum + part.terms.length, 0));
  const weights = new Float32Array(terms.length);
  let v = 0;
  for (const part of parts) {
    const start = offsets[v];
    terms.set(part.terms, start);
    weights.set(part.weights, start);
    for (let k = 1; k < part.offsets.length; k++) offsets[++v] = start + part.offsets[k];
  }
  return { offsets, terms, weights };
}
