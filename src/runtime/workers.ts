// Runs lists of tasks for one stage or query: on this thread, on a pool of threads, or on other machines.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { memoryBudget } from '../core/memory-budget.js';
import type { StoredRun } from '../store/run.js';
import { writeSections } from '../store/section-writer.js';
import { type Control, continueBudget, mainThreadWorks, threadsOf } from './control.js';
import { Dispatcher, type Journal } from './dispatch.js';
import { collectUnderPressure, PRESSURE_SHARE, usesOver } from './memory.js';
import { type Arrays, onSharedMemory, type Shared, sharedFolder, sharedWith, typeOf } from './shared-arrays.js';
import { markStep } from './step-times.js';
import type { Task } from './task.js';
import { ThreadPool } from './thread-pool.js';

export interface TaskListOptions<Input> {
  /** What progress calls this list, such as "growing communities". */
  step: string;
  unit?: string;
  /** How many units a task stands for. Default: 1. */
  weight?: (input: Input) => number;
  /** Names a task in a message. Default: its place in the list. */
  label?: (input: Input) => string;
  /** The files outside the run that a task reads, which another machine must see to take it. */
  files?: (input: Input) => string[];
  /** The work is too little to be worth starting threads for. Those that are there may take it. */
  small?: boolean;
  /** What each thread holds for these tasks, if that grows with the graph. Only as many work at once as there is room for. */
  threadBytes?: number;
}

/** Enough calls in flight to keep a few hundred remote threads busy. */
const REMOTE_WINDOW = 1024;
/** Tasks in flight for each thread, so that one long task does not leave the others idle. */
const WINDOW_PER_THREAD = 16;
/** The share of the budget for what all threads' `threadBytes` come to. */
const THREAD_COPIES_SHARE = 1 / 8;

export class Workers {
  readonly run: StoredRun;
  readonly threads: number;
  readonly signal: AbortSignal | undefined;
  private readonly name: string;
  private readonly control: Control;
  private readonly journal: Journal | undefined;
  private readonly pool: ThreadPool;
  private readonly ownsPool: boolean;
  private readonly dispatcher: Dispatcher;

  /** A `pool` that is given outlives these workers. */
  constructor(name: string, run: StoredRun, control: Control, journal?: Journal, pool?: ThreadPool) {
    continueBudget(control);
    this.name = name;
    this.run = run;
    this.control = control;
    this.journal = journal;
    this.threads = threadsOf(control);
    this.signal = control.signal;
    this.ownsPool = !pool;
    this.pool = pool ?? new ThreadPool(this.threads);
    this.dispatcher = new Dispatcher(run, this.pool, journal, this.signal);
  }

  /** Reports progress. It is also where synchronous work notices that it was aborted. */
  progress(step: string, done = 0, total = 0, unit = 'tasks'): void {
    markStep(this.name, step);
    this.control.onProgress?.({ stage: this.name, step, done, total, unit });
    this.signal?.throwIfAborted();
    collectUnderPressure();
  }

  warn(message: string): void {
    this.control.onWarning?.(message);
  }

  /**
   * Runs a task for each input, and yields the results in the inputs' order with only a few held at once; leaving
   * the loop stops the rest. Inputs are small JSON values, and must not depend on the number of threads: they
   * may travel through a queue, and they are the names under which results are kept.
   */
  async *each<I, R>(task: Task<I, R>, inputs: readonly I[], options: TaskListOptions<I>): AsyncGenerator<R> {
    const { step, unit, weight = () => 1, label, files } = options;
    const total = inputs.reduce((sum, input) => sum + weight(input), 0);
    // A long task on this thread could not be aborted.
    const gainsNothing = (this.threads === 1 || inputs.length === 1) && !this.signal;
    // Threads that have worked already have compiled much of what a task runs, which this thread may not have.
    const areWarm = this.idleThreads > 0;
    const mayRunHere = mainThreadWorks(this.control);
    const here = !this.journal?.remote && (gainsNothing || options.small === true) && !areWarm;
    const window = here ? 1 : this.journal?.remote ? REMOTE_WINDOW : this.windowFor(options.threadBytes);
    // A query's results have no file to wait in.
    const hasRoom = (waiting: number) =>
      waiting < window && (this.journal !== undefined || waiting <= this.threads || !usesOver(PRESSURE_SHARE));
    this.dispatcher.openJournal();
    let done = 0;
    let open = true;
    this.progress(step, done, total, unit);
    const start = async (input: I, k: number) => {
      const result = await this.dispatcher.dispatch(task, input, {
        here,
        mayRunHere,
        label: `${task.name} (${label?.(input) ?? `${k + 1} of ${inputs.length}`})`,
        files: files?.(input),
        window,
      });
      done += weight(input);
      if (open) this.progress(step, done, total, unit);
      return result;
    };
    const running: ReturnType<typeof start>[] = [];
    try {
      for (let next = 0; next < inputs.length || running.length > 0; ) {
        for (; next < inputs.length && hasRoom(running.length); next++) {
          running.push(start(inputs[next], next));
          // A failure is thrown when its turn comes; until then it must not count as unhandled.
          running.at(-1)?.catch(() => {});
        }
        const turn = running[0].then((fetch) => fetch());
        const result = await this.unlessAborted(turn);
        running.shift();
        yield result;
      }
    } finally {
      open = false;
      if (running.length > 0) await Promise.all([this.pool.close(), this.journal?.remote?.cancel()]);
    }
  }

