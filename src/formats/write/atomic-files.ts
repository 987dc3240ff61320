// Small steps on files that must never leave half a result behind.
import {
  closeSync,
  copyFileSync,
  fchmodSync,
  fsyncSync,
  linkSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { systemCode } from '../../core/errors.js';

export const randomToken = (): string => Math.random().toString(36).slice(2, 12).padEnd(10, '0');

/** A name beside `path` that no other thread, process or machine picks. */
export const temporaryName = (path: string): string => `${path}.${randomToken()}.tmp`;

/** Node leaves the path out of a failed write's error, and a full disk should be named. */
export function writeAll(descriptor: number, bytes: Uint8Array, path: string): void {
  try {
    for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at, Math.min(bytes.length - at, 1 << 30));
  } catch (error) {
    throw Object.assign(error as Error, { path });
  }
}

/** Gives a new file the permissions of the one that it will replace. Do it before anything private is written. */
export function keepMode(replaced: string, descriptor: number): void {
  const existing = statSync(replaced, { throwIfNoEntry: false });
  if (!existing?.isFile()) return;
  try {
    fchmodSync(descriptor, existing.mode & 0o777);
  } catch (error) {
    // Some file systems, such as FAT, have one mode for all files.
    if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '')) throw error;
  }
}

/** Readers see the old content or the new. With `durable`, that holds after a power cut too. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Uint8Array[],
  { durable = false } = {},
): void {
  const temporary = temporaryName(path);
  const descriptor = openSync(temporary, 'w');
  try {
    try {
      keepMode(path, descriptor);
      for (const part of [content].flat())
        writeAll(descriptor, typeof part === 'string' ? Buffer.from(part) : part, path);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Stored files never change, so two results can share one; where the disk has no hard links, it is copied. */
export function shareFile(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}
