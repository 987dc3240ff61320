// What the stage and its tasks leave for each other in the work folder, since a task's input must be small.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { keepResult, keptResult } from '../../runtime/journal.js';
import type { TaskPlace } from '../../runtime/task.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';

/** A name in the store, with the type of what is kept under it. */
export type Item<T> = string & { readonly holds?: T };

/** What a thread has read for one stage. It goes when the thread lets go of the run. */
const remembered = new WeakMap<StoredRun, Map<string, unknown>>();

export class ScratchStore {
  /** Tasks find the store by this: a folder in the work folder, or an absolute path. */
  readonly name: string;
  private readonly folder: string;
  private readonly run: StoredRun;

  constructor(name: string, { run, work }: TaskPlace) {
    this.name = name;
    this.folder = resolve(work, name);
    this.run = run;
    mkdirSync(this.folder, { recursive: true });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** For arrays as long as the snapshot, which threads share. */
  sections(name: string): SectionFile {
    return this.run.open(this.path(name));
  }

  put<T>(item: Item<T>, value: T): void {
    keepResult(this.path(item), value);
  }

  /** A copy, which may be changed. */
  take<T>(item: Item<T>): T {
    const kept = keptResult<T>(this.path(item));
    if (kept) return kept.result;
    throw new WebtrawlError('damaged', `${this.path(item)} is missing or damaged. Repeat the command with --force`);
  }

  /** Read once by each thread, and not to be changed. */
  get<T>(item: Item<T>): T {
    const items = remembered.get(this.run) ?? new Map<string, unknown>();
    remembered.set(this.run, items);
    if (!items.has(this.path(item))) items.set(this.path(item), this.take(item));
    return items.get(this.path(item)) as T;
  }
}
