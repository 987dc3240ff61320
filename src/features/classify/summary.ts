import type { Evaluation } from './evaluate.js';
import type { RelaxationOutcome } from './links/relax.js';
import type { Method } from './model.js';

export interface LabelSummary {
  /** Labels read, and the pages that they are on. */
  read: number;
  pages: number;
  /** Labels that match no page, and the first few of their URLs. */
  unmatched: number;
  unmatchedExamples: string[];
  /** Rows that could not be read. */
  skipped: number;
}

export interface TestSummary extends Evaluation {
  labels: LabelSummary;
  /** Pages that were learned from too, and so are not tested. */
  alsoLearned: number;
  /** The pages that got a category, and the share for which it is a label or an ancestor of one. */
  filed: { pages: number; accuracy: number };
  /** The same, for a confidence of 0.9 or more. */
  sure: { pages: number; accuracy: number };
}

export interface ClassifySummary {
  method: Method;
  /** Pages with a category, the labelled ones included. */
  classified: number;
  /** Of those, the ones without title or text, and the guesses that stopped above a leaf of the tree. */
  withoutText: number;
  atParent: number;
  /** Pages without one: under --min-confidence, or with nothing to go by. */
  unsure: number;
  noEvidence: number;
  /** How many categories the model knows, and the largest top-level ones. */
  categories: number;
  largest: { category: string; pages: number }[];
  /** Absent when a saved model was used. */
  labels?: LabelSummary;
  /** The curator's corrections that were taken as labels. */
  corrections: number;
  /** Absent if links were not used. */
  relaxation?: RelaxationOutcome;
  /** Absent if no label could be held out. `asked`: --folds was given. */
  validation?: Evaluation & { folds: number; asked: boolean };
  test?: TestSummary;
}
