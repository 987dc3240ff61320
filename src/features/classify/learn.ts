// From labelled pages to a model, with what cross-validation says of it.

import { degree } from '../../core/csr.js';
import type { Workers } from '../../runtime/workers.js';
import { type Beliefs, copyBelief, WIDTH } from './beliefs.js';
import { fitCalibration } from './calibration.js';
import { labelCounts } from './folds.js';
import { LinkLearner } from './learn-links.js';
import { learnText, sampleOf } from './learn-text.js';
import { type Labelled, newField } from './links/field.js';
import { countLinks } from './links/markov.js';
import type { Web } from './links/web.js';
import type { Model } from './model.js';
import { regionOf, regionWeb } from './region.js';
import { evaluateBeliefs } from './report.js';
import { scorePages, type TextBeliefs } from './score.js';
import type { ClassifySettings } from './settings.js';
import type { Shelf } from './shelf.js';
import { upTo } from './sparse.js';
import type { ClassifySummary } from './summary.js';
import type { Survey } from './survey.js';
import { byText } from './text/reader.js';
import { groupCategories } from './tree.js';
import { answerOf, type Trial } from './trial.js';

export interface Surveyed {
  readonly workers: Workers;
  readonly shelf: Shelf;
  readonly survey: Survey;
  /** Absent if links are not to be used. */
  readonly web: Web | undefined;
}

export interface Learned {
  readonly model: Model;
  /** Every page, as judged by its words. */
  readonly text: Beliefs;
  readonly validation?: ClassifySummary['validation'];
}

const FOLDS = 5;
/** Which category links to which is learned between this many groups of them at most; like to like, for each. */
const MAX_GROUPS = 20;
/** A few pages with two labels are more likely slips, or two URLs of one page, than the curator's way. */
const OFTEN = 0.02;

export async function learn(
  { workers, shelf, survey, web }: Surveyed,
  labelled: Labelled & { categories: readonly string[] },
  { method, folds: asked }: ClassifySettings,
): Promise<Learned> {
  const { categories, labels, pages } = labelled;
  const folds = asked ?? FOLDS;
  const course = { method, categories: categories.length, folds };
  const sample = sampleOf(labelled, survey.hasText, course);
  const models = await learnText(workers, shelf, sample, course);
  const region = regionOf(sample, web);
  const { trial } = region;
  const text = await scorePages(workers, shelf, survey, models, region);

  const learnLinks = (whole: Web) => {
    const { groupOf } = groupCategories(categories, labelCounts(labels, categories.length), MAX_GROUPS);
    const ground = {
      ...regionWeb(region, whole, labelled),
      trial,
      groupOf,
      folds,
      bare: text.bare,
      bareAreUnfetched: bareAreUnfetched(whole),
    };
    const learner = new LinkLearner(workers, shelf, ground, text);
    if (method === 'stacked') return learner.stacked();
    return learner.hyperclass(countLinks(newField(whole, categories.length, text.pages, labelled)));
  };
  const links = web && (await learnLinks(web));

  const heldOut = heldOutText(trial, text);
  const rows = upTo(trial.places.length);
  const answers = [
    rows.map((k) => answerOf(text.bare, trial.places[k], trial.labels, k, categories.length)),
    rows.filter((k) => trial.hasText[k]).map((k) => answerOf(heldOut, k, trial.labels, k, categories.length)),
  ];
  const model: Model = {
    method,
    categories,
    several: labels.targets.length >= (1 + OFTEN) * pages.length,
    vocabulary: models.vocabulary,
    text: models.weights,
    textCalibration: byText((hasText) => fitCalibration(answers[hasText])),
    links: links && { model: links.model, calibration: links.calibration },
  };
  const measured = evaluateBeliefs({ categories, labels: trial.labels }, rows, categories, heldOut, links?.heldOut);
  return {
    model,
    text: text.pages,
    validation: rows.length > 0 ? { ...measured, folds, asked: asked !== undefined } : undefined,
  };
}

function heldOutText({ places, foldOf }: Trial, { withoutFold }: TextBeliefs): Beliefs {
  const beliefs = new Uint32Array(places.length * WIDTH);
  for (const [k, place] of places.entries()) copyBelief(withoutFold[foldOf[k]], place, beliefs, k);
  return beliefs;
}

function bareAreUnfetched({ graph, hasText }: Web): boolean {
  let balance = 0;
  for (let page = 0; page < graph.pages; page++) if (!hasText[page]) balance += degree(graph.out, page) > 0 ? -1 : 1;
  // Without any text, labelled pages are like the others already.
  return balance > 0 && hasText.includes(1);
}
