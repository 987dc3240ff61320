// A run, opened for reading. Opening reads the manifest alone; files and sections are read when they are asked for.
import { join, resolve } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { readManifest, type StageRecord } from './manifest.js';
import { SectionFile } from './section-file.js';

/** A section that one thread has read, for another thread to use without reading it again. */
export type HeldSection = [path: string, name: string, content: SharedArrayBuffer];

const MADE_BY: Record<string, string> = {
  load: 'load INPUT --out RUN',
  prune: 'trawl RUN',
  classify: 'classify RUN --labels FILE',
};

export class StoredRun {
  /** As the user wrote it, for messages. */
  readonly name: string;
  readonly folder: string;
  readonly stages: readonly StageRecord[];
  private readonly files = new Map<string, SectionFile>();
  private readonly views = new Map<unknown, unknown>();

  constructor(folder: string, stages: readonly StageRecord[] = readManifest(folder), resolved = resolve(folder)) {
    this.name = folder;
    this.folder = resolved;
    this.stages = stages;
  }

  find(stage: string): StageRecord | undefined {
    return this.stages.find(({ name }) => name === stage);
  }

  has(stage: string): boolean {
    return this.find(stage) !== undefined;
  }

  /** Fails with the next step if the stage has no current result. */
  stage(stage: string): StageRecord {
    const record = this.find(stage);
    if (record) return record;
    const missing = this.has('load') ? stage : 'load';
    throw new WebtrawlError(
      'run',
      `${this.name} has no current ${missing} result. First run: ${this.commandFor(missing)}`,
    );
  }

  /** The command line that makes a stage's result. */
  commandFor(stage: string): string {
    return `webtrawl ${(MADE_BY[stage] ?? `${stage} RUN`).replace('RUN', () => this.name)}`;
  }

  /** How many pages are loaded. */
  get pages(): number {
    return this.has('load') ? this.summary<{ pages: number }>('load').pages : 0;
  }

  settings<T>(stage: string): T {
    return JSON.parse(this.stage(stage).settingsJson);
  }

  summary<T>(stage: string): T {
    return JSON.parse(this.stage(stage).summaryJson);
  }

  stageFolder(stage: string): string {
    return join(this.folder, 'stages', this.stage(stage).folder);
  }

  /** A section file of a stage's result. */
  file(stage: string, name: string): SectionFile {
    return this.open(join(this.stageFolder(stage), name));
  }

  /** Any section file. Sections of it that are read whole are shared with the threads that run tasks. */
  open(path: string): SectionFile {
    let file = this.files.get(path);
    if (!file) {
      file = new SectionFile(path);
      this.files.set(path, file);
    }
    return file;
  }

  /** Lets go of some files and of the sections that they hold. Returns their paths. */
  closeFiles(isDone: (path: string) => boolean): string[] {
    const paths = [...this.files.keys()].filter(isDone);
    for (const path of paths) this.files.delete(path);
    return paths;
  }

  /** The one instance of a reader for this run, as in `run.view(Snapshot)`. */
  view<T>(Reader: new (run: StoredRun) => T): T {
    if (!this.views.has(Reader)) this.views.set(Reader, new Reader(this));
    return this.views.get(Reader) as T;
  }

  /** Lets go of a reader, and of the memory that it holds. */
  dropView(Reader: new (run: StoredRun) => unknown): void {
    this.views.delete(Reader);
  }

  heldSections(): HeldSection[] {
    const sections: HeldSection[] = [];
    for (const file of this.files.values())
      for (const { path, name, held } of file.sections.values()) if (held) sections.push([path, name, held]);
    return sections;
  }

  adopt(sections: readonly HeldSection[]): void {
    for (const [path, name, content] of sections) this.open(path).section(name).held ??= content;
  }
}
