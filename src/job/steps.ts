// A job as a list of stages, each with the run folder that it works on. Running and --dry-run both walk this list.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { flagName, resolveSettings, type SettingTable } from '../core/settings.js';
import { classifyStage } from '../features/classify/stage.js';
import { expandStage } from '../features/community/stage.js';
import { isOnDisk } from '../features/load/load.js';
import { Snapshot } from '../features/load/snapshot.js';
import { loadStage } from '../features/load/stage.js';
import { pruneStage } from '../features/prune/stage.js';
import { indexStage } from '../features/text-index/stage.js';
import { trawlStage } from '../features/trawl/stage.js';
import type { Stage } from '../runtime/stage.js';
import type { StoredRun } from '../store/run.js';
import type { Job, Trawl } from './job.js';

export interface JobStep {
  readonly stage: Stage<SettingTable, unknown>;
  readonly options: object;
  /** Whether the loaded snapshot gives the stage anything to do. */
  readonly applies?: (run: StoredRun) => boolean;
}

export interface Branch {
  readonly name: string;
  readonly folder: string;
  readonly steps: JobStep[];
}

export interface JobSteps {
  readonly out: string;
  readonly load: JobStep;
  /** Stages that need only the load. Their results serve every branch. */
  readonly shared: JobStep[];
  /** The first works in `out` itself. */
  readonly branches: Branch[];
}

const step = <T extends SettingTable, S>(stage: Stage<T, S>, options: object): JobStep => ({
  stage: stage as Stage<SettingTable, unknown>,
  options,
});

const hasWords = (run: StoredRun) => run.view(Snapshot).content !== undefined;

/** Refuses a wrong setting or a missing labels file now, and not when its stage is reached, hours later. */
export function stepsOf(job: Job): JobSteps {
  const { out, classify } = job;
  if (!out) throw new WebtrawlError('usage', 'say where the run goes, with --out RUN');
  const classifies = classify.labels !== undefined || classify.model !== undefined;
  const [idle] = classifies ? [] : Object.keys(classify);
  if (idle)
    throw new WebtrawlError(
      'usage',
      `--${flagName(idle)} is for classifying, which needs --labels FILE or --model FILE`,
    );

  const stepsOfTrawl = ({ options }: Trawl) => [
    step(pruneStage, options),
    step(trawlStage, options),
    ...(job.expand ? [step(expandStage, job.expand)] : []),
  ];
  const steps = {
    out,
    load: step(loadStage, { ...job.load, inputs: job.inputs.filter(isOnDisk) }),
    shared: [
      ...(classifies ? [step(classifyStage, classify)] : []),
      ...(job.index ? [{ ...step(indexStage, {}), applies: hasWords }] : []),
    ],
    branches: job.trawls.map((trawl, k) => ({
      name: trawl.name,
      folder: k === 0 ? out : join(out, 'trawls', trawl.name),
      steps: stepsOfTrawl(trawl),
    })),
  };
  for (const { stage, options } of [steps.load, ...steps.shared, ...steps.branches.flatMap((branch) => branch.steps)])
    resolveSettings(stage.settings, options);
  for (const file of [classify.labels, classify.test, classify.model]) {
    if (file && !existsSync(file)) throw new WebtrawlError('input', `${file}: no such file. Check the path`);
  }
  return steps;
}
