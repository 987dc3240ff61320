/** Sums weights by key, for keys below a bound. Clearing costs only as much as the keys that were touched. */
export class SparseSums {
  readonly sums: Float64Array;
  readonly keys: Uint32Array;
  size = 0;

  constructor(bound: number) {
    this.sums = new Float64Array(bound);
    this.keys = new Uint32Array(bound);
  }

  /** `weight` must be above 0. */
  add(key: number, weight: number): void {
    if (this.sums[key] === 0) this.keys[this.size++] = key;
    this.sums[key] += weight;
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) this.sums[this.keys[k]] = 0;
    this.size = 0;
  }
}
