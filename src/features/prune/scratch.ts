// The files through which the steps of pruning and of the trawl hand arrays and rows to their tasks.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Arrays, Shared } from '../../runtime/shared-arrays.js';
import type { StageContext } from '../../runtime/stage.js';
import type { Workers } from '../../runtime/workers.js';
import { openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';

/** Below this many links, starting threads takes longer than a pass over them. */
export const FEW_LINKS = 300_000;

export class Scratch {
  readonly workers: Workers;
  readonly run: StoredRun;
  private readonly folder: () => string;
  private readonly prefix: string;

  constructor(workers: Workers, folder: () => string, prefix = '') {
    this.workers = workers;
    this.run = workers.run;
    this.folder = folder;
    this.prefix = prefix;
  }

  /** In a stage's work folder, which tasks on other machines see, and which outlives a kill. */
  static ofStage({ workers, work, key }: StageContext): Scratch {
    return new Scratch(workers, () => work, `${key}-`);
  }

  /** One whose names all start with `name`. */
  within(name: string): Scratch {
    return new Scratch(this.workers, this.folder, `${this.prefix}${name}-`);
  }

  path(name: string): string {
    return join(this.folder(), this.prefix + name);
  }

  share<T extends Arrays>(name: string, arrays: T): Shared<T> {
    return this.workers.share(this.prefix + name, arrays);
  }
}

/** For a query, which stores nothing in the run: a temporary folder, made only if it is needed. */
export async function withScratch<T>(workers: Workers, use: (scratch: Scratch) => Promise<T>): Promise<T> {
  let folder: string | undefined;
  const made = () => (folder ??= mkdtempSync(join(tmpdir(), 'webtrawl-')));
  const remove = () => folder && rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    return await use(new Scratch(workers, made));
  } finally {
    process.off('exit', remove);
    remove();
  }
}

/** The rows that a thread has open, kept from task to task for the sake of their buffers. Get it by `run.view`. */
export class OpenRows {
  private readonly run: StoredRun;
  private readonly opened = new Map<string, StoredRows>();

  constructor(run: StoredRun) {
    this.run = run;
  }

  at(location: RowsLocation): StoredRows {
    const key = JSON.stringify(location);
    if (!this.opened.has(key)) this.opened.set(key, openRows(this.run, location));
    return this.opened.get(key) as StoredRows;
  }

  /** Lets go of the rows, and all that is held of them, whose paths `isDone` picks. */
  release(isDone: (path: string) => boolean): void {
    for (const [key, { location }] of this.opened) {
      if (typeof location === 'string' && isDone(location)) this.opened.delete(key);
    }
    for (const [path, name] of this.run.heldSections())
      if (isDone(path)) this.run.open(path).section(name).held = undefined;
  }
}

/** The numbers of the partitions. */
export const partitionsOf = ({ cuts }: StoredRows): number[] => cuts.slice(1).map((_, k) => k);

/** Progress options for a list of tasks that each take partition `k` of `rows`. */
export const passOver = (rows: StoredRows, step: string) => ({
  step,
  unit: 'links',
  weight: ({ k }: { k: number }) => rows.start(rows.cuts[k + 1]) - rows.start(rows.cuts[k]),
  small: rows.links < FEW_LINKS,
});
