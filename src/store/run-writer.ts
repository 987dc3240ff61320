// Changes a run, under its lock. A result is built in work/, renamed into stages/, and named in a new manifest;
// a kill at any moment leaves the run with its old results or its new ones.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { randomToken, shareFile } from '../formats/write/atomic-files.js';
import { flushToDisk } from './flush.js';
import { lockRun } from './lock.js';
import { MANIFEST, readManifest, type StageRecord, writeManifest } from './manifest.js';
import { resultKey } from './result-key.js';
import { StoredRun } from './run.js';
import { holdsWork, removeObsoleteWork, removeTree } from './work-folder.js';

/** Whether `folder` holds a run. It is refused if it holds anything else. */
export function holdsRun(folder: string): boolean {
  if (!existsSync(folder)) return false;
  if (existsSync(join(folder, MANIFEST))) return true;
  const isFree = statSync(folder).isDirectory() && readdirSync(folder).every((name) => name.startsWith(`${MANIFEST}.`));
  if (isFree) return false;
  throw new WebtrawlError(
    'run',
    `${folder} exists and is not a run, so it was left alone. Give --out a new or empty folder`,
  );
}

/** The stages of a run that is to be made again: none, if its manifest is damaged. */
export function stagesToRebuild(folder: string): StageRecord[] {
  try {
    return readManifest(folder);
  } catch (error) {
    // Another program's folder may have a file of this name, and must be left alone.
    const results = existsSync(join(folder, 'stages')) ? readdirSync(join(folder, 'stages')) : [];
    const isOurs = results.length > 0 && results.every((name) => /^[a-z]+-[a-z\d]{10}$/.test(name));
    if (error instanceof WebtrawlError && error.code === 'damaged' && isOurs) return [];
    throw error;
  }
}

/** What a killed writer leaves of a file that it was replacing. */
const LEFT_OVER = /^(?:manifest\.pb|activity\.json)\.\w+\.tmp$/;

export class RunWriter {
  readonly name: string;
  readonly folder: string;
  private stages: StageRecord[];
  private readonly unlock: () => void;
  private readonly madeFolder: boolean;

  /** With `create`, a new or empty folder becomes a run. With `force` too, so does one with a damaged manifest. */
  constructor(folder: string, { create = false, force = false } = {}) {
    this.name = folder;
    this.folder = resolve(folder);
    this.madeFolder = create && !existsSync(folder);
    if (create && !holdsRun(folder)) {
      mkdirSync(folder, { recursive: true });
      writeManifest(folder, []);
    }
    // Read once to refuse what is no run before a lock is put in it, and again to see the last writer's work.
    const read = create && force ? stagesToRebuild : readManifest;
    read(folder);
    this.unlock = lockRun(folder);
    this.stages = read(folder);
    // Tasks read the manifest, so a damaged one is replaced before they start.
    if (force && this.stages.length === 0) writeManifest(folder, []);
    this.sweep();
    for (const name of readdirSync(folder)) if (LEFT_OVER.test(name)) rmSync(join(folder, name), { force: true });
  }

  /** The run as it is now. Each call gives a new reader, so that one stage's arrays are not held through the next. */
  read(): StoredRun {
    return new StoredRun(this.name, this.stages);
  }

  /** Where a stage keeps its unfinished work, which outlives a kill. */
  workFolder(stage: string): string {
    return join(this.folder, 'work', stage);
  }

  /** An empty folder for a stage to write its result to. */
  newResultFolder(stage: string): string {
    const folder = join(this.workFolder(stage), 'result');
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** Makes a result current, and drops every result that was made from another. `record.key` is its recipe. */
  async commit(record: Omit<StageRecord, 'folder' | 'files'>, result: string): Promise<void> {
    const files = readdirSync(result).sort();
    await this.install({ ...record, key: resultKey(record.key, result, files), files }, result);
  }

  private async install(record: Omit<StageRecord, 'folder'>, result: string): Promise<void> {
    // The old result is deleted after the new one is named, so the new one must first be safe from a power cut.
    await flushToDisk(record.files.map((file) => join(result, file)));
    const folder = `${record.name}-${randomToken()}`;
    mkdirSync(join(this.folder, 'stages'), { recursive: true });
    renameSync(result, join(this.folder, 'stages', folder));
    this.replace([...this.stages.filter(({ name }) => name !== record.name), { ...record, folder }]);
    removeTree(this.workFolder(record.name));
  }

  /** Makes another run's result current here too, sharing its files. */
  async borrow(from: StoredRun, stage: string): Promise<void> {
    const record = from.stage(stage);
    if (this.stages.some(({ key, finished }) => key === record.key && finished === record.finished)) return;
    const result = this.newResultFolder(stage);
    for (const file of record.files) shareFile(join(from.stageFolder(stage), file), join(result, file));
    await this.install(record, result);
  }

  /** Releases the lock. A folder that this writer made, and in which nothing was achieved, is removed again. */
  close(): void {
    const work = join(this.folder, 'work');
    if (!holdsWork(work)) removeTree(this.madeFolder && this.stages.length === 0 ? this.folder : work);
    this.unlock();
  }

  private replace(stages: StageRecord[]): void {
    const isCurrent = (record: StageRecord): boolean =>
      Object.entries(record.needs).every(([name, key]) =>
        stages.some((other) => other.name === name && other.key === key && isCurrent(other)),
      );
    const current = stages.filter(isCurrent);
    writeManifest(this.folder, current);
    this.stages = current;
    this.sweep();
  }

  private sweep(): void {
    removeObsoleteWork(join(this.folder, 'work'), this.stages);
    const stages = join(this.folder, 'stages');
    for (const name of existsSync(stages) ? readdirSync(stages) : []) {
      if (!this.stages.some(({ folder }) => folder === name))
        rmSync(join(stages, name), { recursive: true, force: true });
    }
  }
}
