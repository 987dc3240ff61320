import type { RowScanner } from './row-scanner.js';

/** Tells whether a column's cell is the same as in the last row. Tables are mostly sorted, so it mostly is. */
export class RepeatedCell {
  private readonly column: number;
  private start = 0;
  private length = -1;

  constructor(column: number) {
    this.column = column;
  }

  forget(): void {
    this.length = -1;
  }

  /** Compares from the end, where the URLs of one site differ. */
  isSame({ starts, ends, view }: RowScanner): boolean {
    const before = this.start;
    const start = starts[this.column];
    let left = ends[this.column] - start;
    const isAsLong = left === this.length;
    this.start = start;
    this.length = left;
    if (!isAsLong) return false;
    while (left >= 4 && view.getInt32(start + left - 4, true) === view.getInt32(before + left - 4, true)) left -= 4;
    while (left > 0 && view.getUint8(start + left - 1) === view.getUint8(before + left - 1)) left--;
    return left === 0;
  }
}
