// Scores every page by its words. Pages of the region are scored by each fold's model too, while their words are at
// hand. Models with many categories are large, so only some are in memory at once, and the pages are read for each batch.

import { sharedFloat32 } from '../../core/arrays.js';
import { arraysOf, type Shared } from '../../runtime/shared-arrays.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { type Beliefs, copyBelief, newBeliefs, WIDTH } from './beliefs.js';
import type { TextModels } from './learn-text.js';
import { placeIn, type Region } from './region.js';
import { type Item, ScratchStore } from './scratch-store.js';
import { upTo } from './sparse.js';
import { bagFiller, byPages, type Chunk, type PageSurvey, pagesOf } from './survey.js';
import { byText, TextScorer, type TextWeights } from './text/scorer.js';
import { bareColumns, type Vocabulary } from './text/vocabulary.js';

export interface TextBeliefs {
  readonly pages: Beliefs;
  /** For each fold, the region's pages as scored without it. */
  readonly withoutFold: Beliefs[];
  /** By place in the region: each held-out page as scored without its fold and without its title and text. */
  readonly bare: Beliefs;
}

const NO_FOLD = 255;
/** For the models of one batch. With a few dozen categories, all fit and the pages are read once. */
const BATCH_BYTES = 48 << 20;
const SCORING: Item<{ vocabulary: Vocabulary; categories: number; region: Uint32Array; foldAt: Uint8Array }> =
  'scoring';

/** The weights of a model are shared as `FOLD.HASTEXT`. `whole` is the number of the model of all labels, if it is here. */
interface Batch extends Chunk {
  readonly folds: number[];
  readonly whole?: number;
  readonly weights: Shared<Record<string, Float32Array>>;
}

/** `withoutFold` goes with the batch's folds. Its rows, and those of `bare`, are those of the region's `places`. */
export const score: Task<Batch, TextBeliefs & { places: Int32Array }> = {
  name: 'classify/score',
  run(batch, place) {
    const { folds, whole } = batch;
    const scratch = new ScratchStore(batch.scratch, place);
    const { vocabulary, categories, region, foldAt } = scratch.get(SCORING);
    const arrays = arraysOf(batch.weights, place);
    const weightsOf = (fold?: number) => byText((hasText) => arrays[`${fold}.${hasText}`]);
    const [models, wholeModel] = [folds.map(weightsOf), weightsOf(whole)];
    const scorer = new TextScorer(vocabulary, categories);
    const fill = bagFiller(scorer.bag, scratch, place);
    const own = pagesOf(scratch, batch);
    const placeOf = Int32Array.from(own, (page) => placeIn(region, page));
    const places = placeOf.filter((at) => at >= 0);
    const pages = new Uint32Array(whole === undefined ? 0 : own.length * WIDTH);
    const withoutFold = folds.map(() => new Uint32Array(places.length * WIDTH));
    const bare = new Uint32Array(places.length * WIDTH);
    for (let k = 0, r = 0; k < own.length; k++) {
      if (whole === undefined && placeOf[k] < 0) continue;
      fill(own[k]);
      scorer.read();
      if (whole !== undefined) scorer.predict(wholeModel, pages, k);
      if (placeOf[k] < 0) continue;
      for (const [m, weights] of models.entries()) {
        scorer.predict(weights, withoutFold[m], r);
        if (foldAt[placeOf[k]] === folds[m]) scorer.predict(weights, bare, r, 0);
      }
      r++;
    }
    return { pages, withoutFold, bare, places };
  },
};

/** Also returns the weights of the model of all labels. */
export async function scorePages(
  workers: Workers,
  scratch: ScratchStore,
  survey: PageSurvey,
  models: TextModels,
  region?: Region,
): Promise<{ text: TextBeliefs; weights: TextWeights }> {
  const { vocabulary, categories } = models;
  const { pages = new Uint32Array(0), heldOutSet } = region ?? {};
  const foldAt = new Uint8Array(pages.length).fill(NO_FOLD);
  for (const [k, place] of heldOutSet?.places.entries() ?? []) foldAt[place] = heldOutSet?.foldOf[k] ?? NO_FOLD;
  scratch.put(SCORING, { vocabulary, categories, region: pages, foldAt });
  const text: TextBeliefs = {
    pages: newBeliefs(survey.order.length),
    withoutFold: upTo(models.folds).map(() => newBeliefs(pages.length)),
    bare: newBeliefs(pages.length),
  };

  const lengths = [bareColumns(vocabulary) * categories, vocabulary.keys.length * categories];
  const perBatch = Math.max(1, Math.min(models.folds + 1, Math.floor(BATCH_BYTES / 4 / (lengths[0] + lengths[1]))));
  const buffers = upTo(perBatch).map(() => byText((hasText) => sharedFloat32(lengths[hasText])));
  for (let first = 0; first <= models.folds; first += perBatch) {
    const members = upTo(models.folds + 1).slice(first, first + perBatch);
    for (const [k, fold] of members.entries()) models.fill(fold, buffers[k]);
    const arrays = members.flatMap((fold, k) => buffers[k].map((array, hasText) => [`${fold}.${hasText}`, array]));
    const weights = workers.share(`text-weights-${first}`, Object.fromEntries(arrays));
    const folds = members.filter((fold) => fold < models.folds);
    const whole = members.find((fold) => fold === models.folds);
    const batches = survey.chunks.map((chunk) => ({ ...chunk, folds, whole, weights }));
    let at = 0;
    for await (const part of workers.each(score, batches, byPages(workers, 'scoring pages by their words'))) {
      for (let k = 0; k < part.pages.length / WIDTH; k++) copyBelief(part.pages, k, text.pages, survey.order[at++]);
      for (const [r, place] of part.places.entries()) {
        for (const [m, fold] of folds.entries()) copyBelief(part.withoutFold[m], r, text.withoutFold[fold], place);
        if (folds.includes(foldAt[place])) copyBelief(part.bare, r, text.bare, place);
      }
    }
    workers.unshare(weights);
  }
  return { text, weights: buffers[models.folds % perBatch] };
}
