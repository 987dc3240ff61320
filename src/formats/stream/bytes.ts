// Bytes that are read by position, through a window, whether they lie in a file or come out of a decompressor.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { memoryBudget } from '../../core/memory-budget.js';

export interface Bytes {
  /**
   * `length` bytes from `position`, or fewer at the end. They are good until the next view. Going back before the
   * last view's position may be slow.
   */
  view(position: number, length: number): Buffer;
}

export const NO_BYTES: Buffer = Buffer.alloc(0);

const READ_AHEAD = 1 << 18;
const SEARCH_STEP = 1 << 16;

/** How far a window may run ahead of the `length` bytes that it must hold: as far again, or 1/32 of a thread's budget. */
export function spareBytes(length: number): number {
  const { bytes, threads } = memoryBudget();
  return Math.min(length, Math.max(length >>> 3, Math.floor(bytes / threads / 32)));
}

export const bytesOf = (buffer: Buffer): Bytes => ({
  view: (position, length) => buffer.subarray(position, position + length),
});

/** A file, or the stretch of one that starts at `start`. */
export class FileBytes implements Bytes {
  readonly size: number;
  private readonly descriptor: number;
  private readonly start: number;
  private window = NO_BYTES;
  private from = 0;
  private to = 0;

  constructor(path: string, start = 0, size = Number.POSITIVE_INFINITY) {
    this.descriptor = openSync(path, 'r');
    this.start = start;
    this.size = Math.max(0, Math.min(size, fstatSync(this.descriptor).size - start));
  }

  view(position: number, length: number): Buffer {
    const end = Math.min(position + length, this.size);
    if (end <= position) return NO_BYTES;
    if (position < this.from || end > this.to)
      this.read(position, length + Math.max(READ_AHEAD, spareBytes(length) >>> 1));
    return this.window.subarray(position - this.from, Math.min(end, this.to) - this.from);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read(position: number, length: number): void {
    const wanted = Math.min(length, this.size - position);
    if (wanted > this.window.length) this.window = Buffer.allocUnsafe(Math.min(2 * wanted, this.size));
    let filled = 0;
    for (let got = 1; got > 0 && filled < wanted; filled += got) {
      got = readSync(this.descriptor, this.window, filled, wanted - filled, this.start + position + filled);
    }
    this.from = position;
    this.to = position + filled;
  }
}

/** Keeps a file, or a stretch of one, open while `use` runs. */
export async function withFile<T>(
  path: string,
  use: (bytes: FileBytes) => Promise<T>,
  stretch?: { offset: number; size: number },
): Promise<T> {
  const bytes = new FileBytes(path, stretch?.offset, stretch?.size);
  try {
    return await use(bytes);
  } finally {
    bytes.close();
  }
}

/** Where `pattern` first starts in `[from, to)`, or -1. */
export function search(bytes: Bytes, pattern: Buffer, from: number, to = Number.POSITIVE_INFINITY): number {
  for (let position = from; position < to; position += SEARCH_STEP) {
    const view = bytes.view(position, SEARCH_STEP + pattern.length - 1);
    const found = view.indexOf(pattern);
    if (found >= 0) return position + found < to ? position + found : -1;
    if (view.length <= SEARCH_STEP) break;
  }
  return -1;
}
