// Runs lists of tasks for one stage or query: on this thread, on a pool of threads, or on other machines.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { WebtrawlError } from '../core/errors.js';
import { randomToken } from '../formats/write/atomic-files.js';
import { digest } from '../store/digest.js';
import type { StoredRun } from '../store/run.js';
import { writeSections } from '../store/section-writer.js';
import { type Control, continueBudget, threadsOf } from './control.js';
import { keepResult, keptResult } from './journal.js';
import { type Arrays, onSharedMemory, type Shared, type SharedByFile, sharedWith, typeOf } from './shared-arrays.js';
import type { RemoteRunner, Task, TaskCall } from './task.js';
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
  /** The work is too little to be worth starting threads for. */
  small?: boolean;
}

/** Given to a stage, whose tasks outlive a kill; a query has none. */
export interface Journal {
  readonly work: string;
  /** The stage's key: results kept under another are not used. */
  readonly key: string;
  readonly needs: Record<string, string>;
  readonly remote?: RemoteRunner;
}

/** Enough calls in flight to keep a few hundred remote threads busy. */
const REMOTE_WINDOW = 1024;

export class Workers {
  readonly run: StoredRun;
  readonly threads: number;
  readonly signal: AbortSignal | undefined;
  private readonly name: string;
  private readonly control: Control;
  private readonly journal: Journal | undefined;
  private readonly pool: ThreadPool;
  private readonly shared: SharedByFile = new Map();
  private readonly stamp = randomToken();

  constructor(name: string, run: StoredRun, control: Control, journal?: Journal) {
    continueBudget(control);
    this.name = name;
    this.run = run;
    this.control = control;
    this.journal = journal;
    this.threads = threadsOf(control);
    this.signal = control.signal;
    this.pool = new ThreadPool(this.threads);
  }

  /** Reports progress. It is also where synchronous work notices that it was aborted. */
  progress(step: string, done = 0, total = 0, unit = 'tasks'): void {
    this.control.onProgress?.({ stage: this.name, step, done, total, unit });
    this.signal?.throwIfAborted();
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
    const here = !this.journal?.remote && (gainsNothing || options.small === true);
    const window = here ? 1 : this.journal?.remote ? REMOTE_WINDOW : 8 * this.threads;
    if (this.journal) mkdirSync(join(this.journal.work, 'tasks'), { recursive: true });
    let done = 0;
    let open = true;
    this.progress(step, done, total, unit);
    const start = async (input: I, k: number) => {
      const result = await this.attempt(
        task,
        input,
        here,
        `${task.name} (${label?.(input) ?? `${k + 1} of ${inputs.length}`})`,
        files?.(input),
      );
      done += weight(input);
      if (open) this.progress(step, done, total, unit);
      return result;
    };
    const running: Promise<() => R>[] = [];
    try {
      for (let next = 0; next < inputs.length || running.length > 0; ) {
        for (; next < inputs.length && running.length < window; next++) {
          running.push(start(inputs[next], next));
          // A failure is thrown when its turn comes; until then it must not count as unhandled.
          running.at(-1)?.catch(() => {});
        }
        yield (await this.unlessAborted(running.shift() as Promise<() => R>))();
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
    const file = `${journal?.key ?? this.stamp}-${name}.bin`;
    const present = Object.entries(arrays).flatMap(([key, array]) => (array ? [[key, array] as const] : []));
    if (journal?.remote) writeSections(join(journal.work, file), Object.fromEntries(present));
    const shared = Object.fromEntries(present.map(([key, array]) => [key, onSharedMemory(array)]));
    this.shared.set(file, shared);
    sharedWith(this.run).set(file, shared);
    return { file, types: Object.fromEntries(present.map(([key, array]) => [key, typeOf(array)])) };
  }

  /** Lets go of shared arrays before the stage ends. Each thread does so at its next task. */
  unshare({ file }: Pick<Shared<Arrays>, 'file'>): void {
    this.shared.delete(file);
    sharedWith(this.run).delete(file);
  }

  unshareAll(): void {
    for (const file of this.shared.keys()) this.unshare({ file });
  }

  /** Starts threads now, for a caller that will compute beside them and so cannot wait for them to report. */
  startThreads(count: number): void {
    this.pool.start(count);
  }

  /** Runs one task on a thread of this machine, and keeps nothing. Its input may hold arrays on shared memory. */
  onThread<I, R>(task: Task<I, R>, input: I): Promise<R> {
    return this.unlessAborted(
      this.pool.run(this.callOf(task, input), this.run.heldSections(), this.shared) as Promise<R>,
    );
  }

  /** Ends the threads, and so frees their memory. The next task starts them again. */
  close(): Promise<void> {
    return this.pool.close();
  }

  /** Resolves to what fetches the result, so that results waiting on disk take no memory. */
  private async attempt<I, R>(
    task: Task<I, R>,
    input: I,
    here: boolean,
    label: string,
    files?: string[],
  ): Promise<() => R> {
    const { journal } = this;
    const resultFile = journal && join(journal.work, 'tasks', digest([journal.key, task.name, input]));
    const call = { ...this.callOf(task, input), resultFile };
    if (resultFile) {
      const fetch = () => {
        const kept = keptResult<R>(resultFile);
        if (!kept)
          throw new WebtrawlError(
            'queue',
            `task ${label} left no result in ${resultFile}. Every worker must share this folder`,
          );
        return kept.result;
      };
      if (keptResult(resultFile)) return fetch;
      if (journal?.remote) {
        rmSync(resultFile, { force: true });
        return journal.remote.run({ ...call, files }, label).then(() => fetch);
      }
    }
    let result: R;
    if (here) {
      await setImmediate();
      this.signal?.throwIfAborted();
      result = await task.run(input, { run: this.run, work: call.work });
      if (resultFile) keepResult(resultFile, result);
    } else result = (await this.pool.run(call, this.run.heldSections(), this.shared)) as R;
    return () => result;
  }

  private callOf<I, R>(task: Task<I, R>, input: I): TaskCall {
    const { work = '', needs = {} } = this.journal ?? {};
    return { task: task.name, input, runFolder: this.run.folder, work, needs, stamp: this.stamp };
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
    workers.unshareAll();
    await workers.close();
  }
}
