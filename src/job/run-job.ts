// Does what is missing or out of date in a job.

import { loadSnapshot } from '../features/load/load.js';
import type { StageControl } from '../runtime/control.js';
import { type Session, withSession } from '../runtime/session.js';
import { StoredRun } from '../store/run.js';
import type { Job } from './job.js';
import { checkOutputs, writeOutput } from './outputs.js';
import { type JobReport, reportOf } from './report.js';
import { type JobStep, type JobSteps, stepsOf } from './steps.js';

export async function runJob(job: Job, control: StageControl): Promise<JobReport> {
  const started = Date.now();
  const steps = stepsOf(job);
  const { out, branches } = steps;
  await checkOutputs(job, new StoredRun(out, []));
  const reused = await withSession(out, { ...control, create: true }, async (session) => {
    await loadSnapshot(session, job.inputs, job.load);
    return runAfterLoad(session, steps, control);
  });
  const outputs = [];
  for (const output of job.outputs) {
    const folder = branches.find(({ name }) => name === output.trawl)?.folder ?? out;
    outputs.push({ out: output.out, reused: await writeOutput(new StoredRun(folder), output, control) });
  }
  return { ...reportOf(out, branches), reused, outputs, seconds: (Date.now() - started) / 1000 };
}

/** Returns the stages that did not have to run. */
async function runAfterLoad(
  session: Session,
  { load, shared, branches }: JobSteps,
  control: StageControl,
): Promise<string[]> {
  const [first, ...others] = branches;
  await runSteps(session, [...(first?.steps ?? []), ...shared]);
  const reused = [...session.reused];
  for (const { name, folder, steps } of others) {
    await withSession(folder, { ...control, create: true }, async (branch) => {
      const run = session.read();
      for (const { stage } of [load, ...shared]) if (run.has(stage.name)) await branch.writer.borrow(run, stage.name);
      await runSteps(branch, steps);
      reused.push(...branch.reused.map((stage) => `${name}/${stage}`));
    });
  }
  return reused;
}

async function runSteps(session: Session, steps: JobStep[]): Promise<void> {
  for (const { stage, options, applies } of steps)
    if (applies?.(session.read()) ?? true) await session.stage(stage, options);
}
