// The vectors of a Lanczos iteration. A step needs only the last three, so older ones go to a file if memory is short.
import { newFile, RangeView, type Spillable, type SpillSpace, UNLIMITED, writeRange } from './spill.js';
import { addScaled } from './vectors.js';

export const VECTORS_PER_STEP = 3;
const CHUNK_LENGTH = 1 << 16;

/** It keeps its memory from one iteration to the next. Vector k lies in slot k mod the number of slots. */
export class KrylovBasis {
  private readonly length: number;
  private readonly allocate: (length: number) => Float64Array;
  private readonly space: SpillSpace;
  private readonly slots: Float64Array[] = [];
  private file: Spillable<Float64Array> | undefined;
  private count = 0;

  constructor(length: number, allocate = (size: number): Float64Array => new Float64Array(size), space = UNLIMITED) {
    this.length = length;
    this.allocate = allocate;
    this.space = space;
  }

  clear(): void {
    this.count = 0;
  }

  /** Room for the next vector. It stays valid through the next two calls. */
  add(): Float64Array {
    const { slots, length, space } = this;
    const k = this.count++;
    if (k === slots.length && !this.file && (k < VECTORS_PER_STEP || space.reserve(8 * length)))
      slots.push(this.allocate(length));
    const slot = slots[k % slots.length];
    if (k >= slots.length) {
      this.file ??= newFile(space, 8);
      writeRange(this.file, (k - slots.length) * length, slot);
    }
    return slot;
  }

  /** Adds `factor` times vector k to `sum`. */
  addTo(sum: Float64Array, factor: number, k: number): void {
    const { slots, length, file } = this;
    if (!file || k >= this.count - slots.length) {
      addScaled(sum, factor, slots[k % slots.length]);
      return;
    }
    const view = new RangeView();
    for (let from = 0; from < length; from += CHUNK_LENGTH) {
      const to = Math.min(length, from + CHUNK_LENGTH);
      addScaled(sum.subarray(from, to), factor, view.read(file, k * length + from, k * length + to));
    }
  }
}
