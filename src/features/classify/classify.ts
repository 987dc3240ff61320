// Classifies a run's pages: labels or a saved model in, a category for each page out. It stores nothing.

import { requireMemory } from '../../core/memory-budget.js';
import type { Workers } from '../../runtime/workers.js';
import { readCuration } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import { type Filing, filePages } from './filing.js';
import { checkLearnable, LabelSet, type PageLabel } from './labels.js';
import { type Learned, learn, type Surveyed } from './learn.js';
import type { TextModels } from './learn-text.js';
import { newRelaxationState } from './links/state.js';
import { weightedGraphOf } from './links/weighted-graph.js';
import type { Model } from './model.js';
import { filingFigures, testFigures } from './report.js';
import { scorePages } from './score.js';
import { ScratchStore } from './scratch-store.js';
import type { ClassifySettings } from './settings.js';
import { readModel } from './stored-model.js';
import type { ClassifySummary } from './summary.js';
import { surveyPages } from './survey.js';
import { relaxAll } from './sweeps.js';

/** Three arrays of beliefs and three of means at 32 to 36 bytes each, or one of beliefs; and the results. */
const BYTES_PER_PAGE = { withLinks: 240, textOnly: 64 };

export interface Classified {
  readonly model: Model;
  readonly filing: Filing;
  readonly summary: ClassifySummary;
}

/**
 * Tasks keep their files in the folder `key`, inside `work`; outside a stage, `work` is '' and `key` an absolute path.
 * `extra` labels are added to those of the settings' file.
 */
export async function classifyPages(
  workers: Workers,
  settings: ClassifySettings,
  { work, key }: { work: string; key: string },
  extra: Iterable<PageLabel> = [],
): Promise<Classified> {
  const { run } = workers;
  const snapshot = run.view(Snapshot);
  const saved = settings.model === undefined ? undefined : readModel(settings.model);
  const usesLinks = !settings.textOnly && (!saved || saved.links !== undefined);
  requireMemory(snapshot.pages, usesLinks ? BYTES_PER_PAGE.withLinks : BYTES_PER_PAGE.textOnly);
  for (const rows of [snapshot.inRows, snapshot.outRows]) rows.share();
  const labels = new LabelSet(workers, settings, saved?.categories);
  if (settings.labels) await labels.read(settings.labels);
  for (const label of extra) labels.add(label);
  for (const correction of readCuration(run.folder).categories) labels.correct(correction);
  const labelled = labels.finish(saved?.categories);
  checkLearnable(labelled.categories, settings);
  const test = new LabelSet(workers, settings, labelled.categories);
  if (settings.test) await test.read(settings.test);

  const scratch = new ScratchStore(key, { run, work });
  const survey = await surveyPages(workers, scratch);
  const { hasText } = survey;
  const graph = usesLinks ? weightedGraphOf(snapshot, snapshot.siteOf, hasText, labelled.pages) : undefined;
  const surveyed = { workers, scratch, survey, graph };
  const { model, text, validation } = saved
    ? await apply(surveyed, saved, usesLinks)
    : await learn(surveyed, labelled, settings);

  const state = graph && newRelaxationState(graph, model.categories.length, text, labelled);
  const relaxation = state && model.links && (await relaxAll(workers, state, model.links.model));
  workers.progress('filing the pages');
  const scored = {
    beliefs: state?.beliefs ?? text,
    calibration: model.links?.calibration ?? model.textCalibration,
    hasText,
  };
  const filing = filePages(model, scored, labelled, settings.minConfidence);
  const summary: ClassifySummary = {
    method: model.method,
    ...filingFigures(filing, hasText),
    categories: model.categories.length,
    labels: saved ? undefined : labels.summary,
    corrections: labels.corrections,
    relaxation,
    validation,
    test: settings.test ? { ...testFigures(test.finish(), labelled, filing, text), labels: test.summary } : undefined,
  };
  return { model, filing, summary };
}

async function apply({ workers, scratch, survey }: Surveyed, saved: Model, usesLinks: boolean): Promise<Learned> {
  const models: TextModels = {
    vocabulary: saved.vocabulary,
    categories: saved.categories.length,
    folds: 0,
    fill: (_, weights) => weights.forEach((into, hasText) => void into.set(saved.text[hasText])),
  };
  const { pages } = (await scorePages(workers, scratch, survey, models)).text;
  return { model: usesLinks ? saved : { ...saved, links: undefined }, text: pages };
}
