// Keeps files open while small reads of them keep coming, since opening a file costs more than such a read.
// They are closed within a second of the thread's next idle moment, so callers have nothing to close.
import { closeSync, openSync } from 'node:fs';
import { systemCode } from '../core/errors.js';
import { memoryBudget } from '../core/memory-budget.js';

/** For all threads together. Where the system allows fewer, its refusal lowers the limit. */
const MOST_OPEN = 8192;
const CLOSE_AFTER_MILLISECONDS = 1000;

export interface OpenFile {
  readonly path: string;
  descriptor: number | undefined;
}

/** Oldest first. */
const open = new Set<OpenFile>();
let limit = Number.POSITIVE_INFINITY;

function closeDownTo(count: number): void {
  for (const file of open) {
    if (open.size <= count) return;
    closeSync(file.descriptor as number);
    file.descriptor = undefined;
    open.delete(file);
  }
}

/** Opens a file for reading, and gives up kept descriptors if the process has run out. */
export function openForReading(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    if (systemCode(error) !== 'EMFILE' || open.size === 0) throw error;
    limit = Math.ceil(open.size / 4);
    closeDownTo(limit - 1);
    return openSync(path, 'r');
  }
}

export function keepOpen(file: OpenFile, descriptor: number): number {
  closeDownTo(Math.min(limit, Math.ceil(MOST_OPEN / memoryBudget().threads)) - 1);
  if (open.size === 0) setTimeout(() => closeDownTo(0), CLOSE_AFTER_MILLISECONDS).unref();
  file.descriptor = descriptor;
  open.add(file);
  return descriptor;
}
