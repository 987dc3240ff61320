// How the threads of one count share the work: through a board of numbers on shared memory.
import type { Bipartite, CoreSize } from './bipartite.js';
import type { Plan } from './maximal/plan.js';
import { MaximalSearch, Stop, untilStopped } from './maximal/search.js';
import { lateAfter } from './shared.js';

export interface CountInput {
  readonly graph: Bipartite;
  readonly size: CoreSize;
  readonly plan: Plan;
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

export class Board {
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

  claimSeed(): number {
    return Atomics.add(this.cells, NEXT_SEED, 1);
  }

  claimBranch(seed: number): number {
    return Atomics.add(this.cells, THREADS + this.threads + seed, 1);
  }

  post(thread: number, cell: number): void {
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

/** Counts until nothing is left to claim. `onPulse` is called every few milliseconds at most. */
export function countShare(input: CountInput, onPulse = () => {}): void {
  const { graph, limit, thread } = input;
  const board = new Board(input);
  const isLate = lateAfter(input.deadline);
  const search = new MaximalSearch(graph, input.size, input.plan, {
    counted(cores) {
      if (cores > 0) board.add(cores);
      if (board.stopped || (cores > 0 && board.cores > limit) || isLate()) throw new Stop();
      onPulse();
    },
  });
  const searchSeed = (seed: number) => search.searchSeed(seed, () => board.claimBranch(seed));
  board.post(thread, BETWEEN_SEEDS);
  const complete = untilStopped(() => {
    for (let seed = board.claimSeed(); seed < graph.pages.length; seed = board.claimSeed()) {
      board.post(thread, seed + 1);
      searchSeed(seed);
    }
    board.post(thread, BETWEEN_SEEDS);
    // The last seeds may be the longest, so help with their branches.
    for (let other = 0; other < input.threads; other++) {
      const seed = board.seedOf(other);
      if (seed >= 0) searchSeed(seed);
    }
  });
  if (!complete) board.stop();
  board.post(thread, IDLE);
}