  /** As `each`, with all the results at once. */
  async map<I, R>(task: Task<I, R>, inputs: readonly I[], options: TaskListOptions<I>): Promise<R[]> {
    const results: R[] = [];
    for await (const result of this.each(task, inputs, options)) results.push(result);
    return results;
  }

  /**
   * Makes arrays known to tasks, which get them with `arraysOf(handle, place)`. One that is not on shared memory is
   * copied there. Within a stage, a name must always stand for the same content.
   */
  share<T extends Arrays>(name: string, arrays: T): Shared<T> {
    const { journal } = this;
    const file = `${journal?.key ?? this.dispatcher.stamp}-${name}.bin`;
    const present = Object.entries(arrays).flatMap(([key, array]) => (array ? [[key, array] as const] : []));
    if (journal?.remote) {
      mkdirSync(sharedFolder(journal.work), { recursive: true });
      writeSections(join(sharedFolder(journal.work), file), Object.fromEntries(present));
    }
    const shared = Object.fromEntries(present.map(([key, array]) => [key, onSharedMemory(array)]));
    this.dispatcher.shared.set(file, shared);
    sharedWith(this.run).set(file, shared);
    return { file, types: Object.fromEntries(present.map(([key, array]) => [key, typeOf(array)])) };
  }

  /** Lets go of shared arrays before the stage ends. Each thread does so at its next task. */
  unshare({ file }: Pick<Shared<Arrays>, 'file'>): void {
    this.dispatcher.shared.delete(file);
    sharedWith(this.run).delete(file);
    if (this.journal?.remote) rmSync(join(sharedFolder(this.journal.work), file), { force: true });
  }

  /** Says that the files whose paths start so will be in the result, so that each is flushed once it is written. */
  willKeep(stem: string): void {
    this.journal?.flush?.include(stem);
  }

  /** How many threads of this machine could take a task at once, and run it beside this thread. */
  get idleThreads(): number {
    return this.threads > 1 ? this.pool.idleThreads : 0;
  }

  /** Starts threads now, for a caller that will compute beside them and so cannot wait for them to report. */
  startThreads(count: number): void {
    this.pool.start(count);
  }

  /** Runs one task on a thread of this machine, and keeps nothing. Its input may hold arrays on shared memory. */
  onThread<I, R>(task: Task<I, R>, input: I): Promise<R> {
    return this.unlessAborted(this.dispatcher.onThread(task, input));
  }

  /** Call it before a step that needs much memory on this thread. If the budget is short, the threads are ended. */
  freeMemory(): Promise<void> {
    this.dispatcher.timesFreed++;
    return this.pool.freeMemory();
  }

  /** Lets go of shared arrays, and stops whatever still runs. */
  async close(): Promise<void> {
    for (const file of this.dispatcher.shared.keys()) this.unshare({ file });
    if (this.ownsPool || this.pool.isBusy) await this.pool.close();
  }

  private windowFor(threadBytes = 0): number {
    const fitting = Math.max(1, Math.floor((THREAD_COPIES_SHARE * memoryBudget().bytes) / threadBytes));
    return fitting < this.threads ? fitting : WINDOW_PER_THREAD * this.threads;
  }

  private unlessAborted<T>(work: Promise<T>): Promise<T> {
    const { signal } = this;
    if (!signal) return work;
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }
}

/** Lends workers to a query: work that reads a run and stores nothing. */
export async function withWorkers<T>(
  name: string,
  run: StoredRun,
  control: Control,
  use: (workers: Workers) => Promise<T>,
): Promise<T> {
  const workers = new Workers(name, run, control);
  try {
    return await use(workers);
  } finally {
    await workers.close();
  }
}
