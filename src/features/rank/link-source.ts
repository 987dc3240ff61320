/** A graph that is asked for one page at a time, whether it lies in memory or on disk. Rows are sorted. */
export interface LinkSource {
  cited(page: number): Uint32Array;
  citing(page: number): Uint32Array;
  site(page: number): number;
  /** Beside `cited(page)`: 1 for a link that is no endorsement. Nothing if all are. */
  marked(page: number): Uint8Array | undefined;
}
