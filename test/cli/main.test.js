import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { StoredRun } from '../../src/store/run.js';
import { killChildren, startWebtrawl } from '../support/children.js';
import { DEMO, demoArguments, exportsOf } from '../support/demo.js';
import { CLI, folderWith, jsonLines, webtrawl, webtrawlJson } from '../support/runs.js';

const newRun = () => join(folderWith(), 'run');
const demo = newRun();
const loaded = newRun();

afterEach(killChildren);

beforeAll(() => {
  expect(webtrawl(demoArguments(demo))).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('Sourdough Baking'),
  });
  webtrawlJson(['load', DEMO, '--out', loaded]);
});

function copyOfDemo() {
  const run = newRun();
  cpSync(demo, run, { recursive: true });
  return run;
}

test.each([
  [() => ['load', 'nowhere.warc', '--out', newRun()], 1, /nowhere.warc/],
  [
    () => ['load', join(folderWith({ x: Buffer.from([137, 80, 78, 71, 0, 1, 2, 3]) }), 'x'), '--out', newRun()],
    1,
    /format/,
  ],
  [() => ['load', DEMO], 2, /--out RUN/],
  [() => ['load', DEMO, '--out', folderWith({ 'thesis.txt': '' })], 1, /is not a run, so it was left alone/],
  [
    () => ['run', join(folderWith({ 'p.yaml': 'trawl:\n  fnas: 3' }), 'p.yaml')],
    2,
    /line 2: trawl.fnas .* Did you mean fans/,
  ],
  [() => ['run', 'nowhere.yaml'], 1, /nowhere.yaml: no such file/],
  [() => ['expand', loaded], 1, /First run: webtrawl trawl /],
  [() => ['export', loaded, 'categories'], 1, /First run: webtrawl classify .* --labels FILE/],
  [() => ['stats', 'nowhere'], 1, /nowhere does not exist/],
  [() => ['trawl', loaded, '--fans', 'many'], 2, /--fans .* must be a whole number/],
  [() => ['trawl', loaded, '--fnas', '3'], 2, /Did you mean --fans/],
  [() => ['trawel'], 2, /Did you mean trawl/],
  [() => ['show', demo, '99'], 1, /Choose from 1 to 6/],
  [() => ['show', demo, 'http://portal.example/x'], 1, /The nearest are: http:\/\/portal.example\//],
])('a mistake gets one line and its exit code: %#', (args, code, message) => {
  const { status, stdout, stderr } = webtrawl(args());
  expect({ status, stdout }).toEqual({ status: code, stdout: '' });
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  expect(stderr).toMatch(message);
});

test('stats, show and status give the run as JSON', () => {
  expect(webtrawlJson(['stats', demo])).toMatchObject({
    pages: 303,
    captured: 284,
    links: 1361,
    sites: 223,
    communities: 6,
  });
  expect(webtrawlJson(['stats', loaded])).toMatchObject({ cores: 0, stages: ['load'] });
  const { authorities, name } = webtrawlJson(['show', demo, '1']);
  const page = webtrawlJson(['show', demo, authorities[0].url.replace('http://www.', '')]);
  expect(page).toMatchObject({ url: authorities[0].url, captured: true, communities: [{ id: 1, name }] });
  const { state, stages } = webtrawlJson(['status', demo]);
  expect([state, stages.map((stage) => stage.name)]).toEqual([
    'idle',
    ['load', 'prune', 'trawl', 'expand', 'classify', 'index'],
  ]);
  expect(stages[0]).toMatchObject({ inputs: [{ path: DEMO }], settings: { fold: true } });
});

test('standard input is an input, and a title cannot steer the terminal', () => {
  const run = newRun();
  const input = jsonLines([{ url: 'a', title: 'Bad\u001b[2J\u009b\u202etitle', text: 'more\u0007', links: ['b'] }]);
  expect(webtrawlJson(['load', '-', '--out', run], { input })).toMatchObject({ pages: 2, links: 1 });
  const { stdout } = webtrawl(['show', run, 'a']);
  expect(stdout).toMatch(/^Bad.*title$/m);
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('init writes a pipeline file once', () => {
  const cwd = folderWith();
  expect(webtrawl(['init'], { cwd }).status).toBe(0);
  expect(webtrawlJson(['run', 'pipeline.yaml', DEMO], { cwd }).communities).toBe(6);
  expect(readdirSync(cwd).sort()).toEqual(['communities.csv', 'pipeline.yaml', 'rejected.csv', 'run']);
  expect(webtrawl(['init'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('was left as it is'),
  });
});

test('init makes the folder of its file', () => {
  const cwd = folderWith();
  expect(webtrawl(['init', 'trawls/news.yaml'], { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, 'trawls'))).toEqual(['news.yaml']);
});

test('a flipped byte is named by verify and by whatever reads it, and --force mends it', () => {
  const run = copyOfDemo();
  expect(webtrawlJson(['verify', run])).toMatchObject({ ok: true, cores: webtrawlJson(['stats', run]).cores });
  const file = join(new StoredRun(run).stageFolder('load'), 'out-0.rows');
  writeFileSync(
    file,
    readFileSync(file).map((byte, at) => (at === 200 ? byte ^ 1 : byte)),
  );
  for (const args of [
    ['verify', run],
    ['export', run, 'links'],
  ]) {
    expect(webtrawl(args)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${file} is damaged`) });
  }
  webtrawlJson(['load', DEMO, '--out', run, '--force']);
  expect(exportsOf(run)).toEqual(exportsOf(demo));
});

test.runIf(process.platform === 'linux')('a disk that takes no more harms no earlier result', () => {
  const run = copyOfDemo();
  const limited = [
    '-c',
    'trap "" XFSZ; ulimit -f 16; exec "$@"',
    'sh',
    process.execPath,
    CLI,
    'load',
    DEMO,
    '--no-fold',
    '--force',
    '--out',
    run,
  ];
  expect(spawnSync('sh', limited, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: \S+: the file would be larger .*\n$/),
  });
  expect(webtrawl(['stats', run]).stderr).toMatch(/^warning: load did not finish/);
  expect(exportsOf(run)).toEqual(exportsOf(demo));
});

test.each([
  ['SIGINT', 'load'],
  ['SIGKILL', 'classify'],
])('%s during %s leaves a run that resumes to the same exports', async (signal, stage) => {
  const run = newRun();
  const child = startWebtrawl(demoArguments(run));
  await expect
    .poll(() => JSON.parse(readFileSync(join(run, 'activity.json'), 'utf8')).stage, { interval: 2, timeout: 60_000 })
    .toBe(stage);
  expect(await child.kill(signal)).toBe(signal);
  expect(webtrawlJson(['status', run]).state).toBe('interrupted');
  webtrawlJson([...demoArguments(run), '--threads', '1']);
  expect(exportsOf(run)).toEqual(exportsOf(demo));
});
