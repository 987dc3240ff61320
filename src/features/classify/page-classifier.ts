// Scores single pages by their words, with no run and no links: for a crawler, which meets pages one at a time.
import type { Model } from './model.js';
import { TextScorer } from './text/scorer.js';

export interface PageWords {
  readonly url: string;
  /** Leave both out for a page that is not fetched yet; it is then scored by its URL and anchors. */
  readonly title?: string;
  readonly text?: string;
  /** The text of links to it. */
  readonly anchors?: Iterable<string>;
}

export class PageClassifier {
  readonly categories: readonly string[];
  private readonly model: Model;
  private readonly scorer: TextScorer;

  constructor(model: Model) {
    this.model = model;
    this.categories = model.categories;
    this.scorer = new TextScorer(model.vocabulary, model.categories.length);
  }

  /** A probability for each of `categories`; they sum to 1. */
  probabilities({ url, title = '', text = '', anchors = [] }: PageWords): Float64Array {
    const { scorer } = this;
    scorer.bag.fill(url, Buffer.from(title), Buffer.from(text));
    for (const anchor of anchors) scorer.bag.addAnchor(Buffer.from(anchor));
    scorer.read();
    return scorer.probabilities(this.model.text).slice();
  }
}
