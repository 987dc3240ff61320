// Says what a job would do and why, and changes nothing.

import { resolveSettings } from '../core/settings.js';
import { isOnDisk } from '../features/load/load.js';
import { freshness } from '../runtime/freshness.js';
import { StoredRun } from '../store/run.js';
import { holdsRun } from '../store/run-writer.js';
import type { Job } from './job.js';
import { checkOutputs, isOutputCurrent } from './outputs.js';
import { type Step, stepsOf } from './steps.js';

export interface PlannedStep {
  /** A stage, `TRAWL/stage` for a further trawl, or the kind of an output with its path. */
  step: string;
  runs: boolean;
  reason: string;
}

const CURRENT = 'its result is current';
const opened = (folder: string) => (holdsRun(folder) ? new StoredRun(folder) : new StoredRun(folder, []));

export async function dryRun(job: Job, { force = false }: { force?: boolean }): Promise<PlannedStep[]> {
  const { out, load, shared, branches } = stepsOf(job);
  checkOutputs(job);
  const run = opened(out);
  const plan: PlannedStep[] = [];
  const note = (step: string, reason: string | undefined) => {
    const why = reason ?? (force ? '--force is given' : undefined);
    plan.push({ step, runs: why !== undefined, reason: why ?? CURRENT });
    return why !== undefined;
  };
  const reasonFor = async (of: StoredRun, { stage, options }: Step) =>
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
  return plan;
}
