// The tasks that learn the link model. Each fold has a world of its own: the region, with that fold's labels hidden
// and with text judged by a model that never saw them. What happens to the hidden pages there is what will happen to
// unlabelled pages, so they are fair examples to learn from and to measure on.

import { row } from '../../core/csr.js';
import type { Task } from '../../runtime/task.js';
import { type Beliefs, copyBelief, setBelief, WIDTH } from './beliefs.js';
import { EvidenceBuilder, linkPrior, linkShape } from './links/evidence.js';
import { type Field, type Labelled, newField } from './links/field.js';
import { countLinks } from './links/markov.js';
import { prepare, type RoundWeights, relax, round, sweepAll } from './links/relax.js';
import type { Web } from './links/web.js';
import { type Examples, Logit } from './logit.js';
import { type Item, Shelf } from './shelf.js';
import { listsToRows, sparseRowCount, upTo } from './sparse.js';
import { type ByText, byText } from './text/reader.js';
import { type Answer, answerOf, type Trial } from './trial.js';

export interface Ground {
  readonly web: Web;
  readonly labelled: Labelled;
  readonly trial: Trial;
  readonly groupOf: Uint16Array;
  readonly folds: number;
  /** See TextBeliefs. */
  readonly bare: Beliefs;
  /** Whether the snapshot's pages without text lack links of their own, as pages that were not fetched do. */
  readonly bareAreUnfetched: boolean;
}

/** `round` counts from 0. */
export interface WorldInput {
  readonly shelf: string;
  readonly fold: number;
  readonly round: number;
}

export interface Fit {
  readonly weights: Float64Array;
  /** On the fold's own examples, which the weights were not fitted to. */
  readonly answers: Answer[];
}

export const GROUND: Item<Ground> = 'ground';
export const textOf = (fold: number): Item<Beliefs> => `text-${fold}`;
export const weightsOf = (fold: number, at: number): Item<RoundWeights> => `weights-${fold}-${at}`;
const fieldOf = (fold: number, at: number): Item<Omit<Field, 'web'>> => `field-${fold}-${at}`;
const examplesOf = (fold: number, at: number): Item<ByText<Examples>> => `examples-${fold}-${at}`;

/** The model has some hundreds of weights, which this many examples settle. */
const MAX_EXAMPLES: ByText<number> = [1500, 8000];

/**
 * The fold's pages that are examples for pages with text, or without. As labelled pages mostly have text, any of them
 * may stand for one without, by having its text withheld.
 */
export function exampleRows({ trial, folds }: Ground, fold: number, hasText: 0 | 1): number[] {
  const rows = hiddenRows(trial, fold);
  const having = (flag: number) => rows.filter((k) => trial.hasText[k] === flag);
  return (hasText ? having(1) : [...having(0), ...having(1)]).slice(0, MAX_EXAMPLES[hasText] / folds);
}

export const hiddenRows = (trial: Trial, fold: number): number[] =>
  upTo(trial.places.length).filter((k) => trial.foldOf[k] === fold);

function openWorld(shelf: Shelf, fold: number): Field {
  const { web, labelled, trial, groupOf } = shelf.get(GROUND);
  const hidden = new Set(hiddenRows(trial, fold).map((k) => trial.places[k]));
  const shown = upTo(labelled.pages.length).filter((r) => !hidden.has(labelled.pages[r]));
  return newField(web, groupOf.length, shelf.take(textOf(fold)), {
    pages: Uint32Array.from(shown, (r) => labelled.pages[r]),
    labels: listsToRows(shown.map((r) => row(labelled.labels, r))),
  });
}

function hiddenBeliefs(field: Field, trial: Trial, fold: number): Beliefs {
  const rows = hiddenRows(trial, fold);
  const beliefs = new Uint32Array(rows.length * WIDTH);
  for (const [r, k] of rows.entries()) copyBelief(field.beliefs, trial.places[k], beliefs, r);
  return beliefs;
}

function examplesIn(field: Field, ground: Ground, fold: number, hasText: 0 | 1): Examples {
  const { web, trial } = ground;
  const noLinks = { offsets: new Uint32Array(web.graph.pages + 1), targets: new Uint32Array(0) };
  const seen =
    !hasText && ground.bareAreUnfetched ? { ...field, web: { ...web, graph: { ...web.graph, out: noLinks } } } : field;
  const evidence = new EvidenceBuilder(linkShape(ground.groupOf));
  const rows = exampleRows(ground, fold, hasText);
  for (const k of rows) evidence.add(seen, trial.places[k], hasText ? field.text : ground.bare);
  return {
    votes: evidence.votes.finish(),
    traits: evidence.traits.finish(),
    labels: listsToRows(rows.map((k) => row(trial.labels, k))),
  };
}

/** Brings a world to the start of a round, leaves that round's examples, and gives the beliefs in its hidden pages. */
export const advance: Task<WorldInput, Beliefs> = {
  name: 'classify/advance',
  run({ shelf: name, fold, round: at }, place) {
    const shelf = new Shelf(name, place);
    const ground = shelf.get(GROUND);
    const field = at === 0 ? openWorld(shelf, fold) : { ...shelf.take(fieldOf(fold, at - 1)), web: ground.web };
    if (at === 0) sweepAll(field, prepare(field));
    else sweepAll(field, round(field, { groupOf: ground.groupOf, weights: shelf.take(weightsOf(fold, at - 1)) }));
    const { web: _, ...state } = field;
    shelf.put(fieldOf(fold, at), state);
    shelf.put(
      examplesOf(fold, at),
      byText((hasText) => examplesIn(field, ground, fold, hasText)),
    );
    return hiddenBeliefs(field, ground.trial, fold);
  },
};

/** Fits a round's weights to the examples of the other folds, once for each precision of the prior on traits. */
export const fit: Task<WorldInput & { hasText: 0 | 1; precisions: number[] }, Fit[]> = {
  name: 'classify/fit',
  run({ shelf: name, fold, round: at, hasText, precisions }, place) {
    const shelf = new Shelf(name, place);
    const { groupOf, folds } = shelf.get(GROUND);
    const all = upTo(folds).map((other) => shelf.get(examplesOf(other, at))[hasText]);
    const others = all.filter((_, other) => other !== fold);
    const logit = new Logit(linkShape(groupOf));
    const before = at > 0 ? shelf.take(weightsOf(fold, at - 1))[hasText] : undefined;
    let start = before?.length ? before : undefined;
    const belief = new Uint32Array(WIDTH);
    return precisions.map((precision) => {
      const weights = logit.fit(others, linkPrior(precision), start);
      start = weights;
      const answers = upTo(sparseRowCount(all[fold].votes)).map((r) => {
        setBelief(belief, 0, logit.predict(weights, all[fold], r));
        return answerOf(belief, 0, all[fold].labels, r, groupOf.length);
      });
      return { weights, answers };
    });
  },
};

/** Relaxes a world as HyperClass does, and gives the beliefs in its hidden pages. */
export const settle: Task<WorldInput, Beliefs> = {
  name: 'classify/settle',
  run({ shelf: name, fold }, place) {
    const shelf = new Shelf(name, place);
    const field = openWorld(shelf, fold);
    sweepAll(field, relax(field, { statistics: countLinks(field) }));
    return hiddenBeliefs(field, shelf.get(GROUND).trial, fold);
  },
};
