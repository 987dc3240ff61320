// The figures of the stage's summary.

import { NONE } from '../../core/arrays.js';
import { type Adjacency, row } from '../../core/csr.js';
import { type Beliefs, bestEntry, categoryIn, isEmpty } from './beliefs.js';
import { type Evaluation, evaluate } from './evaluate.js';
import type { Filing } from './filing.js';
import type { Labelled } from './links/state.js';
import { placeIn } from './region.js';
import { upTo } from './sparse.js';
import type { TestSummary } from './summary.js';
import { cutPath, isWithin } from './tree.js';

const LARGEST_SHOWN = 12;
const SURE = 0.9;

interface Truth {
  readonly categories: readonly string[];
  readonly labels: Adjacency;
}

const namesAt = ({ categories, labels }: Truth, r: number): string[] =>
  Array.from(row(labels, r), (c) => categories[c]);

/** Measures the likeliest categories. Row `r` of the truth goes with row `places[r]` of the beliefs; -1 leaves it out. */
export function evaluateBeliefs(
  truth: Truth,
  places: number[],
  categories: readonly string[],
  text: Beliefs,
  linked?: Beliefs,
): Evaluation {
  const rows = upTo(places.length).filter((r) => places[r] >= 0);
  const guesses = (beliefs: Beliefs) =>
    rows.map((r) => (isEmpty(beliefs, places[r]) ? undefined : categories[categoryIn(bestEntry(beliefs, places[r]))]));
  return evaluate(
    rows.map((r) => namesAt(truth, r)),
    guesses(text),
    linked && guesses(linked),
  );
}

export function testFigures(
  test: Truth & Labelled,
  learned: Labelled & Truth,
  { nodes, nodeOf, confidence, beliefs }: Filing,
  text: Beliefs,
): Omit<TestSummary, 'labels'> {
  const places = Array.from(test.pages, (page) => (placeIn(learned.pages, page) < 0 ? page : -1));
  const filed = upTo(places.length).filter((r) => places[r] >= 0 && nodeOf[places[r]] !== NONE);
  const isRight = (r: number) => namesAt(test, r).some((label) => isWithin(label, nodes[nodeOf[places[r]]]));
  const marked = (rows: number[]) => ({
    pages: rows.length,
    accuracy: rows.filter(isRight).length / Math.max(1, rows.length),
  });
  return {
    ...evaluateBeliefs(test, places, learned.categories, text, beliefs === text ? undefined : beliefs),
    alsoLearned: places.filter((page) => page < 0).length,
    filed: marked(filed),
    sure: marked(filed.filter((r) => confidence[places[r]] >= SURE)),
  };
}

export function filingFigures({ nodes, nodeOf, confidence, beliefs }: Filing, hasText: Uint8Array) {
  const figures = { classified: 0, withoutText: 0, atParent: 0, unsure: 0, noEvidence: 0 };
  const counts = new Float64Array(nodes.length);
  const isParent = nodes.map((node, k) => isWithin(nodes[k + 1] ?? '', node));
  for (let page = 0; page < nodeOf.length; page++) {
    if (nodeOf[page] === NONE) {
      figures[isEmpty(beliefs, page) ? 'noEvidence' : 'unsure']++;
      continue;
    }
    counts[nodeOf[page]]++;
    figures.classified++;
    if (!hasText[page]) figures.withoutText++;
    if (isParent[nodeOf[page]] && confidence[page] < 1) figures.atParent++;
  }
  const branches = new Map<string, number>();
  for (const [k, node] of nodes.entries())
    branches.set(cutPath(node, 1), (branches.get(cutPath(node, 1)) ?? 0) + counts[k]);
  const largest = [...branches].map(([category, pages]) => ({ category, pages })).sort((a, b) => b.pages - a.pages);
  return { ...figures, largest: largest.slice(0, LARGEST_SHOWN) };
}
