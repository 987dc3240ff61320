import { join } from 'node:path';
import { expect, test } from 'vitest';
import { categoryLines } from '../../../src/cli/reports/classify.js';
import { explainCategory } from '../../../src/features/classify/queries/explain-category.js';
import { StoredRun } from '../../../src/store/run.js';
import { labelFile, loadPlanted, plant } from '../../features/classify/support.js';
import { folderWith, webtrawl, webtrawlJson } from '../../support/runs.js';

const pages = plant({ pages: 90, signal: 0.5 });

test('classify prints what it did, and saves a model from a result that is current', async () => {
  const folder = await loadPlanted(pages);
  const labels = labelFile([...pages.slice(0, 45), { url: 'http://absent.org/', category: 'ant' }]);
  const line = ['classify', folder, '--labels', labels, '--test', labelFile(pages.slice(45)), '--folds', '3'];
  const { status, stdout } = webtrawl(line);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Classified 90 pages into 3 categories/);
  expect(stdout).toContain('1 label matches no page:\n    http://absent.org/');
  expect(stdout).toContain('3-fold cross-validation on 45 labelled pages');
  expect(stdout).toMatch(/Test on 45 pages\n +text only +with links\n +accuracy +[\d.]+% +100.0%/);
  expect(stdout).toMatch(/2 +bee +\. +15 +\. /);
  expect(categoryLines(explainCategory(new StoredRun(folder), pages[46].url)).join('\n')).toMatch(
    /^Category: bee \(confidence .*words for +topic1/s,
  );

  const model = join(folderWith(), 'new', 'saved.model');
  webtrawlJson([...line, '--save-model', model]);
  expect(webtrawlJson(['classify', folder, '--model', model])).toMatchObject({ classified: 90, categories: 3 });
});

test('classify without labels is wrong usage', async () => {
  const { status, stderr } = webtrawl(['classify', await loadPlanted(pages)]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Give --labels FILE')]);
});
