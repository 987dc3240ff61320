// Which pages match a query, and how well: BM25 over several fields (BM25F).
//
// A page matches if it has every required clause, no excluded one, and at least one that is not excluded. A clause's
// occurrences are weighted by field, divided by the field's relative length, and added up before they saturate.
import { Uint32List } from '../core/arrays.js';
import { type Phrase, type PostingVisitor, TextField } from './postings.js';
import type { Clause } from './query.js';
import { isUnspaced } from './tokens.js';

export interface Searchable {
  readonly pages: number;
  /** The pages with any words in any field. */
  readonly documents: number;
  eachPosting(phrase: Phrase, visit: PostingVisitor): void;
  /** A field's length over the mean of those that are not empty. */
  relativeLength(page: number, field: number): number;
}

export interface Matches {
  readonly pages: Uint32Array;
  /** By page; 0 for one that does not match. */
  readonly scores: Float32Array;
  /** By page: how many of the clauses it has. */
  readonly clauses: Uint16Array;
  /** By page: 1 if its text has a clause that is not excluded, whether or not the page matches. */
  readonly inText: Uint8Array;
}

const SATURATION = 1.2;
/** By field. A title or an anchor is a summary, so a word says more there. */
const WEIGHT = [3, 1, 2];
/** By field. Many anchors are a sign of worth, not of wordiness. */
const LENGTH_EFFECT = [0.6, 0.75, 0.3];

/** An unquoted sentence in an unspaced script is several words. If it occurs nowhere whole, its pairs are sought. */
function loosened(index: Searchable, clause: Clause): Clause[] {
  const { phrase, need, quoted } = clause;
  if (quoted || need !== 'may' || phrase.length < 2 || !phrase.some(({ term }) => isUnspaced(term))) return [clause];
  let occurs = false;
  index.eachPosting(phrase, () => {
    occurs = true;
  });
  return occurs ? [clause] : phrase.map(({ term }) => ({ ...clause, phrase: [{ term, offset: 0 }] }));
}

class Scorer {
  readonly scores: Float32Array;
  readonly clauses: Uint16Array;
  readonly inText: Uint8Array;
  private readonly index: Searchable;
  private readonly frequencies: Float32Array;
  private readonly holders: Uint32List;
  private readonly candidates: Uint32List;

  constructor(index: Searchable) {
    this.index = index;
    this.scores = new Float32Array(index.pages);
    this.clauses = new Uint16Array(index.pages);
    this.inText = new Uint8Array(index.pages);
    this.frequencies = new Float32Array(index.pages);
    // Memory that is never written costs nothing.
    this.holders = new Uint32List(index.pages);
    this.candidates = new Uint32List(index.pages);
  }

  /** Scores a clause for the pages that have at least `before` of the earlier ones. */
  add(phrase: Phrase, before: number): void {
    const { index, scores, clauses, frequencies, holders } = this;
    holders.length = 0;
    index.eachPosting(phrase, this.note);
    const rarity = Math.log(1 + (index.documents - holders.length + 0.5) / (holders.length + 0.5));
    for (let k = 0; k < holders.length; k++) {
      const page = holders.array[k];
      const frequency = frequencies[page];
      frequencies[page] = 0;
      if (clauses[page] < before) continue;
      if (clauses[page]++ === 0) this.candidates.push(page);
      scores[page] += (rarity * frequency * (SATURATION + 1)) / (frequency + SATURATION);
    }
  }

  /** The pages with at least so many clauses. The others lose their scores. */
  keep(least: number): Uint32Array {
    const pages = this.candidates.view();
    let kept = 0;
    for (let k = 0; k < pages.length; k++) {
      if (this.clauses[pages[k]] >= least) pages[kept++] = pages[k];
      else this.scores[pages[k]] = 0;
    }
    return pages.subarray(0, kept);
  }

  private readonly note: PostingVisitor = (page, field, count) => {
    if (this.frequencies[page] === 0) this.holders.push(page);
    if (field === TextField.text) this.inText[page] = 1;
    const length = 1 + LENGTH_EFFECT[field] * (this.index.relativeLength(page, field) - 1);
    this.frequencies[page] += (WEIGHT[field] * count) / length;
  };
}

export function matchQuery(index: Searchable, query: readonly Clause[]): Matches {
  const scorer = new Scorer(index);
  const { scores, clauses, inText } = scorer;
  const ofNeed = (need: Clause['need']) => query.filter((clause) => clause.need === need);
  const required = ofNeed('must');
  // The required clauses come first, so a page that lacks one has fallen behind for good.
  for (const [k, { phrase }] of required.entries()) scorer.add(phrase, k);
  for (const { phrase } of ofNeed('may').flatMap((clause) => loosened(index, clause)))
    scorer.add(phrase, required.length);
  for (const { phrase } of ofNeed('not')) {
    index.eachPosting(phrase, (page) => {
      clauses[page] = 0;
    });
  }
  return { pages: scorer.keep(Math.max(1, required.length)), scores, clauses, inText };
}
