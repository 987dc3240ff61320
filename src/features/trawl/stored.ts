// The trawl stage's result. Get it by `run.view(Cores)`.
//   cores.bin       index: a CoreIndex record (proto/cores.proto), which lists the other files in order
//   cores-*.bin     offsets, pages: some of the cores, as a CoreList
// Many files let tasks write their own cores at the same time, each with little memory.
import { join } from 'node:path';
import { lowerBound } from '../../core/arrays.js';
import { recordType } from '../../store/records.js';
import type { StoredRun } from '../../store/run.js';
import { writeSections } from '../../store/section-writer.js';
import { type CoreList, CoreListBuilder } from './core-list.js';

export interface CoreFile {
  readonly name: string;
  readonly cores: number;
}

const INDEX = 'cores.bin';
const coreIndex = recordType<{ files: CoreFile[] }>('cores', 'CoreIndex');

/** A file is closed once it has this many numbers. */
const FILE_LENGTH = 1 << 22;

/** Writes cores to as many files as they need. Add a core to `cores`, then call `added`. */
export class CoreWriter {
  readonly cores = new CoreListBuilder();
  private readonly folder: string;
  private readonly label: string;
  private readonly files: CoreFile[] = [];

  constructor(folder: string, label: string) {
    this.folder = folder;
    this.label = label;
  }

  added(): void {
    if (this.cores.length >= FILE_LENGTH) this.flush();
  }

  /** As `CoreListBuilder.append`. */
  append(offsets: Uint32Array, pages: Uint32Array): void {
    this.cores.append(offsets, pages);
    this.added();
  }

  finish(): CoreFile[] {
    if (this.cores.count > 0) this.flush();
    return this.files;
  }

  private flush(): void {
    const name = `cores-${this.label}-${this.files.length}.bin`;
    writeSections(join(this.folder, name), { ...this.cores.view() });
    this.files.push({ name, cores: this.cores.count });
    this.cores.clear();
  }
}

export const writeCoreIndex = (folder: string, files: CoreFile[]): void =>
  writeSections(join(folder, INDEX), { index: coreIndex.encode({ files }) });

export class Cores {
  readonly count: number;
  private readonly run: StoredRun;
  private readonly files: CoreFile[];
  /** The number of each file's first core, and then `count`. */
  private readonly starts = [0];

  constructor(run: StoredRun) {
    this.run = run;
    this.files = coreIndex.decode(new Uint8Array(run.file('trawl', INDEX).section('index').copy())).files;
    for (const [k, { cores }] of this.files.entries()) this.starts.push(this.starts[k] + cores);
    this.count = this.starts[this.files.length];
  }

  /** The cores `[from, to)`, numbered from 0. A range past the end is cut short. */
  slice(from: number, to: number): CoreList {
    const end = Math.min(to, this.count);
    const cores = new CoreListBuilder();
    for (let core = from, k = lowerBound(this.starts, from + 1) - 1; core < end; core = this.starts[++k]) {
      const file = this.run.file('trawl', this.files[k].name);
      const last = Math.min(end, this.starts[k + 1]) - this.starts[k];
      const stored = file.section('offsets').uint32Range(2 * (core - this.starts[k]), 2 * last + 1);
      cores.append(stored, file.section('pages').uint32Range(stored[0], stored[stored.length - 1]));
    }
    return cores.view();
  }

  /** Every core in order, a few thousand at a time, each list with the number of its first core. */
  *batches(): Generator<[cores: CoreList, first: number]> {
    const step = 1 << 13;
    for (let first = 0; first < this.count; first += step) yield [this.slice(first, first + step), first];
  }
}
