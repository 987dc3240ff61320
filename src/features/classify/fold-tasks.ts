// The tasks that learn the link model by cross-validation. Each fold relaxes its own copy of the region, with that
// fold's labels hidden and with text scored by a model that never saw them. The hidden pages are treated as unlabelled
// pages will be, so they are fair examples to learn from and to measure on.

import { row } from '../../core/csr.js';
import type { Task } from '../../runtime/task.js';
import { type Beliefs, copyBelief, setBelief, WIDTH } from './beliefs.js';
import { type HeldOutResult, type HeldOutSet, resultOf } from './held-out.js';
import { EvidenceBuilder, linkPrior, linkShape } from './links/evidence.js';
import { countLinks } from './links/markov.js';
import { prepare, type RoundWeights, relax, round, sweepAll } from './links/relax.js';
import { type Labelled, newRelaxationState, type RelaxationState } from './links/state.js';
import { openSubgraph, type Subgraph } from './links/weighted-graph.js';
import { type Examples, Logit } from './logit.js';
import { type Item, ScratchStore } from './scratch-store.js';
import { listsToRows, sparseRowCount, upTo } from './sparse.js';
import { type ByText, byText } from './text/scorer.js';

export interface CrossValidation {
  readonly subgraph: Subgraph;
  readonly labelled: Labelled;
  readonly heldOutSet: HeldOutSet;
  readonly groupOf: Uint16Array;
  readonly folds: number;
  /** See TextBeliefs. */
  readonly bare: Beliefs;
  /** Whether the snapshot's pages without text lack links of their own, as pages that were not fetched do. */
  readonly bareAreUnfetched: boolean;
}

/** `round` counts from 0. */
export interface FoldInput {
  readonly scratch: string;
  readonly fold: number;
  readonly round: number;
}

export interface FoldFit {
  readonly weights: Float64Array;
  /** On the fold's own examples, which the weights were not fitted to. */
  readonly answers: HeldOutResult[];
}

export const VALIDATION: Item<CrossValidation> = 'validation';
export const textOf = (fold: number): Item<Beliefs> => `text-${fold}`;
export const weightsOf = (fold: number, at: number): Item<RoundWeights> => `weights-${fold}-${at}`;
const stateOf = (fold: number, at: number): Item<Omit<RelaxationState, 'graph'>> => `state-${fold}-${at}`;
const examplesOf = (fold: number, at: number): Item<ByText<Examples>> => `examples-${fold}-${at}`;

/** The model has some hundreds of weights, for which this many examples are enough. */
const MAX_EXAMPLES: ByText<number> = [1500, 8000];

/**
 * The fold's pages that are examples for pages with text, or without. As labelled pages mostly have text, any of them
 * may stand for one without, by having its text withheld.
 */
export function exampleRows({ heldOutSet, folds }: CrossValidation, fold: number, hasText: 0 | 1): number[] {
  const rows = hiddenRows(heldOutSet, fold);
  const having = (flag: number) => rows.filter((k) => heldOutSet.hasText[k] === flag);
  return (hasText ? having(1) : [...having(0), ...having(1)]).slice(0, MAX_EXAMPLES[hasText] / folds);
}

export const hiddenRows = (heldOutSet: HeldOutSet, fold: number): number[] =>
  upTo(heldOutSet.places.length).filter((k) => heldOutSet.foldOf[k] === fold);

function startFold(scratch: ScratchStore, fold: number): RelaxationState {
  const { subgraph, labelled, heldOutSet, groupOf } = scratch.get(VALIDATION);
  const hidden = new Set(hiddenRows(heldOutSet, fold).map((k) => heldOutSet.places[k]));
  const shown = upTo(labelled.pages.length).filter((r) => !hidden.has(labelled.pages[r]));
  return newRelaxationState(openSubgraph(subgraph), groupOf.length, scratch.take(textOf(fold)), {
    pages: Uint32Array.from(shown, (r) => labelled.pages[r]),
    labels: listsToRows(shown.map((r) => row(labelled.labels, r))),
  });
}

