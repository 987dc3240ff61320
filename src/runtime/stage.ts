import type { Settings, SettingTable } from '../core/settings.js';
import type { Fingerprint } from '../store/fingerprint.js';
import type { StoredRun } from '../store/run.js';
import type { Workers } from './workers.js';

export interface StageContext {
  /** The run as it is before this stage. Sections read whole from it are shared with the threads, not copied. */
  readonly run: StoredRun;
  readonly workers: Workers;
  /** An empty folder for the result, which is section files only. It becomes current when the stage returns. */
  readonly result: string;
  /** Outlives a kill, and may hold files from an attempt with other settings: put `key` in their names. */
  readonly work: string;
  readonly key: string;
  readonly inputs: readonly Fingerprint[];
  /** The user asked for nothing stored to be trusted. */
  readonly force: boolean;
}

export interface Stage<T extends SettingTable, Summary> {
  readonly name: string;
  readonly settings: T;
  /** The stages whose results it reads. When one of them changes, this stage's result is dropped. */
  needs(settings: Settings<T>, run: StoredRun): string[];
  /** Other files that it reads. When one of them changes, the stage is out of date. */
  inputs?(settings: Settings<T>, run: StoredRun): string[] | Promise<string[]>;
  /** Whether a stored result must be made again although nothing changed, as one cut short by a time limit must. */
  isProvisional?(summary: Summary): boolean;
  /** The summary is stored with the result, and must be plain JSON. */
  run(context: StageContext, settings: Settings<T>): Promise<Summary>;
}
