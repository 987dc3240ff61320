// The ways to come by a Run.
import { WebtrawlError } from '../core/errors.js';
import { list, paths, resolveSettings } from '../core/settings.js';
import { type Input, loadSnapshot } from '../features/load/load.js';
import { loadFlags } from '../features/load/settings.js';
import { plainJob, runSettings, withFlags } from '../job/job.js';
import { runJob } from '../job/run-job.js';
import { withSession } from '../runtime/session.js';
import { type StageOptions, stageOptions } from './options.js';
import { Run } from './run.js';

const loadSettings = { out: runSettings.out, ...loadFlags };
const pipelineSettings = {
  inputs: paths('inputs to use in place of those in the file'),
  set: list('overrides, as in trawl.fans=4'),
  ...runSettings,
};

export const openRun = (folder: string): Run => new Run(folder);

/** Reads the inputs into the run folder `out`. */
export async function load(
  inputs: Input | Input[],
  options: StageOptions<typeof loadSettings> & { out: string },
): Promise<Run> {
  const [{ out, ...settings }, control] = stageOptions(loadSettings, options ?? {});
  if (!out) throw new WebtrawlError('usage', 'say where the run goes, with the option out');
  await withSession(out, { ...control, create: true }, (session) => loadSnapshot(session, [inputs].flat(), settings));
  return new Run(out);
}

/** Does every stage that is missing or out of date. */
export async function run(
  inputs: Input | Input[],
  options: StageOptions<typeof runSettings> & { out: string },
): Promise<Run> {
  const [settings, control] = stageOptions(runSettings, options ?? {});
  return new Run((await runJob(withFlags(plainJob(), [inputs].flat(), settings), control)).out);
}

/** The same from a pipeline file, whose outputs it also writes. */
export async function runPipeline(file: string, options: StageOptions<typeof pipelineSettings> = {}): Promise<Run> {
  const [settings, control] = stageOptions(pipelineSettings, options);
  const { inputs, set } = resolveSettings(pipelineSettings, settings);
  const { readPipeline } = await import('../job/pipeline-file.js');
  return new Run((await runJob(withFlags(readPipeline(file, set), inputs, settings), control)).out);
}
