// From labelled pages to a model, with what cross-validation says of it.

import type { Workers } from '../../runtime/workers.js';
import { type Beliefs, copyBelief, WIDTH } from './beliefs.js';
import { fitCalibration } from './calibration.js';
import { labelCounts } from './folds.js';
import { type HeldOutSet, resultOf } from './held-out.js';
import { LinkLearner } from './learn-links.js';
import { learnText, sampleOf } from './learn-text.js';
import { countLinks } from './links/markov.js';
import { type Labelled, newRelaxationState } from './links/state.js';
import type { WeightedGraph } from './links/weighted-graph.js';
import type { Model } from './model.js';
import { regionOf, regionSubgraph } from './region.js';
import { evaluateBeliefs } from './report.js';
import { scorePages, type TextBeliefs } from './score.js';
import type { ScratchStore } from './scratch-store.js';
import type { ClassifySettings } from './settings.js';
import { upTo } from './sparse.js';
import type { ClassifySummary } from './summary.js';
import type { PageSurvey } from './survey.js';
import { byText } from './text/scorer.js';
import { groupCategories } from './tree.js';

export interface Surveyed {
  readonly workers: Workers;
  readonly scratch: ScratchStore;
  readonly survey: PageSurvey;
  /** Absent if links are not to be used. */
  readonly graph: WeightedGraph | undefined;
}

export interface Learned {
  readonly model: Model;
  /** Every page, as scored by its words. */
  readonly text: Beliefs;
  readonly validation?: ClassifySummary['validation'];
}

const FOLDS = 5;
/** Which category links to which is learned between this many groups of them at most; like to like, for each. */
const MAX_GROUPS = 20;
/** A few pages with two labels are more likely slips, or two URLs of one page, than intended. */
const MULTI_LABEL_SHARE = 0.02;

export async function learn(
  { workers, scratch, survey, graph }: Surveyed,
  labelled: Labelled & { categories: readonly string[] },
  { method, folds: asked }: ClassifySettings,
): Promise<Learned> {
  const { categories, labels, pages } = labelled;
  const folds = asked ?? FOLDS;
  const settings = { method, categories: categories.length, folds };
  const sample = sampleOf(labelled, survey.hasText, settings);
  const models = await learnText(workers, scratch, sample, settings);
  const region = regionOf(sample, graph);
  const { heldOutSet } = region;
  const { text, weights } = await scorePages(workers, scratch, survey, models, region);

  const learnLinks = (whole: WeightedGraph) => {
    const { groupOf } = groupCategories(categories, labelCounts(labels, categories.length), MAX_GROUPS);
    const validation = {
      ...regionSubgraph(region, whole, labelled),
      heldOutSet,
      groupOf,
      folds,
      bare: text.bare,
      bareAreUnfetched: bareAreUnfetched(whole),
    };
    const learner = new LinkLearner(workers, scratch, validation, text);
    if (method === 'stacked') return learner.stacked();
    return learner.hyperclass(countLinks(newRelaxationState(whole, categories.length, text.pages, labelled)));
  };
  const links = graph && (await learnLinks(graph));

  const heldOut = heldOutText(heldOutSet, text);
  const rows = upTo(heldOutSet.places.length);
  const answers = [
    rows.map((k) => resultOf(text.bare, heldOutSet.places[k], heldOutSet.labels, k, categories.length)),
    rows.filter((k) => heldOutSet.hasText[k]).map((k) => resultOf(heldOut, k, heldOutSet.labels, k, categories.length)),
  ];
  const model: Model = {
    method,
    categories,
    several: labels.targets.length >= (1 + MULTI_LABEL_SHARE) * pages.length,
    vocabulary: models.vocabulary,
    text: weights,
    textCalibration: byText((hasText) => fitCalibration(answers[hasText])),
    links: links && { model: links.model, calibration: links.calibration },
  };
  const measured = evaluateBeliefs(
    { categories, labels: heldOutSet.labels },
    rows,
    categories,
    heldOut,
    links?.heldOut,
  );
  return {
    model,
    text: text.pages,
    validation: rows.length > 0 ? { ...measured, folds, asked: asked !== undefined } : undefined,
  };
}

function heldOutText({ places, foldOf }: HeldOutSet, { withoutFold }: TextBeliefs): Beliefs {
  const beliefs = new Uint32Array(places.length * WIDTH);
  for (const [k, place] of places.entries()) copyBelief(withoutFold[foldOf[k]], place, beliefs, k);
  return beliefs;
}

function bareAreUnfetched({ pages, out, hasText }: WeightedGraph): boolean {
  let balance = 0;
  for (let page = 0; page < pages; page++) if (!hasText[page]) balance += out.rows.degree(page) > 0 ? -1 : 1;
  // Without any text, labelled pages are like the others already.
  return balance > 0 && hasText.includes(1);
}
