// Reads of stored files, with errors that say what to do about a file that is gone or cut short.
import { closeSync, readSync } from 'node:fs';
import { systemCode, WebtrawlError } from '../core/errors.js';
import { keepOpen, type OpenFile, openForReading } from './descriptors.js';

export const damaged = (path: string, cause: string): WebtrawlError =>
  new WebtrawlError(
    'damaged',
    `${path} is damaged: ${cause}. Restore it from a copy, or repeat the command that made it with --force`,
  );

function open(path: string): number {
  try {
    return openForReading(path);
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
    throw new WebtrawlError(
      'damaged',
      `${path} is gone. If the run was redone meanwhile, open it again; if not, repeat the command that made it with --force`,
    );
  }
}

export function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = open(path);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** For small reads, of which more will follow. Use it at once. */
export const keptDescriptor = (file: OpenFile): number => file.descriptor ?? keepOpen(file, open(file.path));

/** Fills `into[offset, offset + length)`. */
export function readAt(
  path: string,
  descriptor: number,
  into: Uint8Array,
  offset: number,
  length: number,
  position: number,
): void {
  for (let at = 0; at < length; ) {
    const read = readSync(descriptor, into, offset + at, length - at, position + at);
    if (read === 0) throw damaged(path, `it ends at byte ${position + at}`);
    at += read;
  }
}
