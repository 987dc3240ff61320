// Makes the files of a result safe from a power cut.
import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { systemCode } from '../core/errors.js';

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.datasync().finally(() => file.close());
}

export async function flushToDisk(paths: string[]): Promise<void> {
  const flushRest = async () => {
    for (let path = paths.pop(); path !== undefined; path = paths.pop()) await flush(path);
  };
  await Promise.all([flushRest(), flushRest(), flushRest(), flushRest()]);
}

/** Flushes a folder's finished files while its stage goes on, so that `flushToDisk` has little left to wait for. */
export class EarlyFlush {
  private readonly folder: string;
  private readonly seen = new Set<string>();
  private running: Promise<void> | undefined;
  private failure: unknown;

  constructor(folder: string) {
    this.folder = folder;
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
    for (const name of readdirSync(this.folder)) {
      if (name.endsWith('.tmp') || this.seen.has(name)) continue;
      this.seen.add(name);
      await flush(join(this.folder, name)).catch((error) => {
        // The stage may have taken the file away again.
        if (systemCode(error) !== 'ENOENT') throw error;
      });
    }
  }
}
