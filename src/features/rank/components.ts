// The connected components of a graph of hubs and authorities, by union-find without locks: threads may work on
// one forest at once. A node's parent is never above it, so each root is its tree's least node, whoever came first.
import type { Adjacency } from '../../core/csr.js';

function rootOf(parents: Uint32Array, node: number): number {
  let at = node;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}

function join(parents: Uint32Array, one: number, other: number): void {
  for (;;) {
    const a = rootOf(parents, one);
    const b = rootOf(parents, other);
    const high = Math.max(a, b);
    if (a === b || Atomics.compareExchange(parents, high, high, Math.min(a, b)) === high) return;
  }
}

/**
 * Joins rows `from` to `to` to the columns that they cite with a weight above 0. `parents` has the columns and
 * then the rows, and each starts as its own parent.
 */
export function joinCoCited(
  { offsets, targets }: Adjacency,
  parents: Uint32Array,
  from: number,
  to: number,
  weights?: Float32Array,
): void {
  const columns = parents.length - (offsets.length - 1);
  for (let r = from; r < to; r++) {
    for (let k = offsets[r]; k < offsets[r + 1]; k++) {
      if (!weights || weights[k] > 0) join(parents, columns + r, targets[k]);
    }
  }
}

/** Makes each node's parent its root, once all joining is done. */
export function flatten(parents: Uint32Array): Uint32Array {
  for (let node = 0; node < parents.length; node++) parents[node] = parents[parents[node]];
  return parents;
}
