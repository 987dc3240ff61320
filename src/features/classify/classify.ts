// Classifies a run's pages: labels or a saved model in, a category for each page out. It stores nothing.

import type { Workers } from '../../runtime/workers.js';
import { readCuration } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import { type Filing, filePages } from './filing.js';
import { checkLearnable, LabelSet, type PageLabel } from './labels.js';
import { type Learned, learn, type Surveyed } from './learn.js';
import { newField } from './links/field.js';
import { webOf } from './links/web.js';
import type { Model } from './model.js';
import { filingFigures, testFigures } from './report.js';
import { scorePages } from './score.js';
import type { ClassifySettings } from './settings.js';
import { Shelf } from './shelf.js';
import { readModel } from './stored-model.js';
import type { ClassifySummary } from './summary.js';
import { surveyPages } from './survey.js';
import { relaxAll } from './sweeps.js';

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
  const labels = new LabelSet(workers, settings, saved?.categories);
  if (settings.labels) await labels.read(settings.labels);
  for (const label of extra) labels.add(label);
  for (const correction of readCuration(run.folder).categories) labels.correct(correction);
  const labelled = labels.finish(saved?.categories);
  checkLearnable(labelled.categories, settings);
  const test = new LabelSet(workers, settings, labelled.categories);
  if (settings.test) await test.read(settings.test);

  const shelf = new Shelf(key, { run, work });
  const survey = await surveyPages(workers, shelf);
  const { hasText } = survey;
  const usesLinks = !settings.textOnly && (!saved || saved.links !== undefined);
  const web = usesLinks ? webOf(snapshot.graph, snapshot.siteOf, hasText, labelled.pages) : undefined;
  const surveyed = { workers, shelf, survey, web };
  const { model, text, validation } = saved
    ? await apply(surveyed, saved, usesLinks)
    : await learn(surveyed, labelled, settings);

  const field = web && newField(web, model.categories.length, text, labelled);
  const relaxation = field && model.links && (await relaxAll(workers, field, model.links.model));
  workers.progress('filing the pages');
  const judged = {
    beliefs: field?.beliefs ?? text,
    calibration: model.links?.calibration ?? model.textCalibration,
    hasText,
  };
  const filing = filePages(model, judged, labelled, settings.minConfidence);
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

async function apply({ workers, shelf, survey }: Surveyed, saved: Model, usesLinks: boolean): Promise<Learned> {
  const models = {
    vocabulary: saved.vocabulary,
    categories: saved.categories.length,
    weights: saved.text,
    withoutFold: [],
  };
  const { pages } = await scorePages(workers, shelf, survey, models);
  return { model: usesLinks ? saved : { ...saved, links: undefined }, text: pages };
}
