// The prune stage's result. Get it by `run.view(Pruned)`.
//   endorsements, endorsers   rows: the links along which communities grow, and their transpose; absent after --raw
//   pruned.bin
//     fanClass, centerLimit   the `LinkFilter`; absent if it keeps every link
//     mirror.*, farm.*        rejected groups, each a `GroupList` led by the page that kept its links. A mirror
//                             group's targets are that page's endorsements, and are not stored again
// In format 1, pruned.bin has no filter. It has the kept `links.*` and the `endorsements.*` as plain arrays, and no transpose.
import { join } from 'node:path';
import { type Adjacency, transpose } from '../../core/csr.js';
import { type Rows, rowsInMemory } from '../../core/rows.js';
import { readAdjacency, writeAdjacency } from '../../store/adjacency.js';
import { finishRows, PlainRows, type StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import { type GroupList, groupCount } from './groups.js';
import type { LinkFilter } from './link-filter.js';
import type { Pruning } from './prune.js';
import type { RejectedKind, RuleCount } from './rules.js';
import { OpenRows } from './scratch.js';
import type { PruneSettings } from './settings.js';

export interface PruneSummary {
  /** Links before and after the rules. */
  readonly loaded: number;
  readonly kept: number;
  readonly rules: RuleCount[];
  /** Rejected groups. */
  readonly farms: number;
  readonly mirrors: number;
  /** If the snapshot is in effect one site: its name, or the names of the two that make it up. */
  readonly oneSite?: string[];
}

const FILE = 'pruned.bin';

export function writePruned(folder: string, pruning: Pruning, raw: boolean): PruneSummary {
  const { endorsementRows, endorserRows, filter, kept, rules, farms, mirrors, oneSite } = pruning;
  for (const [name, rows] of raw ? [] : Object.entries({ endorsements: endorsementRows, endorsers: endorserRows }))
    finishRows(rows.location as string, rows.cuts.length - 1, join(folder, name));
  writeSections(join(folder, FILE), (writer) => {
    for (const [name, bytes] of Object.entries(filter ?? {})) writer.add(name, bytes);
    writeAdjacency(writer, 'farm', farms);
    writeAdjacency(writer, 'mirror', mirrors);
  });
  return {
    loaded: rules.reduce((sum, rule) => sum + rule.links, kept),
    kept,
    rules,
    farms: groupCount(farms),
    mirrors: groupCount(mirrors),
    ...(oneSite && { oneSite }),
  };
}

export class Pruned {
  readonly rules: RuleCount[];
  readonly kept: number;
  readonly oneSite: string[] | undefined;
  /** The links along which communities grow, from hub to authority. After --raw, the snapshot's links. */
  readonly endorsementRows: StoredRows;
  private readonly run: StoredRun;
  private readonly file: SectionFile;
  private readonly settings: PruneSettings;
  private transposed: StoredRows | undefined = undefined;

  constructor(run: StoredRun) {
    const summary = run.summary<PruneSummary>('prune');
    this.rules = summary.rules;
    this.kept = summary.kept;
    this.oneSite = summary.oneSite;
    this.run = run;
    this.file = run.file('prune', FILE);
    this.settings = run.settings<PruneSettings>('prune');
    if (this.settings.raw) this.endorsementRows = run.view(Snapshot).outRows;
    else
      this.endorsementRows = this.isFormat1 ? new PlainRows(this.file, 'endorsements') : this.rowsNamed('endorsements');
  }

  /** The transpose of `endorsementRows`. */
  get endorserRows(): StoredRows {
    if (this.settings.raw) return this.run.view(Snapshot).inRows;
    this.transposed ??= this.isFormat1 ? this.transposeInMemory() : this.rowsNamed('endorsers');
    return this.transposed;
  }

  /** Each page's site; undefined where pages are independent: after --raw or --keep-internal, on one site, or if each is a site. */
  get siteOf(): Uint32Array | undefined {
    const { raw, keepInternal } = this.settings;
    const snapshot = this.run.view(Snapshot);
    return raw || keepInternal || this.oneSite || snapshot.hasOwnSites ? undefined : snapshot.siteOf;
  }

  get filter(): LinkFilter | undefined {
    const { file } = this;
    if (!file.has('fanClass')) return undefined;
    return { fanClass: file.section('fanClass').uint8(), centerLimit: file.section('centerLimit').uint8() };
  }

  /** The rows that the trawl saw, once `filter` is applied to them. */
  get fanRows(): StoredRows {
    return this.isFormat1 ? new PlainRows(this.file, 'links') : this.endorsementRows;
  }

  rejected(kind: RejectedKind): GroupList {
    return readAdjacency(this.file, kind);
  }

  private get isFormat1(): boolean {
    return this.file.has('links.offsets');
  }

  private rowsNamed(name: string): StoredRows {
    return this.run.view(OpenRows).at(join(this.run.stageFolder('prune'), name));
  }

  /** A run of format 1 was made in memory, so its transpose fits there. Threads share it, but it has no location. */
  private transposeInMemory(): StoredRows {
    let reversed: Adjacency | undefined;
    const part = (name: keyof Adjacency) =>
      new Uint32Array(
        this.file.derive(`endorsers.${name}`, () => {
          reversed ??= transpose(this.endorsementRows.whole());
          return reversed[name].buffer as SharedArrayBuffer;
        }),
      );
    const whole = { offsets: part('offsets'), targets: part('targets') };
    const unstored = (): never => {
      throw new RangeError(`${this.file.path} does not store the transpose of its endorsements`);
    };
    const rows: Rows = rowsInMemory(whole);
    return {
      ...rows,
      get location() {
        return unstored();
      },
      hasMarks: false,
      start: (r) => whole.offsets[r],
      share: () => true,
      whole: () => whole,
      marks: () => undefined,
      markedRow: () => undefined,
      bands: unstored,
    };
  }
}
