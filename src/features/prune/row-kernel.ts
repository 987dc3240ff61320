import { copyInto } from '../../core/arrays.js';
import { Kernel } from '../../core/kernel.js';

const TOO_LARGE = 'a few pages have more links than can be pruned at once. Use --raw, or load a part of the graph';
/** Up to this many numbers are copied by a loop, which costs less than a call into Node. */
const SHORT_ROW = 256;

/** A kernel that asks its host for rows one at a time, and so needs each copy to be cheap. */
export class RowKernel<Exports> extends Kernel<Exports & { newList(length: number): number }> {
  private known = this.words();

  constructor(name: string, imports: WebAssembly.Imports) {
    super(name, TOO_LARGE, imports);
  }

  /** As `words`, for a use that ends before the word `end`. */
  wordsUpTo(end: number): Uint32Array {
    if (end > this.known.length) this.known = this.words();
    return this.known;
  }

  /** Returns the row's length. */
  pushRow(row: Uint32Array): number {
    const { length } = row;
    const start = this.wasm.newList(length) >>> 2;
    const words = this.wordsUpTo(start + length);
    if (length > SHORT_ROW) copyInto(words, row, start);
    else for (let k = 0; k < length; k++) words[start + k] = row[k];
    return length;
  }
}
