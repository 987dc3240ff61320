// What a caller can ask of any long piece of work, whatever it computes.
import { availableParallelism, totalmem } from 'node:os';
import { memoryBudget, setMemoryBudget } from '../core/memory-budget.js';
import { flag, integer, parseSize, resolveSettings, size, text } from '../core/settings.js';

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
  /**
   * Bounds the resident memory of the whole process: bytes, or a size such as `600M` or `4G`. Default: most of what
   * the machine or its container allows. Results never depend on it.
   */
  memory?: number | string;
  /** Stops the work, which then rejects with the signal's reason. Finished tasks are kept for the next call. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

export const controlSettings = {
  threads: integer('threads to use (default: every core)', undefined, { min: 1, max: 1024 }),
  memory: size('the most memory to use, as in 600M or 4G (default: most of what the machine allows)'),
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
  resolveSettings(controlSettings, control).threads ?? availableParallelism();

/** The rest is left to the page cache and to other programs. */
const DEFAULT_MEMORY_SHARE = 0.8;

const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);

export const memoryOf = (control: Control): number =>
  parseSize(resolveSettings(controlSettings, control).memory ?? Math.floor(DEFAULT_MEMORY_SHARE * machineMemory()));

/** Sets the budget of a command or a library call. There is one for the process, so the latest call's holds. */
export const startBudget = (control: Control): void =>
  setMemoryBudget({ bytes: memoryOf(control), threads: threadsOf(control), isEnforced: true });

/** For work inside a command or call: the budget in force stays, unless `control` gives one or there is none. */
export function continueBudget(control: Control): void {
  const budget = memoryBudget();
  if (control.memory !== undefined || !Number.isFinite(budget.bytes)) startBudget(control);
  else setMemoryBudget({ ...budget, threads: threadsOf(control) });
}
