// The connected components of a bipartite graph of hubs and authorities. Threads may work on one forest at once.
import type { Partition } from '../../core/rows.js';
import { union } from '../../core/union-find.js';

/** Joins each row to the columns that it cites with a weight above 0. `parents` has the columns and then the rows. */
export function joinCoCited(
  { first, offsets, targets }: Partition,
  parents: Uint32Array,
  columns: number,
  weights?: Float32Array,
): void {
  for (let r = 0; r < offsets.length - 1; r++) {
    for (let k = offsets[r]; k < offsets[r + 1]; k++) {
      if (!weights || weights[k] > 0) union(parents, columns + first + r, targets[k]);
    }
  }
}
