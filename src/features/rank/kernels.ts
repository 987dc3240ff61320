// The loops that rank a whole graph. Each works on one block of rows, reads what no other block writes, and leaves
// its sums in the block's own place. Blocks depend on the graph alone, so no result depends on who runs them.
import type { Adjacency } from '../../core/csr.js';
import { joinCoCited } from './components.js';
import { weighSites } from './site-weights.js';

export interface WeightedRows extends Adjacency {
  /** Beside `targets`; 0 for a link that does not count. Absent if all are 1. */
  readonly weights?: Float32Array;
}

interface Multiply {
  readonly rows: WeightedRows;
  readonly vector: Float64Array;
  readonly result: Float64Array;
}

function multiply({ rows: { offsets, targets, weights }, vector, result }: Multiply, from: number, to: number): void {
  for (let r = from, k = offsets[from]; r < to; r++) {
    const end = offsets[r + 1];
    let total = 0;
    if (weights) for (; k < end; k++) total += weights[k] * vector[targets[k]];
    else for (; k < end; k++) total += vector[targets[k]];
    result[r] = total;
  }
}

/**
 * Copies rows for `sweep`, adding the number of rows to each entry that its block will have worked out already.
 * Deciding that in every sweep would double the sweep's time.
 */
function markFresh({ rows, marked }: { rows: Adjacency; marked: Uint32Array }, from: number, to: number): void {
  const { offsets, targets } = rows;
  const pages = offsets.length - 1;
  for (let r = from, k = offsets[from]; r < to; r++) {
    for (const end = offsets[r + 1]; k < end; k++) {
      const source = targets[k];
      marked[k] = source >= from && source < r ? pages + source : source;
    }
  }
}

interface Sweep {
  /** For each page, the places in `shares` from which the walk comes to it. */
  readonly rows: WeightedRows;
  /** What each page passes along a link of weight 1, as of the last round; then room for the same of this round. */
  readonly shares: Float64Array;
  /** 1 for a page that the walk jumps to. */
  readonly jumps: Uint8Array;
  /** A page's share over its score. With these and `markFresh`, a block uses its new scores at once (Gauss-Seidel). */
  readonly factors?: Float64Array;
  readonly result: Float64Array;
}

function sweep({ rows, shares, jumps, factors, result }: Sweep, from: number, to: number): void {
  const { offsets, targets, weights } = rows;
  const pages = result.length;
  for (let r = from, k = offsets[from]; r < to; r++) {
    const end = offsets[r + 1];
    let total = 0;
    if (weights) for (; k < end; k++) total += weights[k] * shares[targets[k]];
    else for (; k < end; k++) total += shares[targets[k]];
    total += jumps[r];
    result[r] = total;
    if (factors) shares[pages + r] = factors[r] * total;
  }
}

function times(input: { a: Float64Array; b: Float64Array; result: Float64Array }, from: number, to: number): void {
  const { a, b, result } = input;
  for (let k = from; k < to; k++) result[k] = a[k] * b[k];
}

/** How many vectors `mix` and `compare` take. One loop over all is three times as fast as a loop for each. */
export const BLENDED = 5;

function mix(
  input: { vectors: Float64Array[]; amounts: Float64Array; result: Float64Array },
  from: number,
  to: number,
) {
  const [a, b, c, d, e] = input.vectors;
  const { amounts, result } = input;
  const ofA = amounts[0];
  const ofB = amounts[1];
  const ofC = amounts[2];
  const ofD = amounts[3];
  const ofE = amounts[4];
  for (let k = from; k < to; k++) result[k] = ofA * a[k] + ofB * b[k] + ofC * c[k] + ofD * d[k] + ofE * e[k];
}

interface Compare {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Gets `after - before`. It is one of `changes`. */
  readonly change: Float64Array;
  readonly changes: Float64Array[];
  /** For each block: the sum of |change|, the sum of |after|, then the product of `change` with each of `changes`. */
  readonly sums: Float64Array;
}

function compare({ before, after, change, changes, sums }: Compare, from: number, to: number, block: number): void {
  const [a, b, c, d, e] = changes;
  let moved = 0;
  let size = 0;
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  let withE = 0;
  for (let k = from; k < to; k++) {
    const difference = after[k] - before[k];
    change[k] = difference;
    moved += Math.abs(difference);
    size += Math.abs(after[k]);
    withA += difference * a[k];
    withB += difference * b[k];
    withC += difference * c[k];
    withD += difference * d[k];
    withE += difference * e[k];
  }
  sums.set([moved, size, withA, withB, withC, withD, withE], block * (2 + BLENDED));
}

const join = ({ rows, parents }: { rows: WeightedRows; parents: Uint32Array }, from: number, to: number) =>
  joinCoCited(rows, parents, from, to, rows.weights);

const KERNELS = { multiply, markFresh, sweep, times, mix, compare, join, weighSites };

export type KernelName = keyof typeof KERNELS;
export type KernelInput<K extends KernelName> = Parameters<(typeof KERNELS)[K]>[0];

/** One kernel over all its blocks. Block b is rows `cuts[b]` to `cuts[b + 1]`. All arrays are on shared memory. */
export interface Pass<K extends KernelName = KernelName> {
  readonly kernel: K;
  readonly input: KernelInput<K>;
  readonly cuts: readonly number[];
}

export type RunPass = <K extends KernelName>(pass: Pass<K>) => Promise<void>;

/** Works on blocks until none is left. Several threads may do so at once, with one `taken`. */
export function takeBlocks({ kernel, input, cuts }: Pass, taken: Int32Array): void {
  const run = KERNELS[kernel] as (given: unknown, from: number, to: number, block: number) => void;
  for (let block = Atomics.add(taken, 0, 1); block < cuts.length - 1; block = Atomics.add(taken, 0, 1))
    run(input, cuts[block], cuts[block + 1], block);
}

/** Larger blocks let a sweep use more of its own results; more of them keep more cores busy. */
const BLOCK_WORK = 1 << 18;
const MAX_BLOCKS = 1024;

/** Blocks with about the same number of rows and entries. */
export function cutRows({ offsets }: Adjacency): number[] {
  const rows = offsets.length - 1;
  const work = Math.max(BLOCK_WORK, (rows + offsets[rows]) / MAX_BLOCKS);
  const cuts = [0];
  for (let r = 1, limit = work; r < rows; r++) {
    if (r + offsets[r] < limit) continue;
    cuts.push(r);
    limit = r + offsets[r] + work;
  }
  return [...cuts, rows];
}
