// The commands that run whole jobs, and the one that starts a pipeline file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { flag, list, path } from '../../core/settings.js';
import { type Job, plainJob, runSettings, withFlags } from '../../job/job.js';
import { packageFile } from '../../package.js';
import { type Command, type CommandContext, command } from '../command.js';

const readPipeline = async (file: string, overrides?: string[]) =>
  (await import('../../job/pipeline-file.js')).readPipeline(file, overrides);

async function runAndReport(job: Job, { control, print }: CommandContext): Promise<void> {
  const [{ runJob }, { jobLines }, { loadWarnings }] = await Promise.all([
    import('../../job/run-job.js'),
    import('../reports/job.js'),
    import('../reports/load.js'),
  ]);
  const report = await runJob(job, control);
  for (const warning of loadWarnings(report, report.out)) control.onWarning?.(warning);
  print(report, jobLines);
}

const runCommand = command({
  name: 'run',
  summary: 'do every stage that is missing or out of date: load, trawl, expand, classify',
  arguments: [
    [
      '<input...>',
      'files, folders, globs or -; or a pipeline file (.yaml), then any inputs to use in place of its own',
    ],
  ],
  settings: {
    ...runSettings,
    set: list('override a key of the pipeline file, as in trawl.fans=4 (repeatable)', 'KEY=VALUE'),
    dryRun: flag('say what would run and why, estimate its memory and disk, and change nothing'),
  },
  work: 'stage',
  examples: [
    'run crawl/*.warc.gz --out run',
    'run links.csv pages.jsonl --labels labels.csv --out run',
    'run pipeline.yaml --set trawl.fans=4 --dry-run',
    'run crawl --out run --queue redis://localhost:6379',
  ],
  async run([first, ...rest], { set = [], dryRun, ...flags }, context) {
    const isPipeline = /\.ya?ml$/i.test(first);
    if (!isPipeline && set.length > 0)
      throw new WebtrawlError('usage', '--set is for pipeline files. Give the flag itself, as in --fans 4');
    const job = isPipeline
      ? withFlags(await readPipeline(first, set), rest, flags)
      : withFlags(plainJob(), [first, ...rest], flags);
    if (!dryRun) return runAndReport(job, context);
    const [planner, { dryRunLines }] = await Promise.all([
      import('../../job/dry-run.js'),
      import('../reports/dry-run.js'),
    ]);
    context.print(await planner.dryRun(job, context.control), dryRunLines);
  },
});

const demoCommand = command({
  name: 'demo',
  summary: 'run every stage on a small synthetic snapshot that comes with webtrawl',
  arguments: [],
  settings: { out: path('the run folder to write (default: webtrawl-demo)', 'RUN') },
  work: 'threads',
  examples: ['demo', 'demo --out run'],
  async run(_, { out = 'webtrawl-demo' }, context) {
    await runAndReport(withFlags(await readPipeline(packageFile('pipelines/demo.yaml')), [], { out }), context);
  },
});

const initCommand = command({
  name: 'init',
  summary: 'write a commented pipeline file to start from',
  arguments: [['[file]', 'where to write it (default: pipeline.yaml)']],
  settings: {},
  examples: ['init', 'init trawls/news.yaml'],
  async run([file = 'pipeline.yaml'], _, { print }) {
    if (!/\.ya?ml$/i.test(file))
      throw new WebtrawlError('usage', `${file} must end in .yaml, by which run knows a pipeline file`);
    if (existsSync(file)) throw new WebtrawlError('input', `${file} exists, and was left as it is. Give another name`);
    const template = readFileSync(packageFile('pipelines/archive.yaml'), 'utf8');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      template.replace('$schema=schema.json', () => `$schema=${packageFile('pipelines/schema.json')}`),
      { flag: 'wx' },
    );
    print({ file }, () => [`Wrote ${file}. Name your inputs in it, then: webtrawl run ${file}`]);
  },
});

export const runCommands: Command[] = [runCommand, demoCommand, initCommand];
