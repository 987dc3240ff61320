// The unit of work. A stage is written once, as tasks; threads and the queue are two ways to run them.
import type { StoredRun } from '../store/run.js';

export interface TaskPlace {
  /** The run, with the results that the stage needs. A thread keeps it, and its views, from task to task. */
  readonly run: StoredRun;
  /** The stage's work folder, for files that tasks share or leave for the stage. */
  readonly work: string;
}

/**
 * A task may be run twice, even at the same time, so it writes files only by atomic rename. Its result is anything
 * that can be cloned between threads, typed arrays included. It may wait while the same thread runs other tasks, so
 * it must not lie in a kernel or in a buffer that is used again.
 */
export interface Task<Input, Result> {
  /** `AREA/EXPORT`: the task is the export of that name in features/AREA/tasks.ts. */
  readonly name: string;
  /** It writes no file, so a result that was quick to get need not be kept. */
  readonly isPure?: boolean;
  run(input: Input, place: TaskPlace): Result | Promise<Result>;
}

/** A task and its input, as sent to another thread or machine. */
export interface TaskCall {
  readonly task: string;
  readonly input: unknown;
  readonly runFolder: string;
  readonly work: string;
  /** Differs whenever the run's results or the stage's work may have changed. */
  readonly stamp: string;
  /** The keys of the results that the task is to read. */
  readonly needs: Record<string, string>;
  /** Files outside the run that it reads. */
  readonly files?: string[];
  /** Where the result is to be kept, so that it outlives a kill. */
  readonly resultFile?: string;
  /** For another machine: the files of the arrays that the stage shares now. It lets go of the others. */
  readonly sharedFiles?: string[];
  /** For another machine: how often the stage has freed memory. It does the same when this changes. */
  readonly timesFreed?: number;
}

/** Runs tasks somewhere other than on this machine's threads. */
export interface RemoteRunner {
  /** Resolves once the call's result is in its `resultFile`. */
  run(call: TaskCall, label: string): Promise<void>;
  /** Withdraws the calls that are still waiting; they never settle. */
  cancel(): Promise<void>;
  close(): Promise<void>;
}
