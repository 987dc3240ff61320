import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PageClassifier } from '../../../src/features/classify/page-classifier.js';
import { categoryRows } from '../../../src/features/classify/queries/categories.js';
import { explainCategory } from '../../../src/features/classify/queries/explain-category.js';
import { readModel, saveModel } from '../../../src/features/classify/stored-model.js';
import { recordType } from '../../../src/store/records.js';
import { writeSections } from '../../../src/store/section-writer.js';
import { folderWith } from '../../support/runs.js';
import { classifyPlanted, classifyRun, labelFile, loadPlanted, plant } from './support.js';

const pages = plant({ signal: 0.15 });

async function saved(options) {
  const { run, folder } = await classifyPlanted(pages, 150, options);
  const model = join(folderWith(), 'saved.model');
  saveModel(run, model);
  return { run, folder, model };
}

test.each(['stacked', 'hyperclass'])('a saved %s model classifies another snapshot, with its links', async (method) => {
  const { model } = await saved({ method });
  const others = plant({ signal: 0.15, seed: 2, host: 'other' });
  const { summary } = await classifyRun(await loadPlanted(others), { model, test: labelFile(others) });
  expect(summary).toMatchObject({ method, classified: 300, labels: undefined });
  expect(summary.test.linked.accuracy).toBeGreaterThan(Math.max(0.95, summary.test.text.accuracy + 0.05));
});

test('a saved model gives the answers of the run that it came from', async () => {
  const { run, folder, model } = await saved({ textOnly: true });
  const guessed = [...categoryRows(run)].filter(({ confidence }) => confidence < 1);
  const [likeliest] = explainCategory(run, pages[200].url).candidates;
  expect([...categoryRows((await classifyRun(folder, { model })).run)]).toEqual(expect.arrayContaining(guessed));

  const classifier = new PageClassifier(readModel(model));
  const probabilities = classifier.probabilities(pages[200]);
  expect(probabilities[classifier.categories.indexOf(likeliest.category)]).toBeCloseTo(likeliest.probability, 3);
  expect(classifier.probabilities({ url: 'http://new.org/' }).reduce((sum, share) => sum + share)).toBeCloseTo(1);
});

test('a damaged, cut or newer model is refused', async () => {
  const { model } = await saved({ textOnly: true });
  const bytes = readFileSync(model);
  for (const content of [bytes.subarray(0, -9), bytes.map((byte, at) => (at === bytes.length >> 1 ? ~byte : byte))]) {
    writeFileSync(model, content);
    expect(() => readModel(model)).toThrow(/is not a model, or is damaged/);
  }
  writeSections(model, { head: recordType('model', 'ModelHead').encode({ format: 99 }) });
  expect(() => readModel(model)).toThrow(/format 99.*Install a newer/);
});
