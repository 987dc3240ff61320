// The prune stage's result, pruned.bin. Get it by `run.view(Pruned)`.
//   links.offsets, links.targets   the links that are left, from fan to center
//   endorsements.*                 likewise, the links along which communities grow; absent after --raw
//   mirror.*, farm.*               rejected groups, as adjacency arrays: row 2g has group g's pages, led by the one
//                                  that kept its links, and row 2g + 1 what they link to
import { join } from 'node:path';
import { type Adjacency, row, rowCount } from '../../core/csr.js';
import { readAdjacency, StoredRows, writeAdjacency, writeRows } from '../../store/adjacency.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import type { PrunedLinks } from './prune.js';
import type { RejectedGroup, RuleCount } from './rules.js';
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
const KINDS = ['farm', 'mirror'] as const;

export function writePruned(folder: string, { links, endorsements, rejected }: PrunedLinks): void {
  writeSections(join(folder, FILE), (writer) => {
    writeAdjacency(writer, 'links', links);
    if (endorsements) writeAdjacency(writer, 'endorsements', endorsements);
    for (const kind of KINDS) {
      writeRows(
        writer,
        kind,
        rejected.flatMap((group) => (group.kind === kind ? [group.pages, group.targets] : [])),
      );
    }
  });
}

export class Pruned {
  readonly rules: RuleCount[];
  private readonly run: StoredRun;
  private readonly file: SectionFile;

  constructor(run: StoredRun) {
    this.rules = run.summary<PruneSummary>('prune').rules;
    this.run = run;
    this.file = run.file('prune', FILE);
  }

  /** Each page's site; undefined where pages are independent: after --raw or --keep-internal, or on one site. */
  get siteOf(): Uint32Array | undefined {
    const { raw, keepInternal } = this.run.settings<PruneSettings>('prune');
    const { oneSite } = this.run.summary<PruneSummary>('prune');
    return raw || keepInternal || oneSite ? undefined : this.run.view(Snapshot).siteOf;
  }

  get links(): Adjacency {
    return readAdjacency(this.file, 'links');
  }

  get endorsements(): Adjacency | undefined {
    return this.file.has('endorsements.offsets') ? readAdjacency(this.file, 'endorsements') : undefined;
  }

  /** The same a row at a time, or after --raw the snapshot's links. */
  get endorsementRows(): StoredRows {
    return this.file.has('endorsements.offsets')
      ? new StoredRows(this.file, 'endorsements')
      : this.run.view(Snapshot).outRows;
  }

  *rejected(): Generator<RejectedGroup> {
    for (const kind of KINDS) {
      const rows = readAdjacency(this.file, kind);
      for (let r = 0; r < rowCount(rows); r += 2) yield { kind, pages: row(rows, r), targets: row(rows, r + 1) };
    }
  }
}
