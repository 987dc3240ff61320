// What a caller can ask of any long piece of work, whatever it computes.
import { flag, integer, resolveSettings, text } from '../core/settings.js';
import { defaultThreads } from './thread-pool.js';

export interface Progress {
  /** The stage or command at work. */
  readonly stage: string;
  /** What it is doing, such as "reading files". */
  readonly step: string;
  readonly done: number;
  /** 0 if the step cannot be measured. */
  readonly total: number;
  /** What `done` and `total` count, such as "bytes" or "cores". */
  readonly unit: string;
}

export interface Control {
  /** Default: every core. Results never depend on it. */
  threads?: number;
  /** Stops the work, which then rejects with the signal's reason. Finished tasks are kept for the next call. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

export const controlSettings = {
  threads: integer('threads to use (default: every core)', undefined, { min: 1, max: 1024 }),
};

export interface StageControl extends Control {
  /** Redo the work even if its stored result is current. */
  force?: boolean;
  /** A `redis://` URL: tasks go to the workers of that queue, not to this machine's threads. */
  queue?: string;
  /** Seconds to wait for a worker, or for Redis to come back, before failing. Default: 60. */
  queueWait?: number;
}

export const stageControlSettings = {
  ...controlSettings,
  force: flag('redo the work even if its stored result is current'),
  queue: text('hand the tasks to the workers of this Redis queue', 'URL'),
  queueWait: integer('seconds to wait for a worker, or for Redis to come back', 60, { min: 1 }),
};

export const threadsOf = (control: Control): number =>
  resolveSettings(controlSettings, control).threads ?? defaultThreads();
