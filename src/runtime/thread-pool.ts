// Worker threads, started when the first task comes. One pool serves all the stages of a command.
import type { Piscina } from 'piscina';
import { type ErrorCode, explain, WebtrawlError } from '../core/errors.js';
import { type MemoryBudget, memoryBudget } from '../core/memory-budget.js';
import { lazyDependency, packageFile } from '../package.js';
import type { HeldSection } from '../store/run.js';
import { renewCodeCache } from './engine.js';
import { freeDeadArrays, heapLimits, usesOver } from './memory.js';
import type { SharedByFile } from './shared-arrays.js';
import type { TaskCall } from './task.js';

export interface ThreadRequest {
  call: TaskCall;
  held: HeldSection[];
  shared?: SharedByFile;
  budget: MemoryBudget;
  /** A result of more bytes than this is left in the call's file, and not sent back. */
  replyLimit: number;
  /** Asks for the sections that the thread has read. */
  wantsHeld?: boolean;
}

export interface ThreadResult {
  /** Absent if it was left in its file. */
  result?: unknown;
  held?: HeldSection[];
}

export type ThreadReply = ThreadResult | { failure: { code: ErrorCode; message: string } };

const piscina = lazyDependency<typeof import('piscina')>('piscina');

/**
 * An idle thread keeps its WebAssembly memories, its caches and every shared array that it has not yet collected.
 * Above this share of the budget, getting those back is worth the tenth of a second that new threads take.
 */
const RESTART_SHARE = 1 / 4;

export class ThreadPool {
  private readonly threads: number;
  private pool: Piscina<ThreadRequest, ThreadReply> | undefined;
  private running = 0;

  constructor(threads: number) {
    this.threads = threads;
  }

  get isBusy(): boolean {
    return this.running > 0;
  }

  get idleThreads(): number {
    return Math.max(0, (this.pool?.threads.length ?? 0) - this.running);
  }

  async run(request: Omit<ThreadRequest, 'budget'>): Promise<ThreadResult> {
    this.running++;
    try {
      const reply = await this.started().run({ ...request, budget: memoryBudget() });
      if ('failure' in reply) throw new WebtrawlError(reply.failure.code, reply.failure.message);
      return reply;
    } catch (error) {
      throw explain(error);
    } finally {
      this.running--;
    }
  }

  /** Ends the threads at once, with whatever they are doing. The next task starts new ones. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.destroy();
  }

  /** Gives back what finished tasks left in memory. While the budget has room, the threads stay warm. */
  async freeMemory(): Promise<void> {
    if (!this.isBusy && usesOver(RESTART_SHARE)) await this.close();
    freeDeadArrays();
  }

  /** Threads started here take tasks at once; those started on demand, only after this thread's next idle moment. */
  start(count: number): void {
    this.started(Math.min(count, this.threads));
  }

  private started(minThreads = 0): Piscina<ThreadRequest, ThreadReply> {
    if (this.pool) return this.pool;
    renewCodeCache();
    this.pool = new (piscina().Piscina)({
      filename: packageFile('dist/worker.js'),
      minThreads,
      maxThreads: this.threads,
      idleTimeout: 60_000,
      recordTiming: false,
      resourceLimits: heapLimits(),
      // The host program's own flags, such as --input-type, need not suit a worker.
      execArgv: [],
    });
    // A thread that dies between tasks is replaced; one that dies in a task fails that task.
    this.pool.on('error', () => {});
    return this.pool;
  }
}
