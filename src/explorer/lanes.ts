// The threads that answer requests. The server's own thread reads nothing of the run, so it never waits.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Piscina } from 'piscina';
import { type MemoryBudget, memoryBudget, memoryNeeded } from '../core/memory-budget.js';
import { packageFile } from '../package.js';
import { type Control, threadsOf } from '../runtime/control.js';
import { heapLimits } from '../runtime/memory.js';
import type { AnswerControl, Lane } from './endpoint.js';
import type { Failure } from './failure.js';

export interface Call {
  folder: string;
  name: string;
  given: object;
  /** The call fails if the run's version is another. */
  expectedVersion?: string;
  control: AnswerControl;
  budget: MemoryBudget;
  /** On shared memory: 1 once nobody waits for the answer. */
  abandoned: Uint8Array;
}

export type Reply = { json: string; version: string } | { failure: Failure };

/** A thread of the long lane may hold much of the graph, so there are few; but one slow search must not stop the next. */
const MAX_LONG_THREADS = 4;
/** The threads of the other lanes, which read a little at a time. */
const SHORT_THREADS = 3;
/** With less to spare than two more threads take, those lanes share one thread. */
const SHORT_THREADS_BYTES = 100 * 2 ** 20;
const IDLE_MILLISECONDS = 600_000;
/** Time for a change that is under way to be saved. */
const CLOSING_MILLISECONDS = 1000;

export class Lanes {
  private readonly folder: string;
  private readonly control: AnswerControl;
  private readonly budget: MemoryBudget;
  private readonly pools: Record<Lane, Piscina<Call, Reply>>;

  constructor(folder: string, pages: number, settings: Pick<AnswerControl, 'readOnly' | 'replay'>, control: Control) {
    const { bytes } = memoryBudget();
    // One share of the budget goes to the short lanes, and one to each thread of the long lane or of its searches.
    const shares = Math.max(1, Math.floor(bytes / memoryNeeded(pages)) - 1);
    const longThreads = Math.min(MAX_LONG_THREADS, shares);
    const threads = Math.min(threadsOf(control), Math.floor(shares / longThreads));
    const isShared = bytes < memoryNeeded(pages) + SHORT_THREADS_BYTES;
    this.budget = { ...memoryBudget(), threads: (isShared ? 1 : SHORT_THREADS) + longThreads * threads };
    const scratch = mkdtempSync(join(tmpdir(), 'webtrawl-explorer-'));
    this.folder = folder;
    this.control = { ...settings, scratch, threads };
    const pool = (minThreads: number, maxThreads: number) =>
      new Piscina<Call, Reply>({
        filename: packageFile('dist/explorer-worker.js'),
        minThreads,
        maxThreads,
        idleTimeout: IDLE_MILLISECONDS,
        closeTimeout: CLOSING_MILLISECONDS,
        recordTiming: false,
        resourceLimits: heapLimits(),
        execArgv: [],
        // A thread that is ended cannot tidy up, so its temporary files go where `close` will find them.
        env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
      }).on('error', () => {});
    const quick = pool(1, 1);
    const short = () => (isShared ? quick : pool(1, 1));
    this.pools = { quick, list: short(), map: short(), long: pool(0, longThreads) };
  }

  /** A call that `signal` gives up before its turn is skipped. Piscina's own signal would end a thread, and its caches. */
  ask(lane: Lane, call: Pick<Call, 'name' | 'given' | 'expectedVersion'>, signal?: AbortSignal): Promise<Reply> {
    const abandoned = new Uint8Array(new SharedArrayBuffer(1));
    signal?.addEventListener('abort', () => Atomics.store(abandoned, 0, 1));
    return this.pools[lane].run({
      ...call,
      abandoned,
      folder: this.folder,
      control: this.control,
      budget: this.budget,
    });
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(new Set(Object.values(this.pools)), (pool) => pool.close({ force: true })));
    rmSync(this.control.scratch, { recursive: true, force: true });
  }
}
