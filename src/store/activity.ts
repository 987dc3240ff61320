// What the run's writer is doing, for `status`. It stays behind when the writer is killed, and then says where.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent, writeAtomically } from '../formats/write/atomic-files.js';

export interface Activity {
  stage: string;
  step: string;
  done: number;
  total: number;
  unit: string;
  /** When the stage started, in milliseconds since 1970. */
  started: number;
}

const fileOf = (folder: string) => join(folder, 'activity.json');

export const writeActivity = (folder: string, activity: Activity): void =>
  writeAtomically(fileOf(folder), JSON.stringify(activity));

export const clearActivity = (folder: string): void => rmSync(fileOf(folder), { force: true });

export function readActivity(folder: string): Activity | undefined {
  try {
    return JSON.parse(readIfPresent(fileOf(folder))?.toString() ?? '');
  } catch {
    return undefined;
  }
}
