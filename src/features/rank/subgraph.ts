/**
 * Weighted links from hubs (rows) to authorities (columns), which is all that HITS and SALSA see. A page may be
 * both, and a long hub that was split is several rows. Each row's columns are sorted, without repeats.
 */
export interface Subgraph {
  /** The page of each row. */
  readonly hubs: Uint32Array;
  /** The page of each column. */
  readonly authorities: Uint32Array;
  /** Row `r` is `columns[offsets[r], offsets[r + 1])`. */
  readonly offsets: Uint32Array;
  readonly columns: Uint32Array;
  /** Beside `columns`, each above 0. Absent if all are 1. */
  readonly weights?: Float64Array;
}
