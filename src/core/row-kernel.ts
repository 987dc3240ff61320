import { copyInto } from './arrays.js';
import { Kernel } from './kernel.js';

/** Up to this many numbers are copied by a loop, which costs less than a call into Node. */
const SHORT_ROW = 256;

/** A kernel that asks its host for rows one at a time, so that each copy must be cheap. It must export `newList` too. */
export class RowKernel<Exports> extends Kernel<Exports & { newList(length: number): number }> {
  private known = this.words();

  /** As `words`, for a use that ends before the word `end`. */
  wordsUpTo(end: number): Uint32Array {
    if (end > this.known.length) this.known = this.words();
    return this.known;
  }

  /** As `push`. */
  pushList(row: Uint32Array): number {
    const { length } = row;
    const start = this.wasm.newList(length) >>> 2;
    const words = this.wordsUpTo(start + length);
    if (length > SHORT_ROW) copyInto(words, row, start);
    else for (let k = 0; k < length; k++) words[start + k] = row[k];
    return 4 * start;
  }

  /** For the kernel, which knows the address: returns the row's length. */
  pushRow(row: Uint32Array): number {
    this.pushList(row);
    return row.length;
  }
}
