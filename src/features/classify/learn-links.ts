// Learns the link model round by round, choosing on held-out pages how much to regularise and when to stop.

import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { type Beliefs, copyBelief, WIDTH } from './beliefs.js';
import { type Calibration, fitCalibration } from './calibration.js';
import {
  advance,
  type CrossValidation,
  exampleRows,
  type FoldFit,
  type FoldInput,
  fit,
  hiddenRows,
  settle,
  textOf,
  VALIDATION,
  weightsOf,
} from './fold-tasks.js';
import { type HeldOutResult, resultOf, totalLoss } from './held-out.js';
import type { LinkStatistics } from './links/markov.js';
import type { LinkModel, RoundWeights } from './links/relax.js';
import type { TextBeliefs } from './score.js';
import type { ScratchStore } from './scratch-store.js';
import { upTo } from './sparse.js';
import { isSmall } from './survey.js';
import { type ByText, byText } from './text/scorer.js';

export interface LearnedLinks {
  readonly model: LinkModel;
  readonly calibration: ByText<Calibration>;
  /** The beliefs in the held-out pages, each from the fold in which it was hidden. */
  readonly heldOut: Beliefs;
}

/** From "only like links to like" to "any category may link to any". */
const GROUP_PRECISIONS = [30, 2];
const MAX_ROUNDS = 3;
/** A round that lowers the held-out loss by less than this share is not worth a sweep over every link. */
const LEAST_GAIN = 0.01;
/** Links and further rounds mostly help, so a few held-out pages must show harm by this much loss, in nats. */
const LOSS_MARGIN = 3;
const TEXT_ALONE = new Float64Array(0);

/** One kind of page's fits for a round, by fold. */
interface RoundFit {
  readonly precision: number;
  readonly weights: Float64Array[];
  readonly answers: HeldOutResult[];
}

export class LinkLearner {
  private readonly workers: Workers;
  private readonly scratch: ScratchStore;
  private readonly validation: CrossValidation;
  private readonly text: TextBeliefs;
  private readonly folds: number[];

  constructor(workers: Workers, scratch: ScratchStore, validation: CrossValidation, text: TextBeliefs) {
    this.workers = workers;
    this.scratch = scratch;
    this.validation = validation;
    this.text = text;
    this.folds = upTo(validation.folds);
    scratch.put(VALIDATION, validation);
    for (const fold of this.folds) scratch.put(textOf(fold), text.withoutFold[fold]);
  }

  async stacked(): Promise<LearnedLinks> {
    const rounds: RoundWeights[] = [];
    let heldOut = await this.inEachFold(advance, 0);
    let chosen = await this.fitRound(0, [GROUP_PRECISIONS, GROUP_PRECISIONS]);
    for (;;) {
      const current = chosen;
      for (const fold of this.folds) {
        this.scratch.put(
          weightsOf(fold, rounds.length),
          byText((hasText) => current[hasText].weights[fold]),
        );
      }
      rounds.push(byText((hasText) => meanOf(current[hasText].weights)));
      heldOut = await this.inEachFold(advance, rounds.length);
      if (rounds.length === MAX_ROUNDS) break;
      const next = await this.fitRound(
        rounds.length,
        byText((hasText) => [current[hasText].precision]),
      );
      if (this.lossOf(next) >= (1 - LEAST_GAIN) * this.lossOf(current) + LOSS_MARGIN) break;
      chosen = next;
    }
    const calibration = byText((hasText) => fitCalibration(chosen[hasText].answers));
    return { model: { groupOf: this.validation.groupOf, rounds }, calibration, heldOut };
  }

  /** `statistics` are those of all the labels. */
  async hyperclass(statistics: LinkStatistics): Promise<LearnedLinks> {
    const { heldOutSet, groupOf } = this.validation;
    const heldOut = await this.inEachFold(settle, 0);
    const answers = (hasText: number) =>
      upTo(heldOutSet.places.length)
        .filter((k) => heldOutSet.hasText[k] === hasText)
        .map((k) => resultOf(heldOut, k, heldOutSet.labels, k, groupOf.length));
    return { model: { statistics }, calibration: byText((hasText) => fitCalibration(answers(hasText))), heldOut };
  }

  private async inEachFold(task: Task<FoldInput, Beliefs>, round: number): Promise<Beliefs> {
    const { heldOutSet } = this.validation;
    const inputs = this.folds.map((fold) => ({ scratch: this.scratch.name, fold, round }));
    const results = await this.workers.map(task, inputs, this.listed('trying the links on held-out pages'));
    const heldOut = new Uint32Array(heldOutSet.places.length * WIDTH);
    for (const [fold, beliefs] of results.entries()) {
      for (const [r, k] of hiddenRows(heldOutSet, fold).entries()) copyBelief(beliefs, r, heldOut, k);
    }
    return heldOut;
  }

  private async fitRound(round: number, precisions: ByText<number[]>): Promise<ByText<RoundFit>> {
    const inputs = ([1, 0] as const).flatMap((hasText) =>
      this.folds.map((fold) => ({ scratch: this.scratch.name, fold, round, hasText, precisions: precisions[hasText] })),
    );
    const fits = await this.workers.map(fit, inputs, this.listed(`learning from links, round ${round + 1}`));
    return byText((hasText) =>
      this.choose(
        hasText,
        precisions[hasText],
        fits.filter((_, k) => inputs[k].hasText === hasText),
      ),
    );
  }

  private choose(hasText: 0 | 1, precisions: number[], byFold: FoldFit[][]): RoundFit {
    const choices = precisions.map((precision, k) => ({
      precision,
      weights: byFold.map((fits) => fits[k].weights),
      answers: byFold.flatMap((fits) => fits[k].answers),
    }));
    const best = choices.reduce((one, other) => (totalLoss(other.answers) < totalLoss(one.answers) ? other : one));
    const answers = this.textAnswers(hasText);
    if (totalLoss(best.answers) < totalLoss(answers) + LOSS_MARGIN) return best;
    return { precision: precisions[0], weights: byFold.map(() => TEXT_ALONE), answers };
  }

  private textAnswers(hasText: 0 | 1): HeldOutResult[] {
    const { heldOutSet, groupOf } = this.validation;
    return this.folds.flatMap((fold) => {
      const beliefs = hasText ? this.text.withoutFold[fold] : this.text.bare;
      return exampleRows(this.validation, fold, hasText).map((k) =>
        resultOf(beliefs, heldOutSet.places[k], heldOutSet.labels, k, groupOf.length),
      );
    });
  }

  /** The loss, with each kind of page counted as often as it occurs among the held-out pages. */
  private lossOf(choices: ByText<RoundFit>): number {
    const mean = choices.map(({ answers }) => totalLoss(answers) / Math.max(1, answers.length));
    return this.validation.heldOutSet.hasText.reduce((sum, hasText) => sum + mean[hasText], 0);
  }

  private listed(step: string) {
    return { step, unit: 'folds', small: isSmall(this.workers) };
  }
}

/** The model is linear, so the mean of the folds' weights is as good as a fit to all of their examples. */
const meanOf = (all: Float64Array[]): Float64Array =>
  all[0].map((_, k) => all.reduce((sum, weights) => sum + weights[k], 0) / all.length);
