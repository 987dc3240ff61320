import { NONE } from '../../core/arrays.js';
import { prefetch } from '../../core/gather.js';
import type { Partition } from '../../core/rows.js';

/** Of a longer row, this many evenly spaced links vote. It bounds the table for a page with millions of in-links. */
export const MOST_VOTERS = 512;

export const strideFor = (degree: number): number => (degree > MOST_VOTERS ? Math.ceil(degree / MOST_VOTERS) : 1);

/** Sums weights by label in a hash table that is sized for each use, so that it stays in the processor's cache. */
export class Votes {
  /** The labels in order of their first vote, and their sums. */
  labels = new Uint32Array();
  sums = new Float64Array();
  size = 0;
  private slots = new Uint32Array();
  private shift = 0;

  /** Starts again, with room for `most` distinct labels. */
  reset(most: number): void {
    this.shift = Math.clz32(2 * most + 1);
    const length = 1 << (32 - this.shift);
    if (this.slots.length < length) {
      this.slots = new Uint32Array(length);
      this.labels = new Uint32Array(length / 2);
      this.sums = new Float64Array(length / 2);
    }
    const { slots } = this;
    for (let slot = 0; slot < length; slot++) slots[slot] = 0;
    this.size = 0;
  }

  add(label: number, weight: number): void {
    const { slots, labels, shift } = this;
    for (let slot = Math.imul(label, 0x9e3779b1) >>> shift; ; slot = (slot + 1) & (-1 >>> shift)) {
      const entry = slots[slot];
      if (entry === 0) {
        labels[this.size] = label;
        this.sums[this.size] = weight;
        slots[slot] = ++this.size;
        return;
      }
      if (labels[entry - 1] === label) {
        this.sums[entry - 1] += weight;
        return;
      }
    }
  }

  /** Adds the labels of a page's neighbours, other than NONE. It takes room for `MOST_VOTERS` at most. */
  addRow({ first, offsets, targets }: Partition, page: number, labels: Uint32Array): void {
    const end = offsets[page - first + 1];
    const start = offsets[page - first];
    const stride = strideFor(end - start);
    if (stride === 1) prefetch(labels, targets, start, end);
    for (let e = start; e < end; e += stride) {
      const label = labels[targets[e]];
      if (label !== NONE) this.add(label, stride);
    }
  }

  /** The place of the largest sum; among equals, that of the least label. There must be a vote. */
  winner(): number {
    const { labels, sums } = this;
    let best = 0;
    for (let k = 1; k < this.size; k++)
      if (sums[k] > sums[best] || (sums[k] === sums[best] && labels[k] < labels[best])) best = k;
    return best;
  }
}

export const degreeIn = ({ first, offsets }: Partition, page: number): number =>
  offsets[page - first + 1] - offsets[page - first];
