// Gets one task's result: from the journal if it is there, else by running the task here, on a thread or on the queue.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { WebtrawlError } from '../core/errors.js';
import { memoryBudget } from '../core/memory-budget.js';
import { randomToken } from '../formats/write/atomic-files.js';
import { digest } from '../store/digest.js';
import type { EarlyFlush } from '../store/flush.js';
import type { StoredRun } from '../store/run.js';
import { isWorthKeeping, keepResult, keptResult } from './journal.js';
import type { SharedByFile } from './shared-arrays.js';
import type { RemoteRunner, Task, TaskCall } from './task.js';
import type { ThreadPool } from './thread-pool.js';
import type { ThreadResult } from './thread-protocol.js';

/** Given to a stage, whose tasks outlive a kill; a query has none. */
export interface Journal {
  readonly work: string;
  /** The stage's key: results kept under another are not used. */
  readonly key: string;
  readonly needs: Record<string, string>;
  readonly remote?: RemoteRunner;
  readonly flush?: EarlyFlush;
}

export interface Dispatch {
  /** Run it on this thread. */
  readonly here: boolean;
  /** This thread may run it, if it comes to it before another. */
  readonly mayRunHere: boolean;
  /** Names the task in a message. */
  readonly label: string;
  readonly files: string[] | undefined;
  /** How many results may wait for their turn beside this one. */
  readonly window: number;
}

/** The share of the budget for results that wait for their turn. Larger ones wait on disk. */
const WAITING_SHARE = 1 / 32;

export class Dispatcher {
  /** Differs from stage to stage, and tells a thread to open the run anew. */
  readonly stamp = randomToken();
  readonly shared: SharedByFile = new Map();
  /** How often the stage has freed memory, for a queue's workers to do the same. */
  timesFreed = 0;
  private readonly run: StoredRun;
  private readonly pool: ThreadPool;
  private readonly journal: Journal | undefined;
  private readonly signal: AbortSignal | undefined;
  private kept = new Set<string>();

  constructor(run: StoredRun, pool: ThreadPool, journal: Journal | undefined, signal: AbortSignal | undefined) {
    this.run = run;
    this.pool = pool;
    this.journal = journal;
    this.signal = signal;
  }

  /** Lists the journal once for a list of tasks, in place of a failed read for each. */
  openJournal(): void {
    if (!this.journal) return;
    const folder = join(this.journal.work, 'tasks');
    mkdirSync(folder, { recursive: true });
    this.kept = new Set(readdirSync(folder));
  }

  /** Keeps nothing. */
  async onThread<I, R>(task: Task<I, R>, input: I): Promise<R> {
    return (await this.send(this.callOf(task, input), Number.POSITIVE_INFINITY)).result as R;
  }

  /** Resolves to what fetches the result, so that a result that waits on disk takes no memory. */
  async dispatch<I, R>(task: Task<I, R>, input: I, how: Dispatch): Promise<() => R | Promise<R>> {
    const { journal } = this;
    if (!journal) return this.compute(task, input, how);
    const name = digest([journal.key, task.name, input]);
    const file = join(journal.work, 'tasks', name);
    if (!this.kept.has(name)) return this.compute(task, input, how, file);
    return async () => {
      const kept = keptResult<R>(file);
      if (kept) return kept.result;
      rmSync(file, { force: true });
      return (await this.compute(task, input, how, file))();
    };
  }

  private async compute<I, R>(task: Task<I, R>, input: I, how: Dispatch, resultFile?: string): Promise<() => R> {
    const call = { ...this.callOf(task, input), resultFile };
    if (this.journal?.remote) {
      const memory = { sharedFiles: [...this.shared.keys()], timesFreed: this.timesFreed };
      await this.journal.remote.run({ ...call, ...memory, files: how.files }, how.label);
    } else if (how.here) {
      await setImmediate();
      this.signal?.throwIfAborted();
      const result = await this.runHere(task, call);
      return () => result;
    } else {
      const runHere = async () => ({ result: await this.runHere(task, call) });
      const replyLimit = (WAITING_SHARE * memoryBudget().bytes) / how.window;
      const reply = await this.send(call, replyLimit, how.mayRunHere ? runHere : undefined);
      if ('result' in reply) return () => reply.result as R;
    }
    return () => {
      const kept = keptResult<R>(resultFile as string);
      if (kept) return kept.result;
      throw new WebtrawlError(
        'queue',
        `task ${how.label} left no result in ${resultFile}. Every worker must share this folder`,
      );
    };
  }

  private async runHere<I, R>(task: Task<I, R>, { input, work, resultFile }: TaskCall): Promise<R> {
    const started = performance.now();
    const result = await task.run(input as I, { run: this.run, work });
    if (resultFile && isWorthKeeping(task, started)) keepResult(resultFile, result);
    return result;
  }

  private send(call: TaskCall, replyLimit: number, runHere?: () => Promise<ThreadResult>) {
    return this.pool.run({ call, held: this.run.heldSections(), shared: this.shared, replyLimit }, runHere);
  }

  private callOf<I, R>(task: Task<I, R>, input: I): TaskCall {
    const { work = '', needs = {} } = this.journal ?? {};
    return { task: task.name, input, runFolder: this.run.folder, work, needs, stamp: this.stamp };
  }
}
