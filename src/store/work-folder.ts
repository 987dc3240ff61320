// RUN/work/STAGE holds a stage's unfinished work, so that a killed or failed stage goes on from it. It is removed when
// the stage ends well, and as soon as it can be of no more use.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent } from '../formats/write/atomic-files.js';
import type { StageRecord } from './manifest.js';

export type Attempt = Pick<StageRecord, 'key' | 'needs'>;

const ATTEMPT = 'attempt.json';

export const removeTree = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });

const entriesOf = (folder: string) => (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []);

function attemptIn(folder: string): Attempt | undefined {
  try {
    return JSON.parse(readIfPresent(join(folder, ATTEMPT))?.toString() ?? '');
  } catch {
    return undefined;
  }
}

/** Removes every file and folder below `folder` whose name ends in `.tmp`. */
export function removeTemporaries(folder: string): void {
  for (const entry of entriesOf(folder)) {
    if (entry.name.endsWith('.tmp')) removeTree(join(folder, entry.name));
    else if (entry.isDirectory()) removeTemporaries(join(folder, entry.name));
  }
}

/** A stage that reads no other result keeps the work of an attempt with other inputs, since some may be the same. */
export function beginAttempt(folder: string, attempt: Attempt): void {
  const earlier = attemptIn(folder);
  if (earlier && earlier.key !== attempt.key && Object.keys(attempt.needs).length > 0) removeTree(folder);
  removeTemporaries(folder);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, ATTEMPT), JSON.stringify(attempt));
}

/** Removes the work of stages that read a result which is no longer current. */
export function removeObsoleteWork(work: string, stages: readonly StageRecord[]): void {
  for (const entry of entriesOf(work)) {
    const needs = Object.entries(attemptIn(join(work, entry.name))?.needs ?? {});
    if (needs.some(([name, key]) => !stages.some((stage) => stage.name === name && stage.key === key)))
      removeTree(join(work, entry.name));
  }
}

/** Whether there is anything below `folder` to go on from. */
export const holdsWork = (folder: string): boolean =>
  entriesOf(folder).some((entry) =>
    entry.isDirectory() ? holdsWork(join(folder, entry.name)) : entry.name !== ATTEMPT,
  );
