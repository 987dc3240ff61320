// Relaxation labelling: every unlabelled page is scored again from its own words and the current beliefs in its
// neighbours, round after round. A relaxation is a sequence of sweeps; a sweep may be split over any ranges of pages
// with the same result.
//
// The default model has weights for each round, learned from held-out pages in that same round (stacked learning:
// Kou and Cohen 2007), and as many rounds as helped them. HyperClass has one set of statistics, and stops when fewer
// than CONVERGED_SHARE of the pages change category, or after MAX_MARKOV_ROUNDS.
import { bestEntry, categoryIn, copyBelief, isEmpty, setBelief } from '../beliefs.js';
import { Logit } from '../logit.js';
import type { ByText } from '../text/scorer.js';
import { EvidenceBuilder, linkShape, summarise } from './evidence.js';
import { type LinkStatistics, markovBelief } from './markov.js';
import { type Contrast, contrastOf, meanBelief, SPREAD_STEPS, sharpen, spreadStep } from './spread.js';
import type { RelaxationState } from './state.js';

/** Empty weights: links did not help such pages, and their own words decide. */
export type RoundWeights = ByText<Float64Array>;

type Rule = { readonly groupOf: Uint16Array; readonly weights: RoundWeights } | { readonly statistics: LinkStatistics };

export type LinkModel =
  { readonly groupOf: Uint16Array; readonly rounds: readonly RoundWeights[] } | { readonly statistics: LinkStatistics };

/** `update` scores all pages but the leaves, and `finish` the leaves. */
export type Sweep =
  | { kind: 'start' | 'summarise' }
  | { kind: 'spread'; mean: Float64Array }
  | { kind: 'sharpen'; contrast: Contrast }
  | { kind: 'update' | 'finish'; rule: Rule };

/** Each sweep is answered with the number of pages whose category it changed. */
export type Sweeps<T = void> = Generator<Sweep, T, number>;

export interface RelaxationOutcome {
  rounds: number;
  /** The share of the pages whose category changed in the last round. */
  residual: number;
  /** Whether that share is under 1%. */
  converged: boolean;
}

const CONVERGED_SHARE = 0.01;
const MAX_MARKOV_ROUNDS = 10;

/** Sweeps the pages in `[from, to)`. */
export function runSweep(state: RelaxationState, sweep: Sweep, from: number, to: number): number {
  const { graph, known, text, beliefs } = state;
  switch (sweep.kind) {
    case 'start':
      for (let page = from; page < to; page++)
        if (!known[page] && graph.pageWeight[page] > 0) copyBelief(text, page, beliefs);
      return 0;
    case 'spread':
      spreadStep(state, sweep.mean, state.sources, from, to);
      return 0;
    case 'sharpen':
      sharpen(state, sweep.contrast, from, to);
      return 0;
    case 'summarise':
      summarise(state, graph.in, state.sources, from, to);
      summarise(state, graph.out, state.targets, from, to);
      return 0;
    default:
      return update(state, predictorFor(state, sweep.rule), sweep.kind === 'finish', from, to);
  }
}

/** Gives a page's probabilities, or nothing if its own words are all there is to go by. */
type Predictor = (page: number) => Float64Array | undefined;

function predictorFor(state: RelaxationState, rule: Rule): Predictor {
  if ('statistics' in rule) {
    const scores = new Float64Array(state.categories);
    return (page) => (markovBelief(state, rule.statistics, page, scores) ? scores : undefined);
  }
  const shape = linkShape(rule.groupOf);
  const evidence = new EvidenceBuilder(shape);
  const logit = new Logit(shape);
  return (page) => {
    const weights = rule.weights[state.graph.hasText[page]];
    if (weights.length === 0) return undefined;
    evidence.clear();
    evidence.add(state, page);
    return evidence.categoryFeatures.size > 0 ? logit.predict(weights, evidence, 0) : undefined;
  };
}

function update(
  { graph, known, text, beliefs, next }: RelaxationState,
  predict: Predictor,
  leaves: boolean,
  from: number,
  to: number,
) {
  let changed = 0;
  for (let page = from; page < to; page++) {
    if ((graph.pageWeight[page] === 0) !== leaves) continue;
    const probabilities = known[page] ? undefined : predict(page);
    if (probabilities) setBelief(next, page, probabilities);
    else copyBelief(known[page] ? beliefs : text, page, next);
    const differs = categoryIn(bestEntry(next, page)) !== categoryIn(bestEntry(beliefs, page));
    if (differs || isEmpty(next, page) !== isEmpty(beliefs, page)) changed++;
  }
  return changed;
}

/** Readies a new state for the default model's first round. */
export function* prepare(state: RelaxationState): Sweeps {
  yield { kind: 'start' };
  const mean = meanBelief(state.beliefs, state.categories);
  for (let step = 0; step <= SPREAD_STEPS; step++) {
    yield { kind: 'spread', mean };
    [state.spread, state.sources] = [state.sources, state.spread];
  }
  yield { kind: 'sharpen', contrast: contrastOf(state) };
  yield { kind: 'summarise' };
}

/** One round, which leaves the state ready for another unless it is the last. */
export function* round(
  state: RelaxationState,
  rule: Rule,
  isLast: (changed: number) => boolean = () => false,
): Sweeps<number> {
  const changed = yield { kind: 'update', rule };
  const last = isLast(changed);
  if (last) yield { kind: 'finish', rule };
  [state.beliefs, state.next] = [state.next, state.beliefs];
  if (!last && 'weights' in rule) yield { kind: 'summarise' };
  return changed;
}

/** The whole relaxation of a new state. It leaves the result in `state.beliefs`. */
export function* relax(state: RelaxationState, model: LinkModel): Sweeps<RelaxationOutcome> {
  const pages = Math.max(
    1,
    state.graph.pageWeight.reduce((count, pageWeight) => count + Number(pageWeight > 0), 0),
  );
  const isMarkov = 'statistics' in model;
  if (isMarkov) yield { kind: 'start' };
  else yield* prepare(state);
  for (let rounds = 1; ; rounds++) {
    const isLast = (changed: number) =>
      isMarkov ? changed / pages < CONVERGED_SHARE || rounds === MAX_MARKOV_ROUNDS : rounds === model.rounds.length;
    const rule = isMarkov ? model : { groupOf: model.groupOf, weights: model.rounds[rounds - 1] };
    const changed = yield* round(state, rule, isLast);
    if (isLast(changed)) return { rounds, residual: changed / pages, converged: changed / pages < CONVERGED_SHARE };
  }
}

/** Runs sweeps on this thread. */
export function sweepAll<T>(state: RelaxationState, sweeps: Sweeps<T>): T {
  let step = sweeps.next();
  while (!step.done) step = sweeps.next(runSweep(state, step.value, 0, state.graph.pages));
  return step.value;
}
