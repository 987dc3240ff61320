// How alike pages are in their words: the cosine of their tf-idf vectors (Salton and Buckley 1988). Unlike a trained
// classifier it needs no counter-examples, so it can say that a page is like none of the examples. For a few thousand
// pages at most: each is a Map.
import { isTopical } from '../../text/stop-words.js';
import { termsOf } from '../../text/tokens.js';

/** A weight for each word. */
export type WordVector = Map<string, number>;

export function countWords(text: string): WordVector {
  const counts: WordVector = new Map();
  for (const term of termsOf(text)) if (isTopical(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

function unit(vector: WordVector): WordVector {
  let squares = 0;
  for (const weight of vector.values()) squares += weight * weight;
  for (const [term, weight] of vector) vector.set(term, weight / Math.sqrt(squares));
  return vector;
}

/** Weighs words by how few of the pages that it was shown have them. */
export class Rarity {
  pages = 0;
  private readonly holders: WordVector = new Map();

  add(counts: WordVector): void {
    this.pages++;
    for (const term of counts.keys()) this.holders.set(term, (this.holders.get(term) ?? 0) + 1);
  }

  /** Of unit length, unless it is empty. */
  weigh(counts: WordVector): WordVector {
    const rarity = (term: string) => Math.log((this.pages + 2) / ((this.holders.get(term) ?? 0) + 1));
    return unit(new Map([...counts].map(([term, count]) => [term, (1 + Math.log(count)) * rarity(term)])));
  }
}

export function centroid(vectors: readonly WordVector[]): WordVector {
  const sum: WordVector = new Map();
  for (const vector of vectors) for (const [term, weight] of vector) sum.set(term, (sum.get(term) ?? 0) + weight);
  return unit(sum);
}

/** Of two vectors of unit length; quickest with the smaller first. */
export function cosine(a: WordVector, b: WordVector): number {
  let product = 0;
  for (const [term, weight] of a) product += weight * (b.get(term) ?? 0);
  return product;
}
