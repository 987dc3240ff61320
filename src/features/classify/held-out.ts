// The labelled pages that cross-validation holds out, and how a model did on them.
import { type Adjacency, findLink, row } from '../../core/csr.js';
import { type Beliefs, bestEntry, categoryIn, entriesOf, shareIn, shareOfRest } from './beliefs.js';

export interface HeldOutSet {
  /** Each page's place in the region. */
  readonly places: Uint32Array;
  readonly labels: Adjacency;
  readonly foldOf: Uint8Array;
  readonly hasText: Uint8Array;
}

/** The probability that a model gave its answer, whether that was right, and its log loss. */
export interface HeldOutResult {
  readonly share: number;
  readonly right: boolean;
  readonly loss: number;
}

/** Scores row `r` of `beliefs` against row `labelRow` of `labels`. An empty row has the share 0. */
export function resultOf(
  beliefs: Beliefs,
  r: number,
  labels: Adjacency,
  labelRow: number,
  categories: number,
): HeldOutResult {
  const best = bestEntry(beliefs, r);
  if (best === 0) return { share: 0, right: false, loss: Math.log(categories) };
  const entries = entriesOf(beliefs, r);
  const rest = shareOfRest(beliefs, r, categories);
  const own = row(labels, labelRow);
  const shareOf = (category: number) => shareIn(entries.find((entry) => categoryIn(entry) === category) ?? 0);
  return {
    share: shareIn(best),
    right: findLink(labels, labelRow, categoryIn(best)) >= 0,
    loss: own.reduce((sum, category) => sum - Math.log(Math.max(rest, shareOf(category))) / own.length, 0),
  };
}

export const totalLoss = (answers: readonly HeldOutResult[]): number =>
  answers.reduce((sum, { loss }) => sum + loss, 0);
