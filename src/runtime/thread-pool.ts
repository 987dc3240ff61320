// Worker threads, started when the first task comes. One pool serves all the stages of a command.
//
// A thread is sent tasks ahead of time, and one that runs out steals those that another has not begun. The calling
// thread can take tasks too. piscina offers neither, and in a run of some seconds its threads wait between tasks for a
// twentieth of the time.
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { sharedInt32 } from '../core/arrays.js';
import { explain, WebtrawlError } from '../core/errors.js';
import { memoryBudget } from '../core/memory-budget.js';
import { packageFile } from '../package.js';
import { renewCodeCache } from './engine.js';
import { freeDeadArrays, heapLimits, usesOver } from './memory.js';
import { claim, type Posted, type Reply, type ThreadRequest, type ThreadResult } from './thread-protocol.js';

/**
 * An idle thread keeps its WebAssembly memories, its caches and every shared array that it has not yet collected.
 * Above this share of the budget, getting those back is worth the tenth of a second that new threads take.
 */
const RESTART_SHARE = 1 / 4;

interface Job extends Posted {
  /** Present if the calling thread may take it. */
  readonly runHere: (() => Promise<ThreadResult>) | undefined;
  resolve(result: ThreadResult): void;
  reject(error: unknown): void;
}

interface Thread {
  readonly worker: Worker;
  /** Sent and not answered, oldest first. */
  readonly jobs: Job[];
}

export class ThreadPool {
  private readonly size: number;
  private readonly script: string;
  private threads: Thread[] = [];
  private lastId = 0;
  /** Whether the calling thread is on the look-out for tasks, and the one that it is running. */
  private takesTasks = false;
  private runningHere: Promise<void> | undefined;

  constructor(size: number, script = packageFile('dist/worker.js')) {
    this.script = script;
    this.size = size;
  }

  get isBusy(): boolean {
    return this.runningHere !== undefined || this.idleThreads < this.threads.length;
  }

  get idleThreads(): number {
    return this.threads.filter(({ jobs }) => jobs.length === 0).length;
  }

  /** With `runHere`, the calling thread counts as one of the pool's, and calls it unless another begins the task first. */
  run(request: ThreadRequest, runHere?: () => Promise<ThreadResult>): Promise<ThreadResult> {
    return new Promise<ThreadResult>((resolve, reject) => {
      this.post({ request, runHere, resolve, reject });
      if (runHere && !this.takesTasks) this.workHere();
    }).catch((error) => {
      throw explain(error);
    });
  }

  /** Ends the threads at once, with whatever they are doing. The next task starts new ones. */
  async close(): Promise<void> {
    const { threads } = this;
    this.threads = [];
    for (const job of threads.flatMap(({ jobs }) => jobs.splice(0))) job.reject(new Error('the threads were ended'));
    await Promise.all(threads.map(({ worker }) => worker.terminate()));
    await this.runningHere;
  }

  /** Gives back what finished tasks left in memory. While the budget has room, the threads stay warm. */
  async freeMemory(): Promise<void> {
    if (!this.isBusy && usesOver(RESTART_SHARE)) await this.close();
    freeDeadArrays();
  }

  /** Starts threads ahead of their first task. */
  start(count: number): void {
    while (this.threads.length < Math.min(count, this.size)) this.addThread();
  }

  private post(job: Omit<Job, 'id' | 'ticket' | 'budget'>): void {
    const most = job.runHere ? this.size - 1 : this.size;
    if (this.idleThreads === 0) this.start(Math.min(most, this.threads.length + 1));
    const thread = this.threads.slice(0, most).reduce((a, b) => (b.jobs.length < a.jobs.length ? b : a));
    const posted: Posted = { id: ++this.lastId, ticket: sharedInt32(1), request: job.request, budget: memoryBudget() };
    try {
      thread.worker.postMessage(posted);
    } catch (error) {
      job.reject(error);
      return;
    }
    thread.jobs.push({ ...job, ...posted });
    thread.worker.ref();
  }

  /** Takes back the oldest job that no thread has begun, of those from each thread's `first` on that fit. */
  private steal(first: number, fits: (job: Job) => boolean): Job | undefined {
    for (;;) {
      let oldest: [Thread, Job] | undefined;
      for (const thread of this.threads) {
        const job = thread.jobs.find((job, k) => k >= first && fits(job) && Atomics.load(job.ticket, 0) === 0);
        if (job && (!oldest || job.id < oldest[1].id)) oldest = [thread, job];
      }
      if (!oldest) return undefined;
      if (claim(oldest[1].ticket)) return this.remove(...oldest);
    }
  }

  private remove({ jobs, worker }: Thread, job: Job): Job {
    jobs.splice(jobs.indexOf(job), 1);
    if (jobs.length === 0) worker.unref();
    return job;
  }

  private async workHere(): Promise<void> {
    const endHere = () => {
      this.runningHere = undefined;
    };
    this.takesTasks = true;
    for (;;) {
      // Lets results and new tasks arrive between two tasks.
      await setImmediate();
      const job = this.steal(0, ({ runHere }) => runHere !== undefined);
      if (!job?.runHere) break;
      const running = job.runHere();
      this.runningHere = running.then(endHere, endHere);
      await this.runningHere;
      running.then(job.resolve, job.reject);
    }
    this.takesTasks = false;
  }

  private addThread(): void {
    renewCodeCache();
    // The host program's own flags, such as --input-type, need not suit a worker.
    const worker = new Worker(this.script, { resourceLimits: heapLimits(), execArgv: [] });
    const thread: Thread = { worker, jobs: [] };
    this.threads.push(thread);
    worker.on('message', (reply: Reply) => this.receive(thread, reply));
    worker.on('error', (error) => this.replace(thread, error));
    worker.on('exit', (code) => this.replace(thread, new Error(`a thread ended with code ${code}`)));
    worker.unref();
  }

  private receive(thread: Thread, { id, outcome }: Reply): void {
    const job = thread.jobs.find((job) => job.id === id);
    if (!job) return;
    this.remove(thread, job);
    if ('failure' in outcome) job.reject(new WebtrawlError(outcome.failure.code, outcome.failure.message));
    else if ('error' in outcome) job.reject(outcome.error);
    else job.resolve(outcome);
    const stolen = thread.jobs.length === 0 && this.steal(1, () => true);
    if (stolen) this.post(stolen);
  }

  /** A thread that dies fails the task that it was at, or else its next one. Its other tasks are sent again. */
  private replace(thread: Thread, error: unknown): void {
    this.threads = this.threads.filter((other) => other !== thread);
    for (const [k, job] of thread.jobs.splice(0).entries()) {
      if (k > 0 && claim(job.ticket)) this.post(job);
      else job.reject(error);
    }
  }
}
