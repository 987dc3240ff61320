// An adjacency list of any size, whether it lies in memory or on disk. Rows are sorted and have no repeats.
import { type Adjacency, row } from './csr.js';

/** A range of rows as CSR arrays: row `first + r` is `targets[offsets[r], offsets[r + 1])`, and `offsets[0]` is 0. */
export interface Partition extends Adjacency {
  readonly first: number;
}

export interface Rows {
  readonly count: number;
  /** The entries of all rows. It may pass 2^32. */
  readonly links: number;
  /** Partition k has rows `[cuts[k], cuts[k + 1])`. Cuts depend on the graph alone, never on threads or memory. */
  readonly cuts: readonly number[];
  degree(r: number): number;
  /** Must not be written to. It stays valid, and is a view where the rows are in memory. */
  row(r: number): Uint32Array;
  /** For a pass over all links. Must not be written to, and is valid until the next call on these rows. */
  partition(k: number): Partition;
  /** What `selectRows` gives, from rows that have a quicker way to it. */
  select?(k: number, wanted: Uint32Array): Adjacency;
}

/** The `wanted` rows of partition `k`, which ascend. Use the result at once: reading any other rows may overwrite it. */
export function selectRows(rows: Rows, k: number, wanted: Uint32Array): Adjacency {
  if (rows.select) return rows.select(k, wanted);
  const offsets = new Uint32Array(wanted.length + 1);
  for (let at = 0; at < wanted.length; at++) offsets[at + 1] = offsets[at] + rows.degree(wanted[at]);
  const targets = new Uint32Array(offsets[wanted.length]);
  const partition = rows.partition(k);
  for (let at = 0; at < wanted.length; at++) targets.set(row(partition, wanted[at] - partition.first), offsets[at]);
  return { offsets, targets };
}

export const rowsInMemory = ({ offsets, targets }: Adjacency): Rows => ({
  count: offsets.length - 1,
  links: targets.length,
  cuts: [0, offsets.length - 1],
  degree: (r) => offsets[r + 1] - offsets[r],
  row: (r) => targets.subarray(offsets[r], offsets[r + 1]),
  partition: () => ({ first: 0, offsets, targets }),
});
