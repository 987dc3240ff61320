// The loops that rank a whole graph. Each works on one block, reads nothing that another block writes, and leaves its
// sums in the block's own place. Blocks depend on the graph alone, so no result depends on threads or memory.
import { claimEach } from '../../core/claim.js';
import { linksOf, type PassBlock, type WeightedRows } from './block.js';
import { joinCoCited } from './components.js';
import { weighSites } from './site-weights.js';
import { RangeView, type Spillable, writeRange } from './spill.js';

/** How many earlier rounds `mix` and `compare` take. One loop over all is three times as fast as a loop for each. */
export const HISTORY = 5;

type Vector = Spillable<Float64Array>;

const views = Array.from({ length: HISTORY }, () => new RangeView());
const rangesOf = (vectors: Vector[], { from, to }: PassBlock) =>
  vectors.map((vector, k) => views[k].read(vector, from, to));

/** result = rows × vector */
function multiply(input: { rows: WeightedRows; vector: Float64Array; result: Float64Array }, block: PassBlock): void {
  const { vector, result } = input;
  const { first, offsets, targets, weights } = linksOf(input.rows, block);
  for (let r = 0, k = 0; r < offsets.length - 1; r++) {
    const end = offsets[r + 1];
    let total = 0;
    if (weights) for (; k < end; k++) total += weights[k] * vector[targets[k]];
    else for (; k < end; k++) total += vector[targets[k]];
    result[first + r] = total;
  }
}

/** result[r] = factor / (the total weight of row r), or 0 for an empty row */
function invertWeights(input: { rows: WeightedRows; factor: number; result: Vector }, block: PassBlock): void {
  const { offsets, weights } = linksOf(input.rows, block);
  const inverses = views[0].blank(input.result, block.from, block.to);
  for (let r = 0; r < inverses.length; r++) {
    let total = weights ? 0 : offsets[r + 1] - offsets[r];
    if (weights) for (let k = offsets[r]; k < offsets[r + 1]; k++) total += weights[k];
    inverses[r] = total > 0 ? input.factor / total : 0;
  }
  writeRange(input.result, block.from, inverses);
}

interface Sweep {
  /** For each page, the pages from which the walk comes to it. */
  readonly rows: WeightedRows;
  /** What each page passes along a link of weight 1, as of the last round; then room for the same of this round. */
  readonly shares: Float64Array;
  /** 1 for a page that the walk jumps to. */
  readonly jumps: Uint8Array;
  /** A page's share over its score. With these, a block uses its new scores at once (Gauss-Seidel). */
  readonly factors?: Vector;
  readonly result: Float64Array;
}

/** Branch-free: both differences are negative exactly if before < source < page, and then the source's share is new. */
function placeOf(source: number, before: number, page: number, toNew: number): number {
  return (source + (toNew & (((before - source) & (source - page)) >> 31))) | 0;
}

/** result = rows × shares + jumps */
function sweep({ rows, shares, jumps, factors, result }: Sweep, block: PassBlock): void {
  const { first, offsets, targets, weights } = linksOf(rows, block);
  const own = factors && views[0].read(factors, block.from, block.to);
  const toNew = own ? result.length | 0 : 0;
  const before = (first - 1) | 0;
  for (let r = 0, k = 0; r < offsets.length - 1; r++) {
    const page = (first + r) | 0;
    let total = 0;
    const end = offsets[r + 1];
    if (weights) for (; k < end; k++) total += weights[k] * shares[placeOf(targets[k] | 0, before, page, toNew)];
    else for (; k < end; k++) total += shares[placeOf(targets[k] | 0, before, page, toNew)];
    total += jumps[page];
    result[page] = total;
    if (own) shares[toNew + page] = own[r] * total;
  }
}

function times({ a, b, result }: { a: Float64Array; b: Vector; result: Float64Array }, block: PassBlock): void {
  const { from } = block;
  const [factors] = rangesOf([b], block);
  for (let k = 0; k < factors.length; k++) result[from + k] = a[from + k] * factors[k];
}

function mix(
  { vectors, amounts, result }: { vectors: Vector[]; amounts: Float64Array; result: Float64Array },
  block: PassBlock,
) {
  const { from } = block;
  const [a, b, c, d, e] = rangesOf(vectors, block);
  const ofA = amounts[0];
  const ofB = amounts[1];
  const ofC = amounts[2];
  const ofD = amounts[3];
  const ofE = amounts[4];
  for (let k = 0; k < a.length; k++) result[from + k] = ofA * a[k] + ofB * b[k] + ofC * c[k] + ofD * d[k] + ofE * e[k];
}

interface Compare {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Gets `after`, unless it is that array. */
  readonly kept: Vector;
  /** `changes[slot]` gets `after - before`. */
  readonly changes: Vector[];
  readonly slot: number;
  /** For each block: the sum of |change|, the sum of |after|, then the product of the change with each of `changes`. */
  readonly sums: Float64Array;
}

function compare({ before, after, kept, changes, slot, sums }: Compare, block: PassBlock): void {
  const { from, to } = block;
  const ranges = rangesOf(changes, block);
  const [a, b, c, d, e] = ranges;
  const change = ranges[slot];
  let moved = 0;
  let size = 0;
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  let withE = 0;
  for (let k = 0; k < change.length; k++) {
    const difference = after[from + k] - before[from + k];
    change[k] = difference;
    moved += Math.abs(difference);
    size += Math.abs(after[from + k]);
    withA += difference * a[k];
    withB += difference * b[k];
    withC += difference * c[k];
    withD += difference * d[k];
    withE += difference * e[k];
  }
  writeRange(changes[slot], from, change);
  if ('path' in kept) writeRange(kept, from, after.subarray(from, to));
  sums.set([moved, size, withA, withB, withC, withD, withE], block.index * (2 + HISTORY));
}

function join({ rows, parents }: { rows: WeightedRows; parents: Uint32Array }, block: PassBlock): void {
  const links = linksOf(rows, block);
  joinCoCited(links, parents, parents.length / 2, links.weights);
}

const KERNELS = { multiply, invertWeights, sweep, times, mix, compare, join, weighSites };

export type KernelName = keyof typeof KERNELS;
export type KernelInput<K extends KernelName> = Parameters<(typeof KERNELS)[K]>[0];

/** One kernel over all its blocks. PassBlock b is `[cuts[b], cuts[b + 1])`. All arrays are on shared memory. */
export interface Pass<K extends KernelName = KernelName> {
  readonly kernel: K;
  readonly input: KernelInput<K>;
  readonly cuts: readonly number[];
}

export type RunPass = <K extends KernelName>(pass: Pass<K>) => Promise<void>;

/** Works on blocks until none is left. Several threads may do so at once, with one `claimed` counter. */
export function takeBlocks({ kernel, input, cuts }: Pass, claimed: Int32Array, open: PassBlock['open']): void {
  const run = KERNELS[kernel] as (given: unknown, block: PassBlock) => void;
  claimEach(claimed, 0, cuts.length - 1, (index) =>
    run(input, { index, from: cuts[index], to: cuts[index + 1], open }),
  );
}
