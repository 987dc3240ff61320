// What a run holds, how it was made, and what is happening to it. It takes no lock, so it works during a run.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Activity, readActivity } from '../../store/activity.js';
import type { Fingerprint } from '../../store/fingerprint.js';
import { liveWriter } from '../../store/lock.js';
import { formatOf, type StageRecord } from '../../store/manifest.js';
import { recipeOf } from '../../store/result-key.js';
import type { StoredRun } from '../../store/run.js';

export interface StageStatus {
  name: string;
  /** ISO 8601. */
  finished: string;
  seconds: number;
  peakBytes: number;
  storedBytes: number;
  threads: number;
  webtrawlVersion: string;
  nodeVersion: string;
  settings: Record<string, unknown>;
  summary: Record<string, unknown>;
  inputs: Fingerprint[];
  /** Inputs that are no longer what the stage read. One that is gone does not count: runs outlive their inputs. */
  changedInputs: string[];
}

export interface Status {
  format: number;
  /** `interrupted`: the last command was killed, or failed, in the middle of a stage. */
  state: 'running' | 'interrupted' | 'idle';
  writer?: { host: string; pid: number };
  activity?: Activity;
  stages: StageStatus[];
}

const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export const storedBytes = (run: StoredRun, { name, files }: StageRecord): number =>
  files.reduce((sum, file) => sum + sizeOf(join(run.stageFolder(name), file)), 0);

function hasChanged({ path, size, modified }: Fingerprint): boolean {
  try {
    const now = statSync(path);
    return now.isFile() && (now.size !== size || now.mtimeMs !== modified);
  } catch {
    return false;
  }
}

const changedInputs = (stage: StageRecord): string[] => stage.inputs.filter(hasChanged).map(({ path }) => path);

export function status(run: StoredRun): Status {
  const holder = liveWriter(run.folder);
  const activity = readActivity(run.folder);
  return {
    format: formatOf(run.folder),
    state: holder ? 'running' : activity ? 'interrupted' : 'idle',
    writer: holder && { host: holder.host, pid: holder.pid },
    activity,
    stages: run.stages.map((stage) => ({
      name: stage.name,
      finished: new Date(stage.finished).toISOString(),
      seconds: stage.seconds,
      peakBytes: stage.peakBytes,
      storedBytes: storedBytes(run, stage),
      threads: stage.threads,
      webtrawlVersion: stage.webtrawlVersion,
      nodeVersion: stage.nodeVersion,
      settings: JSON.parse(stage.settingsJson),
      summary: JSON.parse(stage.summaryJson),
      inputs: stage.inputs,
      changedInputs: changedInputs(stage),
    })),
  };
}

/** In format 1, a result did not record which of several results with the same settings it had read. */
export function staleResults(run: StoredRun): string[] {
  return run.stages.flatMap(({ name, needs, finished }) =>
    Object.entries(needs).flatMap(([need, key]) => {
      const isTimed = key === recipeOf(key) && run.settings<{ timeout?: number }>(need).timeout !== undefined;
      return isTimed && run.stage(need).finished > finished
        ? `${name} was made from an earlier ${need}, which had a time limit. Make it again: ${run.commandFor(name)}`
        : [];
    }),
  );
}

/** Reasons why the run's results may not be what the user takes them for. */
export function staleness(run: StoredRun): string[] {
  const reasons = run.stages.flatMap((stage) => {
    const [changed] = changedInputs(stage);
    return changed
      ? [`${changed} has changed since ${stage.name} read it; run ${stage.name} again to bring ${run.name} up to date`]
      : [];
  });
  reasons.push(...staleResults(run));
  const activity = readActivity(run.folder);
  if (!activity || !run.has(activity.stage)) return reasons;
  const state = liveWriter(run.folder) ? 'is being redone now' : 'did not finish when it was last run';
  return [...reasons, `${activity.stage} ${state}; these are the results from before`];
}
