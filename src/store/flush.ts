// Makes the files of a result safe from a power cut.
import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../core/errors.js';

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.datasync().finally(() => file.close());
}

/** The disk serves several flushes at once, and a busy main thread starts the next ones only between its tasks. */
const OPEN_AT_ONCE = 16;

/** Resolves or rejects only once no file is open. */
export async function flushToDisk(paths: string[], flushOne = flush): Promise<void> {
  let next = 0;
  const flushRest = async () => {
    while (next < paths.length) await flushOne(paths[next++]);
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: OPEN_AT_ONCE }, flushRest)))
    if (outcome.status === 'rejected') throw outcome.reason;
}

/** The stage may have taken the file away again. */
const flushIfPresent = (path: string) =>
  flush(path).catch((error) => {
    if (systemCode(error) !== 'ENOENT') throw error;
  });

/** Flushes a folder's finished files while its stage goes on, so that `flushToDisk` has little left to wait for. */
export class EarlyFlush {
  /** A folder, and how the names of its files start. */
  private readonly places: [folder: string, prefix: string][];
  private readonly seen = new Set<string>();
  private running: Promise<void> | undefined;
  private failure: unknown;

  constructor(folder: string) {
    this.places = [[folder, '']];
  }

  /** Takes in the files whose paths start so, which will be linked into the folder. */
  include(stem: string): void {
    this.places.push([dirname(stem), basename(stem)]);
  }

  /** Starts on the files that have appeared, unless it is still at work. */
  poll(): void {
    this.running ??= this.flushNewFiles()
      .catch((error) => {
        this.failure ??= error;
      })
      .finally(() => {
        this.running = undefined;
      });
  }

  /** Resolves when no file is open. */
  async settle(): Promise<void> {
    await this.running;
  }

  /** The same, and throws if a flush failed: the system reports a lost write only once, so a second flush would pass. */
  async finish(): Promise<void> {
    await this.settle();
    if (this.failure) throw this.failure;
  }

  private async flushNewFiles(): Promise<void> {
    const paths = this.places
      .flatMap(([folder, prefix]) =>
        readdirSync(folder).flatMap((name) => (name.startsWith(prefix) ? join(folder, name) : [])),
      )
      .filter((path) => !path.endsWith('.tmp') && !this.seen.has(path));
    for (const path of paths) this.seen.add(path);
    await flushToDisk(paths, flushIfPresent);
  }
}
