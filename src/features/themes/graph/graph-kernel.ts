// The host of assembly/theme-graph.wasm.ts. The kernel has the tables of the nodes, and asks for rows as it needs them.
import { copyInto } from '../../../core/arrays.js';
import type { Adjacency } from '../../../core/csr.js';
import { Kernel } from '../../../core/kernel.js';

interface Exports {
  openRound(nodes: number, labels: number, volumes: number, penalty: number): void;
  moveSome(): number;
  groupCount(): number;
  openRefinement(): number;
  refineSome(parts: number): number;
  mergeSome(): number;
  openQuotient(labels: number, volumes: number, nodes: number, count: number, sums: number, longestRow: number): number;
}

export interface EdgeColumns {
  readonly targets: Uint32Array;
  readonly weights: Float32Array;
}

const NO_WORDS: Uint32Array = new Uint32Array();

let kept: Kernel<Exports> | undefined;
let offsets = NO_WORDS;
let targets = NO_WORDS;
let weightBits = NO_WORDS;
let merged: EdgeColumns | undefined;
let mergedEdges = 0;

function newKernel(): Kernel<Exports> {
  const rows = {
    copyRows(nodes: number, count: number, ends: number, edges: number, room: number) {
      const memory = kernel.words();
      const fitting = measureRows(memory, nodes >>> 2, count, ends >>> 2, edges >>> 2, room);
      copyRows(memory, nodes >>> 2, fitting, edges >>> 2);
      return fitting;
    },
  };
  const quotient = {
    takeEdges(newTargets: number, newWeights: number, count: number) {
      const into = merged as EdgeColumns;
      copyInto(into.targets, kernel.view(Uint32Array, newTargets, count), mergedEdges);
      copyInto(into.weights, kernel.view(Float32Array, newWeights, count), mergedEdges);
      mergedEdges += count;
    },
  };
  const kernel: Kernel<Exports> = new Kernel('theme-graph', 'there are too many communities to find themes', {
    rows,
    quotient,
  });
  return kernel;
}

/** Also reads the start of each row, as a processor waits for many reads at once only in a loop that does little else. */
function measureRows(memory: Uint32Array, nodes: number, count: number, ends: number, edges: number, room: number) {
  const starts = offsets;
  const farEnds = targets;
  const bits = weightBits;
  let total = 0;
  for (let k = 0; k < count; k++) {
    const start = starts[memory[nodes + k]];
    total += starts[memory[nodes + k] + 1] - start;
    if (total > room) return k;
    memory[ends + k] = (edges + 2 * total) << 2;
    if (start < farEnds.length) memory[edges] = farEnds[start] ^ bits[start];
  }
  return count;
}

function copyRows(memory: Uint32Array, nodes: number, count: number, edges: number): void {
  const starts = offsets;
  const farEnds = targets;
  const bits = weightBits;
  for (let k = 0, at = edges; k < count; k++) {
    const v = memory[nodes + k];
    for (let e = starts[v], end = starts[v + 1]; e < end; e++, at += 2) {
      memory[at] = farEnds[e];
      memory[at + 1] = bits[e];
    }
  }
}

/** Lends the kernel, with nothing in its memory, to work on a graph. The rows that it merges are written to `into`. */
export function withGraph<T>(
  graph: Adjacency & EdgeColumns,
  into: EdgeColumns | undefined,
  use: (kernel: Kernel<Exports>) => T,
): T {
  kept ??= newKernel();
  kept.release();
  ({ offsets, targets } = graph);
  weightBits = new Uint32Array(graph.weights.buffer, graph.weights.byteOffset, graph.weights.length);
  merged = into;
  mergedEdges = 0;
  try {
    return use(kept);
  } finally {
    offsets = targets = weightBits = NO_WORDS;
    merged = undefined;
  }
}

/** The kernel's memory never shrinks, so call it when there is no graph to work on for a while. */
export function dropGraphKernel(): void {
  kept = undefined;
}
