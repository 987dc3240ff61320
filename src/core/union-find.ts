// Union-find with path halving, over the numbers below `parents.length`.
//
// A node's parent is never above it, so each set's root is its least node, whatever the order of the unions.
// It needs no locks: threads may work on one array of shared memory at once.

/** Each node starts as a set of its own. Pass an array on shared memory for threads. */
export function singletons(parents: Uint32Array): Uint32Array {
  for (let node = 0; node < parents.length; node++) parents[node] = node;
  return parents;
}

export function findRoot(parents: Uint32Array, node: number): number {
  let at = node;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}

export function union(parents: Uint32Array, one: number, other: number): void {
  for (;;) {
    const a = findRoot(parents, one);
    const b = findRoot(parents, other);
    const high = Math.max(a, b);
    if (a === b || Atomics.compareExchange(parents, high, high, Math.min(a, b)) === high) return;
  }
}

/** Makes each node's parent its root, once all unions are done. */
export function flatten(parents: Uint32Array): Uint32Array {
  for (let node = 0; node < parents.length; node++) parents[node] = parents[parents[node]];
  return parents;
}
