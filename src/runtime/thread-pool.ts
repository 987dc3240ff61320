// Worker threads, started when the first task comes.
import type { Piscina } from 'piscina';
import { type ErrorCode, explain, WebtrawlError } from '../core/errors.js';
import { type MemoryBudget, memoryBudget } from '../core/memory-budget.js';
import { lazyDependency, packageFile } from '../package.js';
import type { HeldSection } from '../store/run.js';
import type { SharedByFile } from './shared-arrays.js';
import type { TaskCall } from './task.js';

export interface WorkerRequest {
  call: TaskCall;
  held: HeldSection[];
  shared?: SharedByFile;
  budget: MemoryBudget;
  /** The result goes only to its file, and the reply is the sections that the thread holds. */
  forQueue?: boolean;
}

export type WorkerReply = { result: unknown } | { failure: { code: ErrorCode; message: string } };

const piscina = lazyDependency<typeof import('piscina')>('piscina');

export class ThreadPool {
  private readonly threads: number;
  private pool: Piscina<WorkerRequest, WorkerReply> | undefined;

  constructor(threads: number) {
    this.threads = threads;
  }

  run(call: TaskCall, held: HeldSection[], shared: SharedByFile): Promise<unknown> {
    return this.send({ call, held, shared });
  }

  /** Leaves the result in the call's file, and returns the sections that the thread has read. */
  runForQueue(call: TaskCall, held: HeldSection[]): Promise<HeldSection[]> {
    return this.send({ call, held, forQueue: true }) as Promise<HeldSection[]>;
  }

  private async send(request: Omit<WorkerRequest, 'budget'>): Promise<unknown> {
    const reply = await this.started()
      .run({ ...request, budget: memoryBudget() })
      .catch((error) => Promise.reject(explain(error)));
    if ('failure' in reply) throw new WebtrawlError(reply.failure.code, reply.failure.message);
    return reply.result;
  }

  /** Ends the threads at once, with whatever they are doing, and frees their memory. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.destroy();
  }

  /** Threads started here take tasks at once; those started on demand, only after this thread's next idle moment. */
  start(count: number): void {
    this.started(Math.min(count, this.threads));
  }

  private started(minThreads = 0): Piscina<WorkerRequest, WorkerReply> {
    if (this.pool) return this.pool;
    this.pool = new (piscina().Piscina)({
      filename: packageFile('dist/worker.js'),
      minThreads,
      maxThreads: this.threads,
      idleTimeout: 60_000,
      recordTiming: false,
      // The host program's own flags, such as --input-type, need not suit a worker.
      execArgv: [],
    });
    // A thread that dies between tasks is replaced; one that dies in a task fails that task.
    this.pool.on('error', () => {});
    return this.pool;
  }
}
