// Sparse matrices by rows.
import { Uint32List } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';

/** Row `r` is `columns` and `values` from `offsets[r]` up to `offsets[r + 1]`, in any order. */
export interface SparseRows {
  readonly offsets: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float32Array;
}

export class SparseBuilder implements SparseRows {
  columns = new Uint32Array(1024);
  values = new Float32Array(1024);
  /** Entries so far. */
  size = 0;
  private readonly ends = new Uint32List();

  constructor() {
    this.ends.push(0);
  }

  get offsets(): Uint32Array {
    return this.ends.array;
  }

  push(column: number, value: number): void {
    if (this.size === this.columns.length) this.grow();
    this.columns[this.size] = column;
    this.values[this.size++] = value;
  }

  endRow(): void {
    this.ends.push(this.size);
  }

  /** Adds a row of another matrix, less its columns from `limit` on. */
  copyRow({ offsets, columns, values }: SparseRows, r: number, limit = Number.POSITIVE_INFINITY): void {
    for (let k = offsets[r]; k < offsets[r + 1]; k++) if (columns[k] < limit) this.push(columns[k], values[k]);
    this.endRow();
  }

  clear(): void {
    this.size = 0;
    this.ends.length = 1;
  }

  finish(): SparseRows {
    const { ends, columns, values, size } = this;
    return { offsets: ends.view().slice(), columns: columns.slice(0, size), values: values.slice(0, size) };
  }

  private grow(): void {
    const { columns, values } = this;
    this.columns = new Uint32Array(2 * columns.length);
    this.values = new Float32Array(2 * values.length);
    this.columns.set(columns);
    this.values.set(values);
  }
}

export const sparseRowCount = (rows: SparseRows): number => rows.offsets.length - 1;

export function stackRows(parts: readonly SparseRows[]): SparseRows {
  const all = new SparseBuilder();
  for (const part of parts) for (let r = 0; r < sparseRowCount(part); r++) all.copyRow(part, r);
  return all.finish();
}

/** Adjacency arrays from a few lists. */
export function listsToRows(lists: readonly ArrayLike<number>[]): Adjacency {
  const offsets = new Uint32Array(lists.length + 1);
  for (const [r, list] of lists.entries()) offsets[r + 1] = offsets[r] + list.length;
  const targets = new Uint32Array(offsets[lists.length]);
  for (const [r, list] of lists.entries()) targets.set(list, offsets[r]);
  return { offsets, targets };
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
