import { chmodSync, cpSync, existsSync, linkSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { openRun, run, runPipeline } from '../../src/index.js';
import { DEMO, DEMO_LABELS } from '../support/demo.js';
import { folderWith } from '../support/runs.js';

const home = folderWith();
const at = (path) => join(home, path);

beforeAll(async () => {
  cpSync(DEMO, at('crawl/demo.warc.gz'));
  cpSync(DEMO_LABELS, at('labels.tsv'));
  await run(at('crawl'), { out: at('run'), labels: at('labels.tsv'), index: false, threads: 1 });
  symlinkSync(at('labels.tsv'), at('soft.tsv'));
  linkSync(at('labels.tsv'), at('hard.tsv'));
  symlinkSync(at('run'), at('alias'));
  symlinkSync(at('run/curation.json'), at('dangling.json'));
});

const contentOf = (path) => existsSync(path) && readFileSync(path, 'latin1');

test.each([
  ['crawl/demo.warc.gz', /is an input of the run \(load read /],
  ['labels.tsv', /is an input of the run \(classify read /],
  ['soft.tsv', /classify read \S+labels.tsv/],
  ['hard.tsv', /classify read \S+labels.tsv/],
  ['run/manifest.pb', /is part of the run/],
  ['run/curation.json', /is part of the run/],
  ['alias/stages/new.csv', /is part of the run/],
  ['dangling.json', /is part of the run/],
])('neither an export nor a model is written to %s', async (path, message) => {
  const before = contentOf(at(path));
  await expect(openRun(at('run')).export('pages', { out: at(path) })).rejects.toThrow(message);
  expect(() => openRun(at('run')).saveModel(at(path))).toThrow(message);
  expect(contentOf(at(path))).toBe(before);
});

test.each(['crawl/demo.warc.gz', 'labels.tsv', 'job.yaml', 'new/manifest.pb'])(
  'a pipeline that would write to %s is refused before any work',
  async (out) => {
    const job = { inputs: 'crawl', out: 'new', classify: { labels: 'labels.tsv' }, rank: { out } };
    writeFileSync(at('job.yaml'), JSON.stringify(job));
    await expect(runPipeline(at('job.yaml'))).rejects.toThrow(/so it was left as it is/);
    expect(existsSync(at('new'))).toBe(false);
  },
);

test.skipIf(process.platform === 'win32')(
  'another file in the run folder is replaced, and keeps its mode',
  async () => {
    const out = at('run/mine');
    const opened = openRun(at('run'));
    for (const write of [() => opened.export('pages', { out }), () => opened.saveModel(out)]) {
      writeFileSync(out, 'old');
      chmodSync(out, 0o640);
      await write();
      expect([contentOf(out) === 'old', statSync(out).mode & 0o777]).toEqual([false, 0o640]);
    }
  },
);
