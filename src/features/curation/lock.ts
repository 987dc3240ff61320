// Decisions are saved by reading a file, changing it and writing it back, so explorers on one run must take turns.
// This is not the run's own lock: a curator may go on while a stage is running.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { lockRun } from '../../store/lock.js';

const FOLDER = '.curation';
/** A change takes milliseconds, so a holder that takes this long is stuck. */
const TIMEOUT_MILLISECONDS = 30_000;
const MAX_PAUSE_MILLISECONDS = 10;

/** The locks that this thread holds. */
const held = new Set<string>();

function acquire(folder: string): () => void {
  mkdirSync(folder, { recursive: true });
  for (const deadline = Date.now() + TIMEOUT_MILLISECONDS; ; ) {
    try {
      return lockRun(folder);
    } catch (error) {
      if (!(error instanceof WebtrawlError) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * MAX_PAUSE_MILLISECONDS);
    }
  }
}

/** Waits until no other thread or process is changing the run's decisions. `change` must be synchronous; calls nest. */
export function withCurationLock<T>(runFolder: string, change: () => T): T {
  const folder = join(resolve(runFolder), FOLDER);
  if (held.has(folder)) return change();
  const release = acquire(folder);
  held.add(folder);
  try {
    return change();
  } finally {
    held.delete(folder);
    release();
  }
}
