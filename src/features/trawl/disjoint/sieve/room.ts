// How much memory a thread's sieve takes. Where rows are not held, each batch costs a pass over all links, so the time
// falls as batches grow.
import { memoryBudget } from '../../../../core/memory-budget.js';

/** A copy of the seeds' ranks, and sets of pages that take five bits for each. */
export const SIEVE_BYTES_A_PAGE = 1 + 5 / 8;

/** The part of the memory budget that the batches of all threads take together. */
const BATCH_SHARE = 0.28;
/** They take more while the whole process stays within this part. */
const FULL_SHARE = 0.85;
/** Kept free for each thread: its start and its buffers for a partition, and for each page the lists of candidates. */
const THREAD_BYTES = 48 * 2 ** 20;
const CANDIDATE_BYTES_A_PAGE = 6;
/** With the ranks of a billion pages, this still fits the 4 GiB of a kernel. */
const MOST_BATCH_NUMBERS = 2 ** 28;

/** How many numbers one thread's batch may take. Rows that `areHeld` may not show in the resident memory yet. */
export function batchRoom(pages: number, areHeld: boolean): number {
  const { bytes, threads } = memoryBudget();
  const own = THREAD_BYTES + (SIEVE_BYTES_A_PAGE + CANDIDATE_BYTES_A_PAGE) * pages;
  const free = areHeld ? 0 : FULL_SHARE * bytes - process.memoryUsage.rss() - threads * own;
  return Math.floor(Math.min(MOST_BATCH_NUMBERS, Math.max(BATCH_SHARE * bytes, free) / threads / 4));
}
