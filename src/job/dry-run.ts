// Says what a job would do and why, and what it would need, and changes nothing.

import { resolveSettings } from '../core/settings.js';
import { isOnDisk } from '../features/load/load.js';
import type { LoadSummary } from '../features/load/summary.js';
import { freshness } from '../runtime/freshness.js';
import { StoredRun } from '../store/run.js';
import { holdsRun, stagesToRebuild } from '../store/run-writer.js';
import { type Estimate, estimateOf, guessSize } from './estimate.js';
import type { Job } from './job.js';
import { checkOutputs, isOutputCurrent } from './outputs.js';
import { type JobStep, stepsOf } from './steps.js';

export interface PlannedStep {
  /** A stage, `TRAWL/stage` for a further trawl, or the kind of an output with its path. */
  step: string;
  runs: boolean;
  reason: string;
}

export interface DryRun {
  steps: PlannedStep[];
  /** The stored results that the job would drop and not make again. */
  drops: string[];
  /** Absent if an input is a stream, whose size cannot be known. */
  estimate?: Estimate;
}

const FORCED = '--force is given';
const CURRENT = 'its result is current';

/** The stages of a run that read, at any remove, one that is redone, and are not redone themselves. */
function droppedBy(run: StoredRun, redone: string[]): string[] {
  const isStale = (name: string): boolean =>
    redone.includes(name) || Object.keys(run.find(name)?.needs ?? {}).some(isStale);
  return run.stages.map(({ name }) => name).filter((name) => !redone.includes(name) && isStale(name));
}

async function estimateFor(job: Job, run: StoredRun, load: JobStep, reloads: boolean): Promise<Estimate | undefined> {
  if (!job.inputs.every(isOnDisk)) return undefined;
  const guess = await guessSize(
    (await freshness(run, load.stage, resolveSettings(load.stage.settings, load.options))).inputs,
  );
  if (reloads) return estimateOf(guess, true, run.folder);
  const { pages, links } = run.summary<LoadSummary>('load');
  return estimateOf({ ...guess, pages, links }, false, run.folder);
}

export async function dryRun(job: Job, { force = false }: { force?: boolean }): Promise<DryRun> {
  const opened = (folder: string) =>
    new StoredRun(folder, !holdsRun(folder) ? [] : force ? stagesToRebuild(folder) : undefined);
  const { out, load, shared, branches } = stepsOf(job);
  const run = opened(out);
  await checkOutputs(job, run);
  const plan: PlannedStep[] = [];
  const note = (step: string, reason: string | undefined) => {
    const why = reason ?? (force ? FORCED : undefined);
    plan.push({ step, runs: why !== undefined, reason: why ?? CURRENT });
    return why !== undefined;
  };
  const reasonFor = async (of: StoredRun, { stage, options }: JobStep) =>
    (await freshness(of, stage, resolveSettings(stage.settings, options))).reason;

  const reloads = note(
    'load',
    !job.inputs.every(isOnDisk) ? 'a stream is always read anew' : await reasonFor(run, load),
  );
  for (const [k, { name, folder, steps }] of branches.entries()) {
    const branch = opened(folder);
    let after = reloads || branch.find('load')?.key !== run.find('load')?.key ? 'load' : undefined;
    for (const step of steps) {
      const reason = !branch.has(step.stage.name)
        ? 'it has no result yet'
        : after
          ? `${after} before it is redone`
          : await reasonFor(branch, step);
      if (note(k === 0 ? step.stage.name : `${name}/${step.stage.name}`, reason)) after = step.stage.name;
    }
  }
  for (const step of shared) {
    if (reloads)
      note(step.stage.name, step.applies ? 'it follows the load, if the snapshot has text' : 'it follows the load');
    else if (step.applies?.(run) ?? true) note(step.stage.name, await reasonFor(run, step));
  }
  const changes = plan.some(({ runs }) => runs);
  for (const output of job.outputs) {
    const source = opened(branches.find(({ name }) => name === output.trawl)?.folder ?? out);
    const reason = changes
      ? 'the run changes'
      : isOutputCurrent(source, output)
        ? undefined
        : 'it is missing or out of date';
    note(`${output.kind} ${output.out}`, reason);
  }
  const redone = plan.flatMap(({ step, runs, reason }) => (runs && reason !== FORCED ? step : []));
  return {
    steps: plan,
    drops: droppedBy(run, redone).filter((stage) => !plan.some(({ step }) => step === stage)),
    estimate: await estimateFor(job, run, load, reloads),
  };
}
