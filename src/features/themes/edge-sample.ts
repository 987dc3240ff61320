// A bounded sample of weighted edges, by threshold sampling (Duffield, Lund and Thorup 2005): an edge of weight w is
// kept with probability min(1, w / threshold) and then weighs max(w, threshold), so sums of weights are unbiased and
// heavy edges exact. The threshold is 0 until the sample is full.
import { uniformOf } from './sweep.js';
import type { Edges } from './weighted-graph.js';

const THRESHOLD_STEP = 1.5;

export class EdgeSample {
  private readonly ends: Uint32Array;
  private readonly weights: Float32Array;
  /** Weight divided by a uniform random number. */
  private readonly priorities: Float32Array;
  private size = 0;
  private offered = 0;
  private threshold = 0;

  constructor(capacity: number) {
    this.ends = new Uint32Array(2 * capacity);
    this.weights = new Float32Array(capacity);
    this.priorities = new Float32Array(capacity);
  }

  add(a: number, b: number, weight: number): void {
    const priority = weight / uniformOf(this.offered++, b);
    while (this.size === this.weights.length && priority > this.threshold) this.raiseThreshold();
    if (priority <= this.threshold) return;
    this.ends[2 * this.size] = a;
    this.ends[2 * this.size + 1] = b;
    this.weights[this.size] = weight;
    this.priorities[this.size++] = priority;
  }

  edges(): Edges {
    const weights = this.weights.slice(0, this.size);
    for (let k = 0; k < weights.length; k++) weights[k] = Math.max(weights[k], this.threshold);
    return { ends: this.ends.slice(0, 2 * this.size), weights };
  }

  private raiseThreshold(): void {
    const { ends, weights, priorities } = this;
    this.threshold = Math.max(1, THRESHOLD_STEP * this.threshold);
    let kept = 0;
    for (let k = 0; k < this.size; k++) {
      if (priorities[k] <= this.threshold) continue;
      ends[2 * kept] = ends[2 * k];
      ends[2 * kept + 1] = ends[2 * k + 1];
      weights[kept] = weights[k];
      priorities[kept++] = priorities[k];
    }
    this.size = kept;
  }
}
