import { copyInto } from './arrays.js';
import { Kernel } from './kernel.js';

/** Up to this many numbers are copied by a loop, which costs less than a call into Node. */
const SHORT_ROW = 256;

/** Unrolled, since V8 then checks less. */
function copyShort(row: Uint32Array, words: Uint32Array, start: number): void {
  const length = row.length | 0;
  let k = 0;
  let to = start | 0;
  for (; k + 4 <= length; k += 4, to += 4) {
    words[to] = row[k];
    words[to + 1] = row[k + 1];
    words[to + 2] = row[k + 2];
    words[to + 3] = row[k + 3];
  }
  for (; k < length; k++) words[to++] = row[k];
}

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
    else copyShort(row, words, start);
    return 4 * start;
  }

  /** For the kernel, which knows the address: returns the row's length. */
  pushRow(row: Uint32Array): number {
    this.pushList(row);
    return row.length;
  }
}
