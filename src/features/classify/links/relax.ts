// Relaxation labelling: every unlabelled page is judged again from its own words and the current beliefs in its
// neighbours, round after round. A relaxation is a sequence of sweeps; a sweep may be split over any ranges of pages
// with the same result.
//
// The default model has weights for each round, learned from held-out pages in that same round (stacked learning:
// Kou and Cohen 2007), and as many rounds as helped them. HyperClass has one set of statistics, and stops when fewer
// than SETTLED of the pages change category, or after MAX_MARKOV_ROUNDS.
import { bestEntry, categoryIn, copyBelief, isEmpty, setBelief } from '../beliefs.js';
import { Logit } from '../logit.js';
import type { ByText } from '../text/reader.js';
import { EvidenceBuilder, linkShape, summarise } from './evidence.js';
import type { Field } from './field.js';
import { type LinkStatistics, markovBelief } from './markov.js';
import { type Contrast, contrastOf, meanBelief, SPREAD_STEPS, sharpen, spreadStep } from './spread.js';

/** Empty weights: links did not help such pages, and their own words decide. */
export type RoundWeights = ByText<Float64Array>;

type Rule = { readonly groupOf: Uint16Array; readonly weights: RoundWeights } | { readonly statistics: LinkStatistics };

export type LinkModel =
  { readonly groupOf: Uint16Array; readonly rounds: readonly RoundWeights[] } | { readonly statistics: LinkStatistics };

/** `update` judges the pages that have a voice, and `finish` the dead ends. */
export type Sweep =
  | { kind: 'start' | 'summarise' }
  | { kind: 'spread'; ordinary: Float64Array }
  | { kind: 'sharpen'; contrast: Contrast }
  | { kind: 'update' | 'finish'; rule: Rule };

/** Each sweep is answered with the number of pages whose category it changed. */
export type Sweeps<T = void> = Generator<Sweep, T, number>;

export interface Outcome {
  rounds: number;
  /** The share of the pages whose category changed in the last round. */
  residual: number;
  /** Whether that share is under 1%. */
  converged: boolean;
}

const SETTLED = 0.01;
const MAX_MARKOV_ROUNDS = 10;

/** Sweeps the pages in `[from, to)`. */
export function runSweep(field: Field, sweep: Sweep, from: number, to: number): number {
  const { web, known, text, beliefs } = field;
  switch (sweep.kind) {
    case 'start':
      for (let page = from; page < to; page++) if (!known[page] && web.voice[page] > 0) copyBelief(text, page, beliefs);
      return 0;
    case 'spread':
      spreadStep(field, sweep.ordinary, field.sources, from, to);
      return 0;
    case 'sharpen':
      sharpen(field, sweep.contrast, from, to);
      return 0;
    case 'summarise':
      summarise(field, web.graph.in, field.sources, from, to);
      summarise(field, web.graph.out, field.targets, from, to);
      return 0;
    default:
      return update(field, judgeBy(field, sweep.rule), sweep.kind === 'finish', from, to);
  }
}

/** Gives a page's probabilities, or nothing if its own words are all there is to go by. */
type Judge = (page: number) => Float64Array | undefined;

function judgeBy(field: Field, rule: Rule): Judge {
  if ('statistics' in rule) {
    const scores = new Float64Array(field.categories);
    return (page) => (markovBelief(field, rule.statistics, page, scores) ? scores : undefined);
  }
  const shape = linkShape(rule.groupOf);
  const evidence = new EvidenceBuilder(shape);
  const logit = new Logit(shape);
  return (page) => {
    const weights = rule.weights[field.web.hasText[page]];
    if (weights.length === 0) return undefined;
    evidence.clear();
    evidence.add(field, page);
    return evidence.votes.size > 0 ? logit.predict(weights, evidence, 0) : undefined;
  };
}

function update({ web, known, text, beliefs, next }: Field, judge: Judge, deadEnds: boolean, from: number, to: number) {
  let changed = 0;
  for (let page = from; page < to; page++) {
    if ((web.voice[page] === 0) !== deadEnds) continue;
    const probabilities = known[page] ? undefined : judge(page);
    if (probabilities) setBelief(next, page, probabilities);
    else copyBelief(known[page] ? beliefs : text, page, next);
    const differs = categoryIn(bestEntry(next, page)) !== categoryIn(bestEntry(beliefs, page));
    if (differs || isEmpty(next, page) !== isEmpty(beliefs, page)) changed++;
  }
  return changed;
}

/** Readies a new field for the default model's first round. */
export function* prepare(field: Field): Sweeps {
  yield { kind: 'start' };
  const ordinary = meanBelief(field.beliefs, field.categories);
  for (let step = 0; step <= SPREAD_STEPS; step++) {
    yield { kind: 'spread', ordinary };
    [field.spread, field.sources] = [field.sources, field.spread];
  }
  yield { kind: 'sharpen', contrast: contrastOf(field) };
  yield { kind: 'summarise' };
}

/** One round, which leaves the field ready for another unless it is the last. */
export function* round(field: Field, rule: Rule, isLast: (changed: number) => boolean = () => false): Sweeps<number> {
  const changed = yield { kind: 'update', rule };
  const last = isLast(changed);
  if (last) yield { kind: 'finish', rule };
  [field.beliefs, field.next] = [field.next, field.beliefs];
  if (!last && 'weights' in rule) yield { kind: 'summarise' };
  return changed;
}

/** The whole relaxation of a new field. It leaves the result in `field.beliefs`. */
export function* relax(field: Field, model: LinkModel): Sweeps<Outcome> {
  const pages = Math.max(
    1,
    field.web.voice.reduce((count, voice) => count + Number(voice > 0), 0),
  );
  const isMarkov = 'statistics' in model;
  if (isMarkov) yield { kind: 'start' };
  else yield* prepare(field);
  for (let rounds = 1; ; rounds++) {
    const isLast = (changed: number) =>
      isMarkov ? changed / pages < SETTLED || rounds === MAX_MARKOV_ROUNDS : rounds === model.rounds.length;
    const rule = isMarkov ? model : { groupOf: model.groupOf, weights: model.rounds[rounds - 1] };
    const changed = yield* round(field, rule, isLast);
    if (isLast(changed)) return { rounds, residual: changed / pages, converged: changed / pages < SETTLED };
  }
}

/** Runs sweeps on this thread. */
export function sweepAll<T>(field: Field, sweeps: Sweeps<T>): T {
  let step = sweeps.next();
  while (!step.done) step = sweeps.next(runSweep(field, step.value, 0, field.web.graph.pages));
  return step.value;
}
