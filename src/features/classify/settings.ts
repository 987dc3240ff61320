import { choice, flag, integer, number, path, type Settings } from '../../core/settings.js';
import { labelSettings } from '../../formats/labels/settings.js';

export const classifySettings = {
  labels: path('pages to learn from: a table with url and category, or a DMOZ or Curlie dump'),
  model: path('classify with a saved model instead of learning from labels'),
  textOnly: flag('predict each page by its words alone, without its neighbours'),
  method: choice('the best that we have measured, or HyperClass as published', ['stacked', 'hyperclass'], 'stacked'),
  minConfidence: number('stop at the parent, or give no category, where the confidence is under this', undefined, {
    max: 1,
  }),
  categoryDepth: integer('cut the paths of the labels to this many steps', undefined, { min: 1 }),
  test: path('labels to measure the result against; nothing is learned from them'),
  folds: integer('cross-validate with this many folds (default: 5), and print the confusion table', undefined, {
    min: 2,
    max: 20,
  }),
  ...labelSettings,
};

export type ClassifySettings = Settings<typeof classifySettings>;
