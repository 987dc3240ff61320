// Where an export goes: a file that appears whole or not at all, or a stream that sets the pace.
import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isatty, type WriteStream } from 'node:tty';
import { gzipSync } from 'node:zlib';
import { keepMode, temporaryName, writeAll } from './atomic-files.js';
import type { Chunks } from './table.js';
import { forTerminal } from './terminal.js';

/** Gzip members may follow one another, so each chunk is compressed by itself. */
export function* gzipped(chunks: Chunks): Chunks {
  for (const chunk of chunks) yield gzipSync(chunk, { level: 3 });
}

function* chunksForTerminal(chunks: Chunks): Chunks {
  const decoder = new TextDecoder();
  for (const chunk of chunks) yield Buffer.from(forTerminal(decoder.decode(chunk, { stream: true })));
}

/** Each write is awaited, so a slow reader holds the export back, and a closed one ends it with its error. */
export async function writeToStream(chunks: Chunks, stream: Writable, signal?: AbortSignal): Promise<void> {
  for (const chunk of (stream as WriteStream).isTTY ? chunksForTerminal(chunks) : chunks) {
    signal?.throwIfAborted();
    // A stream may keep what it is given, and the chunk's buffer is about to be reused.
    const copy = Buffer.from(chunk);
    await new Promise<void>((resolve, reject) => stream.write(copy, (error) => (error ? reject(error) : resolve())));
  }
}

export async function writeToFile(chunks: Chunks, path: string, signal?: AbortSignal): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a named pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return writeDirectly(chunks, path, path, signal);
  mkdirSync(dirname(path), { recursive: true });
  const target = existing ? realpathSync(path) : path;
  const temporary = temporaryName(target);
  try {
    await writeDirectly(chunks, temporary, path, signal);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    if ((error as NodeJS.ErrnoException).path === temporary) Object.assign(error as Error, { path });
    throw error;
  }
}

async function writeDirectly(chunks: Chunks, path: string, shownPath: string, signal?: AbortSignal): Promise<void> {
  const descriptor = openSync(path, 'w');
  try {
    keepMode(shownPath, descriptor);
    for (const chunk of isatty(descriptor) ? chunksForTerminal(chunks) : chunks) {
      signal?.throwIfAborted();
      writeAll(descriptor, chunk, shownPath);
      await nextTurn();
    }
  } finally {
    closeSync(descriptor);
  }
}
