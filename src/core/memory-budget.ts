// How much resident memory the process may use. Each thread has its own copy of this module, which the runtime sets
// before any work. The budget decides what is held, spilled or read again; it never changes a result.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

export interface MemoryBudget {
  /** For the whole process: every thread, shared arrays, and Node itself. */
  readonly bytes: number;
  /** How many threads work at once within it. */
  readonly threads: number;
}

const INHERITED = 'webtrawl.memoryBudget';

/** A new thread starts with the budget of the thread that made it. */
let current = (getEnvironmentData(INHERITED) ?? { bytes: Number.POSITIVE_INFINITY, threads: 1 }) as MemoryBudget;

export const memoryBudget = (): MemoryBudget => current;

export function setMemoryBudget(budget: MemoryBudget): void {
  current = budget;
  setEnvironmentData(INHERITED, budget);
}
