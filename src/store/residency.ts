// How much of the memory budget stored data may take. Nothing here changes a result, only what is read again.
//
//   arrays held whole    while the process stays within half of the budget
//   each of two caches   1/40 of the budget, divided among the threads
import { memoryBudget } from '../core/memory-budget.js';

const HELD_SHARE = 1 / 2;
const CACHE_SHARE = 1 / 40;
const LEAST_CACHE_BYTES = 2 ** 20;
const MOST_CACHE_BYTES = 2 ** 28;

/** Shared arrays that are filled bit by bit, and so may not show in the resident memory yet. */
let reserved: WeakRef<SharedArrayBuffer>[] = [];

/** Whether `bytes` more may be held. If they are private to a thread, every thread is taken to want them too. */
export function mayHold(bytes: number, isPrivate: boolean): boolean {
  const budget = memoryBudget();
  reserved = reserved.filter((memory) => memory.deref());
  const promised = reserved.reduce((sum, memory) => sum + (memory.deref()?.byteLength ?? 0), 0);
  const wanted = bytes * (isPrivate ? budget.threads : 1);
  return wanted <= LEAST_CACHE_BYTES || process.memoryUsage.rss() + promised + wanted <= HELD_SHARE * budget.bytes;
}

export function reserveShared(bytes: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(bytes);
  if (bytes > LEAST_CACHE_BYTES) reserved.push(new WeakRef(memory));
  return memory;
}

/** The size of one of this thread's caches. */
export function cacheBytes(): number {
  const { bytes, threads } = memoryBudget();
  return Math.max(LEAST_CACHE_BYTES, Math.min(MOST_CACHE_BYTES, Math.floor((CACHE_SHARE * bytes) / threads)));
}