function hiddenBeliefs(state: RelaxationState, heldOutSet: HeldOutSet, fold: number): Beliefs {
  const rows = hiddenRows(heldOutSet, fold);
  const beliefs = new Uint32Array(rows.length * WIDTH);
  for (const [r, k] of rows.entries()) copyBelief(state.beliefs, heldOutSet.places[k], beliefs, r);
  return beliefs;
}

function examplesIn(state: RelaxationState, validation: CrossValidation, fold: number, hasText: 0 | 1): Examples {
  const { subgraph, heldOutSet } = validation;
  const noLinks = { offsets: new Uint32Array(subgraph.links.pages + 1), targets: new Uint32Array(0) };
  const seen =
    !hasText && validation.bareAreUnfetched
      ? { ...state, graph: openSubgraph({ ...subgraph, links: { ...subgraph.links, out: noLinks } }) }
      : state;
  const evidence = new EvidenceBuilder(linkShape(validation.groupOf));
  const rows = exampleRows(validation, fold, hasText);
  for (const k of rows) evidence.add(seen, heldOutSet.places[k], hasText ? state.text : validation.bare);
  return {
    categoryFeatures: evidence.categoryFeatures.finish(),
    pageFeatures: evidence.pageFeatures.finish(),
    labels: listsToRows(rows.map((k) => row(heldOutSet.labels, k))),
  };
}

/** Brings a fold to the start of a round, leaves that round's examples, and gives the beliefs in its hidden pages. */
export const advance: Task<FoldInput, Beliefs> = {
  name: 'classify/advance',
  run({ scratch: name, fold, round: at }, place) {
    const scratch = new ScratchStore(name, place);
    const validation = scratch.get(VALIDATION);
    const state =
      at === 0
        ? startFold(scratch, fold)
        : { ...scratch.take(stateOf(fold, at - 1)), graph: openSubgraph(validation.subgraph) };
    if (at === 0) sweepAll(state, prepare(state));
    else sweepAll(state, round(state, { groupOf: validation.groupOf, weights: scratch.take(weightsOf(fold, at - 1)) }));
    const { graph: _, ...arrays } = state;
    scratch.put(stateOf(fold, at), arrays);
    scratch.put(
      examplesOf(fold, at),
      byText((hasText) => examplesIn(state, validation, fold, hasText)),
    );
    return hiddenBeliefs(state, validation.heldOutSet, fold);
  },
};

/** Fits a round's weights to the examples of the other folds, once for each precision of the prior on page features. */
export const fit: Task<FoldInput & { hasText: 0 | 1; precisions: number[] }, FoldFit[]> = {
  name: 'classify/fit',
  run({ scratch: name, fold, round: at, hasText, precisions }, place) {
    const scratch = new ScratchStore(name, place);
    const { groupOf, folds } = scratch.get(VALIDATION);
    const all = upTo(folds).map((other) => scratch.get(examplesOf(other, at))[hasText]);
    const others = all.filter((_, other) => other !== fold);
    const logit = new Logit(linkShape(groupOf));
    const before = at > 0 ? scratch.take(weightsOf(fold, at - 1))[hasText] : undefined;
    let start = before?.length ? before : undefined;
    const belief = new Uint32Array(WIDTH);
    return precisions.map((precision) => {
      const weights = logit.fit(others, linkPrior(precision), start);
      start = weights;
      const answers = upTo(sparseRowCount(all[fold].categoryFeatures)).map((r) => {
        setBelief(belief, 0, logit.predict(weights, all[fold], r));
        return resultOf(belief, 0, all[fold].labels, r, groupOf.length);
      });
      return { weights, answers };
    });
  },
};

/** Relaxes a fold as HyperClass does, and gives the beliefs in its hidden pages. */
export const settle: Task<FoldInput, Beliefs> = {
  name: 'classify/settle',
  run({ scratch: name, fold }, place) {
    const scratch = new ScratchStore(name, place);
    const state = startFold(scratch, fold);
    sweepAll(state, relax(state, { statistics: countLinks(state) }));
    return hiddenBeliefs(state, scratch.get(VALIDATION).heldOutSet, fold);
  },
};
