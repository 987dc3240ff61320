// How the threads of one count share the work: through counters on shared memory.
import { claimEach } from '../../../core/claim.js';
import type { Bipartite, CoreSize } from '../bipartite.js';
import { lateAfter } from '../search-limits.js';
import { MaximalSearch, Stop, untilStopped } from './search.js';
import type { SeedChoice } from './seeds.js';

export interface CountInput {
  readonly graph: Bipartite;
  readonly size: CoreSize;
  readonly choice: SeedChoice;
  readonly limit: number;
  readonly deadline: number | undefined;
  readonly threads: number;
  readonly thread: number;
  readonly cells: Int32Array;
}

/** The first two cells are the count, as one 64-bit number. Then come a cell for each thread and one for each seed. */
const NEXT_SEED = 2;
const STOPPED = 3;
const THREADS = 4;
/** In a thread's cell, which else holds its seed plus one. */
const IDLE = 0;
const BETWEEN_SEEDS = -1;

export class WorkQueue {
  private readonly cells: Int32Array;
  private readonly total: BigUint64Array;
  private readonly threads: number;

  static cellsFor = (threads: number, vertices: number): number => THREADS + threads + vertices;

  constructor({ cells, threads }: Pick<CountInput, 'cells' | 'threads'>) {
    this.cells = cells;
    this.total = new BigUint64Array(cells.buffer, 0, 1);
    this.threads = threads;
  }

  /** Exact up to 2^53. Past that it is only known to be past any limit. */
  get cores(): number {
    return Number(Atomics.load(this.total, 0));
  }

  get seedsClaimed(): number {
    return Atomics.load(this.cells, NEXT_SEED);
  }

  get stopped(): boolean {
    return Atomics.load(this.cells, STOPPED) === 1;
  }

  add(cores: number): void {
    Atomics.add(this.total, 0, BigInt(Math.min(cores, 2 ** 53)));
  }

  stop(): void {
    Atomics.store(this.cells, STOPPED, 1);
  }

  claimSeeds(seeds: number, work: (seed: number) => void): void {
    claimEach(this.cells, NEXT_SEED, seeds, work);
  }

  claimBranch(seed: number): number {
    return Atomics.add(this.cells, THREADS + this.threads + seed, 1);
  }

  announce(thread: number, cell: number): void {
    Atomics.store(this.cells, THREADS + thread, cell);
  }

  /** Negative if the thread is at no seed. */
  seedOf(thread: number): number {
    return Atomics.load(this.cells, THREADS + thread) - 1;
  }

  /** A thread that may have cores to add, or -1. */
  busyThread(): number {
    for (let thread = 0; thread < this.threads; thread++)
      if (Atomics.load(this.cells, THREADS + thread) !== IDLE) return thread;
    return -1;
  }
}

/** Counts until nothing is left to claim. `onTick` is called every few milliseconds at most. */
export function countShare(input: CountInput, onTick = () => {}): void {
  const { graph, limit, thread } = input;
  const queue = new WorkQueue(input);
  const isLate = lateAfter(input.deadline);
  const search = new MaximalSearch(graph, input.size, input.choice, {
    counted(cores) {
      if (cores > 0) queue.add(cores);
      if (queue.stopped || (cores > 0 && queue.cores > limit) || isLate()) throw new Stop();
      onTick();
    },
  });
  const searchSeed = (seed: number) => search.searchSeed(seed, () => queue.claimBranch(seed));
  queue.announce(thread, BETWEEN_SEEDS);
  const complete = untilStopped(() => {
    queue.claimSeeds(graph.pages.length, (seed) => {
      queue.announce(thread, seed + 1);
      searchSeed(seed);
    });
    queue.announce(thread, BETWEEN_SEEDS);
    // The last seeds may be the longest, so help with their branches.
    for (let other = 0; other < input.threads; other++) {
      const seed = queue.seedOf(other);
      if (seed >= 0) searchSeed(seed);
    }
  });
  if (!complete) queue.stop();
  queue.announce(thread, IDLE);
}
