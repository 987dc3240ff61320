// classify: learns categories from labelled pages, or takes a saved model, and files every page.
import { WebtrawlError } from '../../core/errors.js';
import { labelFiles } from '../../formats/labels/files.js';
import type { Stage } from '../../runtime/stage.js';
import { curationFile, readCuration } from '../curation/index.js';
import { classifySettings } from './settings.js';
import type { ClassifySummary } from './summary.js';

export const classifyStage: Stage<typeof classifySettings, ClassifySummary> = {
  name: 'classify',
  settings: classifySettings,
  needs: () => ['load'],

  inputs({ labels, model, test, folds, method }, run) {
    const corrected = readCuration(run.folder).categories.length > 0;
    if (!labels && !model && !corrected) {
      throw new WebtrawlError('usage', 'there is nothing to learn from. Give --labels FILE, or a saved --model FILE');
    }
    const [learning] = [labels && '--labels', folds && '--folds', method !== 'stacked' && '--method'].filter(Boolean);
    if (model && learning) {
      throw new WebtrawlError(
        'usage',
        `${learning} is for learning, and --model has learned already. Give one of them`,
      );
    }
    return [
      ...[labels, test].flatMap((file) => (file ? labelFiles(file) : [])),
      ...(model ? [model] : []),
      ...(corrected ? [curationFile(run.folder)] : []),
    ];
  },

  async run(context, settings) {
    const [{ classifyPages }, { writeCategories }, { storeModel }] = await Promise.all([
      import('./classify.js'),
      import('./stored.js'),
      import('./stored-model.js'),
    ]);
    const { filing, model, summary } = await classifyPages(context.workers, settings, context);
    writeCategories(context.result, filing);
    storeModel(context.result, model);
    return summary;
  },
};
