// What stored rows offer beyond `Rows`, in either format.
import type { Adjacency } from '../../core/csr.js';
import type { Rows } from '../../core/rows.js';
import type { SectionFile } from '../section-file.js';
import type { RowCodec, RowsAt } from './codec.js';
import { type Bands, bandsFor } from './layout.js';

/** Opens section files, and shares what they hold between threads. A `StoredRun` is one. */
export interface FileOpener {
  open(path: string): SectionFile;
}

/** Where rows are stored, as JSON for a task's input: the stem of compressed rows, or plain sections of a file. */
export type RowsLocation = string | { readonly path: string; readonly name: string };

export interface StoredRows extends Rows {
  readonly location: RowsLocation;
  readonly hasMarks: boolean;
  /** The links in all rows before `r`, which may be `count`. */
  start(r: number): number;
  /**
   * Call it before starting tasks that read single rows or degrees, or that make many passes. Threads then share one
   * table of degrees and blocks and, if the rows fit the memory budget, one decoded copy. Returns whether they fit.
   */
  share(): boolean;
  /** Puts the rows of partition `k` in the codec's memory, some at a time and in order, and frees them again. */
  eachBatch?(k: number, codec: RowCodec, visit: (batch: RowsAt) => void): void;
  /** All rows on shared memory, whatever the budget. */
  whole(): Adjacency;
  /** Beside the targets of `partition(k)`: 1 for a marked link. Absent if the partition has no marks. */
  marks(k: number): Uint8Array | undefined;
  /** The same for one row. */
  markedRow(r: number): Uint8Array | undefined;
  /** How the links are spread over so many columns. */
  bands(columns: number): Bands;
}

/** Adds up the `bands` sections of partitions, whose own bands are no wider than those of all `columns`. */
export function sumBands(columns: number, partitions: number, bandsOf: (k: number) => Uint32Array): Bands {
  const { shift, counts } = bandsFor(columns);
  for (let k = 0; k < partitions; k++) {
    const own = bandsOf(k);
    for (let band = 0; band + 1 < own.length; band++) counts[band >>> (shift - own[0])] += own[band + 1];
  }
  return { shift, counts };
}
