import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readPipeline } from '../../src/job/pipeline-file.js';
import { jsonSchema } from '../../src/job/schema.js';
import { folderWith, ROOT } from '../support/runs.js';

function read(content, overrides) {
  const folder = folderWith({ 'job.yaml': content });
  return { folder, job: readPipeline(join(folder, 'job.yaml'), overrides) };
}

const TYPICAL = `inputs: crawl/*.gz
out: ../run
load: { from: 2009, domain: example.org, fold: false }
trawl:
  - max-indegree: 50
  - { fans: 6, centers: 5 }
classify:
  labels: labels.csv
exports:
  - { what: cores, trawl: 6x5, out: cores.csv }
`;

test('paths are relative to the file, and keys are the flags', () => {
  const { folder, job } = read(TYPICAL);
  expect(job).toEqual({
    file: join(folder, 'job.yaml'),
    inputs: [join(folder, 'crawl/*.gz')],
    out: join(folder, '../run'),
    load: { from: '2009', domain: ['example.org'], fold: false },
    trawls: [
      { name: '3x3', options: { maxIndegree: 50 } },
      { name: '6x5', options: { fans: 6, centers: 5 } },
    ],
    expand: {},
    classify: { labels: join(folder, 'labels.csv') },
    index: true,
    outputs: [{ kind: 'export', subject: 'cores', trawl: '6x5', out: join(folder, 'cores.csv'), options: {} }],
  });
});

test('a file saved on Windows reads the same', () => {
  const { job } = read(Buffer.from(`\uFEFF${TYPICAL.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect([job.load, job.trawls]).toEqual([read(TYPICAL).job.load, read(TYPICAL).job.trawls]);
});

test('a file in a code page is refused, not misread', () => {
  const cyrillic = Buffer.from('out: run\ninputs: \xe0\xf0\xf5\xe8\xe2', 'latin1');
  expect(() => read(cyrillic)).toThrow(/job.yaml, line 2: this is not UTF-8/);
});

test('false turns a stage off', () => {
  const { job } = read(TYPICAL, ['classify=false', 'expand=false', 'index=false']);
  expect([job.classify, job.expand, job.index]).toEqual([{}, false, false]);
});

test('--set reaches every trawl or one, and its paths are relative to the working folder', () => {
  const { job } = read(TYPICAL, [
    'trawl.raw=true',
    'trawl.0.fans=4',
    'classify.labels=mine.csv',
    'inputs=[a, b]',
    'expand=false',
  ]);
  expect(job.trawls.map(({ options }) => [options.raw, options.fans])).toEqual([
    [true, 4],
    [true, 6],
  ]);
  expect([job.classify.labels, job.inputs, job.expand]).toEqual([
    resolve('mine.csv'),
    [resolve('a'), resolve('b')],
    false,
  ]);
});

test.each([
  ['out: run\ntrawl:\n  centres: 4', /job.yaml, line 3: trawl.centres is not a setting. Did you mean centers\?$/],
  [
    'trawl:\n  - fans: 2\n  - maxIndegree: 4',
    /line 3: trawl.1.maxIndegree is not a setting. Did you mean max-indegree\?$/,
  ],
  ['imputs: x', /line 1: imputs is not a setting. Did you mean inputs\?$/],
  ['fans: 4', /line 1: fans is not a setting. It belongs under trawl$/],
  ['trawl:\n  fans: many', /line 2: trawl.fans must be a whole number from 1 to \d+$/],
  ['load:\n  grain: site', /line 2: load.grain must be one of page, host, domain$/],
  ['exports:\n  - what: cores', /line 2: exports.0.out is missing$/],
  ['out: a\nout: b', /line 2: this is not valid YAML/],
  ['inputs: *.warc.gz', /not valid YAML/],
  ['- a\n- b', /the file must be a mapping/],
  ['trawl: [{ fans: 4 }, { fans: 4, raw: true }]', /two trawls are called 4x3/],
  ['trawl: [{}, { name: ../elsewhere }]', /must suit a folder/],
  ['exports: { what: cores, out: x, trawl: big }', /names the trawl big, but there are only: 3x3/],
])('%j is refused with its place and cause', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  ['trawl.fnas=4', /--set trawl.fnas=4: trawl.0.fnas is not a setting. Did you mean fans\?/],
  ['trawl.7.fans=4', /trawl has no entry 7/],
  ['fans', /write it as KEY=VALUE/],
  ['__proto__.fans=1', /write it as KEY=VALUE/],
])('--set %s is refused', (override, message) => {
  expect(() => read(TYPICAL, [override])).toThrow(message);
});

const shipped = readdirSync(join(ROOT, 'pipelines')).filter(
  (file) => file.endsWith('.yaml') && !file.includes('taxonomy'),
);
test.each(shipped)('pipelines/%s is valid', (file) => {
  expect(readPipeline(join(ROOT, 'pipelines', file)).inputs).not.toEqual([]);
});

test('the published schema is current (update it with: npx vitest run -u)', async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../../pipelines/schema.json');
});
