// Keeps garbage from using up the memory budget. V8 sizes its heaps by the machine, and does not count shared arrays.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';
import { memoryBudget } from '../core/memory-budget.js';

const MIB = 2 ** 20;
/** A collection takes 5 to 20 ms, which is not worth it in a process this small, unless the budget is. */
const WORTH_COLLECTING_BYTES = 1024 * MIB;
/** Above this share of the budget, garbage is collected between tasks. */
export const PRESSURE_SHARE = 0.6;
/** The most of a thread's time that those collections may take. */
const COLLECTING_TIME_SHARE = 0.1;
/** No process fills the rest of such a budget between two looks at its memory. */
const AMPLE_BYTES = 2048 * MIB;
const LOOK_MILLISECONDS = 50;
const ROOMY_BYTES = 4096 * MIB;

let collect: (() => void) | undefined;
let nextCollection = 0;

/** A budget that is not enforced only steers what is held, and causes no collections. */
export function usesOver(share: number): boolean {
  const { bytes, isEnforced } = memoryBudget();
  return isEnforced === true && process.memoryUsage.rss() > share * bytes;
}

/** Whether each thread's share of the budget is far more than a thread keeps between tasks. */
export function isRoomy(): boolean {
  const { bytes, threads } = memoryBudget();
  return bytes / threads >= ROOMY_BYTES;
}

function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  // Arrays found dead by one collection are released in the background; the next collection waits for that.
  collect();
  collect();
}

/** Call it after letting go of large arrays. Dead shared arrays can otherwise linger without limit. */
export function freeDeadArrays(): void {
  if (process.memoryUsage.rss() >= WORTH_COLLECTING_BYTES || usesOver(PRESSURE_SHARE / 2)) collectGarbage();
}

/** Cheap enough to call between any two pieces of work. */
export function collectUnderPressure(): void {
  const started = performance.now();
  if (started < nextCollection) return;
  if (!usesOver(PRESSURE_SHARE)) {
    // Asking the system takes a tenth of a millisecond, which is much beside a short task.
    if (memoryBudget().bytes >= AMPLE_BYTES) nextCollection = started + LOOK_MILLISECONDS;
    return;
  }
  collectGarbage();
  nextCollection = started + (performance.now() - started) / COLLECTING_TIME_SHARE;
}

/**
 * For a new thread. The young generation gets 1/16 of the thread's share of the budget, up to V8's usual 48 MB. The old
 * one may take the whole budget: V8 grows a heap in smaller steps under a lower limit, and a task that needs more fails.
 */
export function heapLimits(): ResourceLimits {
  const { bytes, threads, isEnforced } = memoryBudget();
  if (!isEnforced) return {};
  return {
    maxYoungGenerationSizeMb: Math.max(6, Math.min(48, Math.floor(bytes / threads / 16 / MIB))),
    maxOldGenerationSizeMb: Math.max(128, Math.floor(bytes / MIB)),
  };
}

/** The peak resident memory of the process over a stretch of time. */
export class PeakMemory {
  private readonly highBefore = process.resourceUsage().maxRSS;
  private sampled = process.memoryUsage.rss();

  sample(): void {
    this.sampled = Math.max(this.sampled, process.memoryUsage.rss());
  }

  /** Exact if the process reached a new high, which the system records; else the largest sample. */
  bytes(): number {
    this.sample();
    const high = process.resourceUsage().maxRSS;
    return high > this.highBefore ? 1024 * high : this.sampled;
  }
}
