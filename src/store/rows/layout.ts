// Compressed rows are an index file, STEM.rows, and a file for each partition, STEM-K.rows. All are section files.
//
//   index      cuts      the first row of each partition, then the number of rows (64-bit floats)
//              starts    the links before each partition, then their total (64-bit floats)
//              blocks    the blocks before each partition, then their total (64-bit floats)
//              marked    one byte: 1 if any link is marked
//   partition  size      its first row, rows, links and blocks (64-bit floats)
//              data      blocks of rows: see assembly/rows.wasm.ts
//              blocks    BLOCK_WORDS numbers for each block, and for the end
//              degrees   16 bits for each row: its length plus one, or LONG_ROW
//              long      row, length for each row whose length does not fit there
//              bands     the shift s, then how many links have each value of target >>> s
//              marks     a bit for each link, if any link of the partition is marked

export const indexPath = (stem: string): string => `${stem}.rows`;
export const partitionPath = (stem: string, k: number): string => `${stem}-${k}.rows`;

export const LONG_ROW = 0xffff;

/** A target's place within its band must fit 16 bits. */
const MAX_BAND_SHIFT = 16;
/** About 2^10 bands: a few for each partition of a large graph, and few enough to count in the processor's cache. */
const BAND_COUNT_BITS = 10;

/** The shift that groups the numbers up to `largest` into bands. */
export const bandShift = (largest: number): number =>
  Math.min(MAX_BAND_SHIFT, Math.max(0, 32 - Math.clz32(largest) - BAND_COUNT_BITS));

/** How many links end in each band of `2^shift` columns. */
export interface Bands {
  readonly shift: number;
  readonly counts: Float64Array;
}

/** With no links yet. */
export function bandsFor(columns: number): Bands {
  const shift = bandShift(Math.max(0, columns - 1));
  return { shift, counts: new Float64Array(Math.ceil(columns / 2 ** shift)) };
}

/**
 * The rows plus links that a partition should hold: 1/256 of the graph, so that many threads have work, but enough
 * to outweigh the cost of a task and a file, and at most 32 MB when decoded. Tests set WEBTRAWL_PARTITION_SIZE.
 */
export const partitionSize = (total: number): number =>
  Number(process.env.WEBTRAWL_PARTITION_SIZE) || Math.min(2 ** 23, Math.max(2 ** 19, Math.ceil(total / 256)));
