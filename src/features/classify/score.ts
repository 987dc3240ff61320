// Judges every page by its words. Pages of the region are judged by each fold's model too, while their words are at hand.

import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { type Beliefs, copyBelief, newBeliefs, WIDTH } from './beliefs.js';
import type { TextModels } from './learn-text.js';
import { placeIn, type Region } from './region.js';
import { type Item, Shelf } from './shelf.js';
import { bagFiller, byPages, type Chunk, pagesOf, type Survey } from './survey.js';
import { Reader } from './text/reader.js';

export interface TextBeliefs {
  readonly pages: Beliefs;
  /** For each fold, the region's pages as judged without it. */
  readonly withoutFold: Beliefs[];
  /** By place in the region: each held-out page as judged without its fold and without its title and text. */
  readonly bare: Beliefs;
}

const NO_FOLD = 255;
const SCORING: Item<{ models: TextModels; region: Uint32Array; foldAt: Uint8Array }> = 'scoring';

/** The rows of `withoutFold` and `bare` are those of the region's `places`. */
export const score: Task<Chunk, TextBeliefs & { places: Int32Array }> = {
  name: 'classify/score',
  run(chunk, place) {
    const shelf = new Shelf(chunk.shelf, place);
    const { models, region, foldAt } = shelf.get(SCORING);
    const reader = new Reader(models.vocabulary, models.categories);
    const fill = bagFiller(reader.bag, shelf, place);
    const own = pagesOf(shelf, chunk);
    const placeOf = Int32Array.from(own, (page) => placeIn(region, page));
    const places = placeOf.filter((at) => at >= 0);
    const pages = new Uint32Array(own.length * WIDTH);
    const withoutFold = models.withoutFold.map(() => new Uint32Array(places.length * WIDTH));
    const bare = new Uint32Array(places.length * WIDTH);
    for (let k = 0, r = 0; k < own.length; k++) {
      fill(own[k]);
      reader.read();
      reader.judge(models.weights, pages, k);
      if (placeOf[k] < 0) continue;
      for (const [fold, weights] of models.withoutFold.entries()) reader.judge(weights, withoutFold[fold], r);
      if (foldAt[placeOf[k]] !== NO_FOLD) reader.judge(models.withoutFold[foldAt[placeOf[k]]], bare, r, 0);
      r++;
    }
    return { pages, withoutFold, bare, places };
  },
};

export async function scorePages(workers: Workers, shelf: Shelf, survey: Survey, models: TextModels, region?: Region) {
  const { pages = new Uint32Array(0), trial } = region ?? {};
  const foldAt = new Uint8Array(pages.length).fill(NO_FOLD);
  for (const [k, place] of trial?.places.entries() ?? []) foldAt[place] = trial?.foldOf[k] ?? NO_FOLD;
  shelf.put(SCORING, { models, region: pages, foldAt });
  const all: TextBeliefs = {
    pages: newBeliefs(survey.order.length),
    withoutFold: models.withoutFold.map(() => newBeliefs(pages.length)),
    bare: newBeliefs(pages.length),
  };
  let at = 0;
  for await (const part of workers.each(score, survey.chunks, byPages(workers, 'judging pages by their words'))) {
    for (let k = 0; k < part.pages.length / WIDTH; k++) copyBelief(part.pages, k, all.pages, survey.order[at++]);
    for (const [r, place] of part.places.entries()) {
      for (const [fold, beliefs] of part.withoutFold.entries()) copyBelief(beliefs, r, all.withoutFold[fold], place);
      copyBelief(part.bare, r, all.bare, place);
    }
  }
  return all;
}
