import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { staleness } from '../../src/features/inspect/status.js';
import { openRun } from '../../src/index.js';
import { dryRun } from '../../src/job/dry-run.js';
import { plainJob, withFlags } from '../../src/job/job.js';
import { readPipeline } from '../../src/job/pipeline-file.js';
import { runJob } from '../../src/job/run-job.js';
import { StoredRun } from '../../src/store/run.js';
import { DEMO, DEMO_LABELS, demoArguments } from '../support/demo.js';
import { folderWith, linkTable, parseLines, webtrawl, webtrawlJson } from '../support/runs.js';

const PIPELINE = `inputs: in
out: run
trawl: [{ fans: 3 }, { name: large, fans: 6, centers: 5 }]
classify: { labels: labels.tsv, text-only: true }
exports: { what: cores, trawl: large, out: out/cores.jsonl }
search: { query: telescope, out: out/telescope.json }
`;

function project() {
  const folder = folderWith({
    'job.yaml': PIPELINE,
    'labels.tsv': readFileSync(DEMO_LABELS),
    'in/a.warc.gz': readFileSync(DEMO),
  });
  const job = (...overrides) => readPipeline(join(folder, 'job.yaml'), overrides);
  const wouldRun = async (...overrides) => (await dryRun(job(...overrides), {})).steps.filter(({ runs }) => runs);
  return { folder, wouldRun, run: (...overrides) => runJob(job(...overrides), { threads: 1 }) };
}

test('the demo gives its six topics, and rejects its mirror and its farm', async () => {
  const report = await runJob(withFlags(plainJob(), [DEMO], { out: join(folderWith(), 'run'), labels: DEMO_LABELS }), {
    threads: 1,
  });
  expect(Object.fromEntries(report.best.map(({ name, category }) => [name, category]))).toEqual({
    'Sourdough Baking': 'Food',
    'Farmhouse Cheese': 'Food',
    'Backyard Astronomy': 'Science',
    'Fossil Hunting': 'Science',
    'Sea Kayaking': 'Outdoors',
    'Alpine Hiking': 'Outdoors',
  });
  expect(report.rejected).toEqual({ mirrors: 1, farms: 1 });
});

test('a job does only what is missing or out of date, as --dry-run says', async () => {
  const { folder, run, wouldRun } = project();
  expect((await wouldRun()).length).toBe(11);
  expect(existsSync(join(folder, 'run'))).toBe(false);
  expect((await run()).reused).toEqual([]);
  const cores = parseLines(readFileSync(join(folder, 'out/cores.jsonl'), 'utf8'));
  expect(cores.length).toBeGreaterThan(0);
  expect(cores.filter(({ fans, centers }) => fans.length < 6 || centers.length < 5)).toEqual([]);
  expect(
    JSON.parse(readFileSync(join(folder, 'out/telescope.json'), 'utf8')).authorities.map(({ title }) => title),
  ).toContain('Telescope Guide: Backyard Astronomy');

  expect(await wouldRun()).toEqual([]);
  const again = await run();
  expect([again.reused.length, again.outputs.map(({ reused }) => reused)]).toEqual([9, [true, true]]);

  rmSync(join(folder, 'out/cores.jsonl'));
  expect((await run()).outputs.map(({ reused }) => reused)).toEqual([false, true]);

  expect((await wouldRun('trawl.0.centers=4')).slice(0, 2)).toEqual([
    { step: 'trawl', runs: true, reason: 'centers changed from 3 to 4' },
    { step: 'expand', runs: true, reason: 'trawl before it is redone' },
  ]);
  expect((await run('trawl.0.centers=4')).reused).toEqual([
    'load',
    'prune',
    'classify',
    'index',
    'large/prune',
    'large/trawl',
    'large/expand',
  ]);

  appendFileSync(join(folder, 'labels.tsv'), 'http://portal.example/\tFood\n');
  expect(staleness(new StoredRun(join(folder, 'run')))).toEqual([
    expect.stringMatching(/labels.tsv has changed since classify read it/),
  ]);
  expect((await run('trawl.0.centers=4')).reused).not.toContain('classify');
});

test('a new file is parsed alone, and the result is that of a fresh load', async () => {
  const { folder, run } = project();
  const first = await run();
  writeFileSync(join(folder, 'in/b.tsv'), linkTable([['http://new.example/', 'http://portal.example/']]));
  const second = await run();
  expect([second.parts, second.links]).toEqual([{ parsed: 1, reused: first.parts.parsed }, first.links + 1]);
  const fresh = await run(`out=${join(folder, 'fresh')}`);
  const graphOf = ({ out }) => readFileSync(join(new StoredRun(out).stageFolder('load'), 'out-0.rows'));
  expect(graphOf(second).equals(graphOf(fresh))).toBe(true);
  expect(new StoredRun(second.trawls[1].folder).summary('load').links).toBe(second.links);
});

test('a run can be moved, and outlives its inputs', async () => {
  const { folder, run } = project();
  const { links } = await run();
  const moved = join(folderWith(), 'moved');
  cpSync(join(folder, 'run'), moved, { recursive: true });
  rmSync(folder, { recursive: true });
  expect([...openRun(moved).rows('links')].length).toBe(links);
  expect((await openRun(moved).trawl({ fans: 4, threads: 1 })).cores).toBeGreaterThan(0);
});

test('a missing labels file is refused before the load', async () => {
  const out = join(folderWith(), 'run');
  await expect(runJob(withFlags(plainJob(), [DEMO], { out, labels: 'nowhere.tsv' }), {})).rejects.toThrow(
    /nowhere.tsv: no such file/,
  );
  expect(existsSync(out)).toBe(false);
});

test('a command says which results it drops, and so does its dry run', () => {
  const home = folderWith({ 'other.tsv': 'source\ttarget\na\tb\n' });
  const [out, other] = [join(home, 'run'), join(home, 'other.tsv')];
  expect(webtrawl(demoArguments(out)).stderr).toBe('');
  expect(webtrawlJson(['run', other, '--out', out, '--dry-run']).drops).toContain('classify');
  const { status, stderr } = webtrawl(['run', other, '--out', out]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/dropped what was loaded from \S+demo.warc.gz/);
  expect(stderr).toMatch(/dropped the classify result.*webtrawl classify \S+ --labels \S+demo-labels.tsv$/m);
  expect(stderr).not.toMatch(/the (trawl|expand) result/);
});
