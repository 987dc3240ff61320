// How much resident memory the process may use. Each thread has its own copy of this module, which the runtime sets
// before any work. The budget decides what is held, spilled or read again; it never changes a result.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { WebtrawlError } from './errors.js';

export interface MemoryBudget {
  /** For the whole process: every thread, shared arrays, and Node itself. */
  readonly bytes: number;
  /** How many threads work at once within it. */
  readonly threads: number;
  /** Whether work that cannot fit is refused. Otherwise it is done in as little memory as it can be. */
  readonly isEnforced?: boolean;
}

const INHERITED = 'webtrawl.memoryBudget';

/** A new thread starts with the budget of the thread that made it. */
let current = (getEnvironmentData(INHERITED) ?? { bytes: Number.POSITIVE_INFINITY, threads: 1 }) as MemoryBudget;

export const memoryBudget = (): MemoryBudget => current;

export function setMemoryBudget(budget: MemoryBudget): void {
  current = budget;
  setEnvironmentData(INHERITED, budget);
}

const MIB = 2 ** 20;
/** Node, the program and one thread's buffers, whatever the size of the snapshot. */
export const FIXED_BYTES = 160 * MIB;
/** The most that any stage holds for each page at one time. */
export const BYTES_PER_PAGE = 48;

export const memoryNeeded = (pages: number, bytesPerPage = BYTES_PER_PAGE): number =>
  FIXED_BYTES + pages * bytesPerPage;

/** A value for --memory that is at least `bytes`. */
export function sizeAtLeast(bytes: number): string {
  const mebibytes = 10 * Math.ceil(bytes / MIB / 10);
  return mebibytes < 2000 ? `${mebibytes}M` : `${Math.ceil((10 * bytes) / 2 ** 30) / 10}G`;
}

/** Refuses work on so many pages if the budget cannot hold them. Call it as soon as their number is known. */
export function requireMemory(pages: number, bytesPerPage = BYTES_PER_PAGE): void {
  const needed = memoryNeeded(pages, bytesPerPage);
  if (!current.isEnforced || needed <= current.bytes) return;
  const cause = pages > 0 ? `for ${pages.toLocaleString('en-US')} pages` : 'for any work';
  throw new WebtrawlError(
    'resources',
    `the memory budget is too small ${cause}. Run the command again with --memory ${sizeAtLeast(needed)} or more`,
  );
}
