// What a caller can ask of any long piece of work, whatever it computes.
import { availableParallelism } from 'node:os';
import { memoryBudget, setMemoryBudget } from '../core/memory-budget.js';
import { flag, integer, parseSize, resolveSettings, size, text } from '../core/settings.js';
import { ownsProcess } from './engine.js';
import { machineMemory } from './machine.js';
import { isRoomy } from './memory.js';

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

/** The least budget for each thread: its heap, its caches and the buffers of one task, beside the shared arrays. */
const BYTES_PER_THREAD = 160 * 2 ** 20;

/** As many as were asked for, or as there are cores, but no more than the memory budget can feed. */
export function threadsOf(control: Control): number {
  const wanted = resolveSettings(controlSettings, control).threads ?? availableParallelism();
  const budget = memoryBudget();
  const bytes = control.memory === undefined && budget.isEnforced ? budget.bytes : memoryOf(control);
  return Math.max(1, Math.min(wanted, Math.floor(bytes / BYTES_PER_THREAD)));
}

/** With more threads than this, the main one has enough to do with their results. */
const FEW_THREADS = 4;

/**
 * Whether the main thread takes tasks, in place of one more thread that would have to start and warm up. It does not
 * in a program that embeds the library, where it must hear an abort, or where memory may have to be got back by
 * ending the threads.
 */
export function mainThreadWorks(control: Control): boolean {
  const threads = threadsOf(control);
  return threads > 1 && threads <= FEW_THREADS && ownsProcess() && !control.signal && isRoomy();
}

/** The rest is left to the page cache and to other programs. */
const DEFAULT_MEMORY_SHARE = 0.8;

/** However small the machine, small work is tried. */
const LEAST_DEFAULT_BYTES = 192 * 2 ** 20;

const defaultMemory = () => Math.max(LEAST_DEFAULT_BYTES, Math.floor(DEFAULT_MEMORY_SHARE * machineMemory()));

export const memoryOf = (control: Control): number =>
  parseSize(resolveSettings(controlSettings, control).memory ?? defaultMemory());

/** Sets the budget of a command or a library call. There is one for the process, so the latest call's holds. */
export function startBudget(control: Control): void {
  const bytes = memoryOf(control);
  setMemoryBudget({ bytes, threads: threadsOf({ ...control, memory: bytes }), isEnforced: true });
}

/** For work inside a command or call: the budget in force stays, unless `control` gives one or there is none. */
export function continueBudget(control: Control): void {
  const budget = memoryBudget();
  if (control.memory !== undefined || !Number.isFinite(budget.bytes)) startBudget(control);
  else setMemoryBudget({ ...budget, threads: threadsOf(control) });
}
