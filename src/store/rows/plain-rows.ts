// Rows stored as plain CSR arrays in two sections of a file: small lists, and the links of a run of format 1.
import type { Adjacency } from '../../core/csr.js';
import type { Partition } from '../../core/rows.js';
import type { Section, SectionFile } from '../section-file.js';
import { partitionCodec } from './codec.js';
import type { Bands } from './layout.js';
import { type RowsLocation, type StoredRows, sumBands } from './stored-rows.js';
import { countBands, cutsOfRows } from './write.js';

export class PlainRows implements StoredRows {
  readonly location: RowsLocation;
  readonly count: number;
  readonly links: number;
  readonly hasMarks: boolean;
  private readonly offsets: Section;
  private readonly targets: Section;
  private readonly marked: Section | undefined;
  private knownCuts: number[] | undefined;

  /** `marked` has a byte beside each target. */
  constructor(file: SectionFile, name: string, marked?: Section) {
    this.location = { path: file.path, name };
    this.offsets = file.section(`${name}.offsets`).cacheWhole();
    this.targets = file.section(`${name}.targets`).cacheWhole();
    this.marked = marked;
    this.hasMarks = marked !== undefined;
    this.count = this.offsets.length / 4 - 1;
    this.links = this.targets.length / 4;
  }

  get cuts(): readonly number[] {
    this.knownCuts ??= cutsOfRows(this.count, (r) => this.start(r));
    return this.knownCuts;
  }

  start(r: number): number {
    return this.offsets.uint32At(r);
  }

  degree(r: number): number {
    return this.start(r + 1) - this.start(r);
  }

  row(r: number): Uint32Array {
    return this.targets.uint32Range(this.start(r), this.start(r + 1));
  }

  partition(k: number): Partition {
    const [first, end] = [this.cuts[k], this.cuts[k + 1]];
    const start = this.start(first);
    return {
      first,
      offsets: this.offsets.uint32Range(first, end + 1).map((offset) => offset - start),
      targets: this.targets.uint32Range(start, this.start(end)),
    };
  }

  share(): boolean {
    return this.offsets.share() && this.targets.share();
  }

  whole(): Adjacency {
    return { offsets: this.offsets.uint32(), targets: this.targets.uint32() };
  }

  marks(k: number): Uint8Array | undefined {
    return this.marked?.bytes(this.start(this.cuts[k]), this.start(this.cuts[k + 1]));
  }

  markedRow(r: number): Uint8Array | undefined {
    return this.marked?.bytes(this.start(r), this.start(r + 1));
  }

  bands(columns: number): Bands {
    return sumBands(columns, this.cuts.length - 1, (k) => {
      const { first, offsets, targets } = this.partition(k);
      const codec = partitionCodec();
      return countBands(codec, codec.pushRows(first, offsets, targets));
    });
  }
}
