// Transposes rows in bounded memory and with no temporary files. A range of the result's partitions is made by one
// pass over the rows, which deals the links that end in the range into buckets of columns; a counting sort of each
// bucket then stays in the processor's cache. Rows are read in order, so the new rows come out sorted.
import { countsToStarts } from '../../core/csr.js';
import type { Partition, Rows } from '../../core/rows.js';
import { type PartitionRange, sumOf } from './ranges.js';
import { writePartition } from './write.js';

/** What a link takes while its range is in memory: its source, and the low 16 bits of its column. */
export const TRANSPOSE_BYTES_PER_LINK = 6;
const BUCKET_COLUMNS = 2 ** 16;
/** Fewer buckets are quicker to deal into, and smaller ones to sort. The sorted links of one fill 512 KB. */
const BUCKET_LINKS = 2 ** 17;

/** Neighbouring bands of one partition. Columns are counted within the range. */
interface Bucket {
  readonly column: number;
  readonly start: number;
  columns: number;
  links: number;
}

function bucketsOf({ cuts, shift, counts }: PartitionRange): { buckets: Bucket[]; bucketOfBand: Int32Array } {
  const width = 2 ** shift;
  const cutColumns = new Set(cuts.map((cut) => cut - cuts[0]));
  const buckets: Bucket[] = [];
  const bucketOfBand = new Int32Array(counts.length);
  let start = 0;
  counts.forEach((links, band) => {
    const column = band * width;
    const last = buckets.at(-1);
    if (last && !cutColumns.has(column) && last.columns < BUCKET_COLUMNS && last.links + links <= BUCKET_LINKS) {
      last.columns += width;
      last.links += links;
    } else buckets.push({ column, start, columns: width, links });
    bucketOfBand[band] = buckets.length - 1;
    start += links;
  });
  return { buckets, bucketOfBand };
}

/** Its memory is used again from range to range. */
export class Transposer {
  private sources = new Int32Array(0);
  private columns = new Uint16Array(0);
  private offsets = new Uint32Array(0);
  private targets = new Uint32Array(0);

  /** Writes one range of the transpose of `rows` at `stem`. */
  write(rows: Rows, range: PartitionRange, stem: string): void {
    const { cuts, links } = range;
    if (this.sources.length < links) {
      // Memory that is never written costs nothing, and the next range may be a little larger.
      this.sources = new Int32Array(Math.ceil(1.25 * links));
      this.columns = new Uint16Array(this.sources.length);
    }
    const { buckets, bucketOfBand } = bucketsOf(range);
    const next = Int32Array.from(buckets, ({ start }) => start);
    for (let k = 0; k + 1 < rows.cuts.length; k++) this.deal(rows.partition(k), range, bucketOfBand, next);

    for (let k = 0; k + 1 < cuts.length; k++) {
      const [low, high] = [cuts[k] - cuts[0], cuts[k + 1] - cuts[0]];
      const own = buckets.filter(({ column }) => column >= low && column < high);
      const size = sumOf(own.map((bucket) => bucket.links));
      if (this.offsets.length <= high - low) this.offsets = new Uint32Array(2 * (high - low) + 1);
      if (this.targets.length < size) this.targets = new Uint32Array(2 * size);
      const offsets = this.offsets.subarray(0, high - low + 1).fill(0);
      for (const bucket of own)
        this.sort(bucket, offsets.subarray(bucket.column - low, bucket.column - low + bucket.columns + 1));
      writePartition(stem, range.first + k, { first: cuts[k], offsets, targets: this.targets });
    }
  }

  private deal(
    { first, offsets, targets }: Partition,
    range: PartitionRange,
    bucketOfBand: Int32Array,
    next: Int32Array,
  ) {
    const { sources, columns } = this;
    const low = range.cuts[0] | 0;
    const high = range.cuts[range.cuts.length - 1] | 0;
    const shift = range.shift | 0;
    for (let r = 0; r + 1 < offsets.length; r++) {
      const end = offsets[r + 1] | 0;
      let k = offsets[r] | 0;
      if (k === end || targets[end - 1] < low) continue;
      while (targets[k] < low) k++;
      for (const source = (first + r) | 0; k < end && targets[k] < high; k++) {
        const column = (targets[k] - low) | 0;
        const at = next[bucketOfBand[column >> shift]]++;
        sources[at] = source;
        columns[at] = column;
      }
    }
  }

  /** `offsets` is the bucket's part of the partition's offsets, of which only the first is set. */
  private sort({ column, start, links }: Bucket, offsets: Uint32Array): void {
    const columns = this.columns.subarray(start, start + links);
    const ends = offsets.subarray(1);
    countRows(columns, column | 0, ends);
    countsToStarts(offsets);
    placeSources(columns, column | 0, this.sources.subarray(start), ends, this.targets);
  }
}

function countRows(columns: Uint16Array, first: number, counts: Uint32Array): void {
  for (let k = 0; k < columns.length; k++) counts[(columns[k] - first) & 0xffff]++;
}

function placeSources(
  columns: Uint16Array,
  first: number,
  sources: Int32Array,
  next: Uint32Array,
  targets: Uint32Array,
) {
  for (let k = 0; k < columns.length; k++) targets[next[(columns[k] - first) & 0xffff]++] = sources[k];
}

/** Adds the links of a partition that end in each column of the given bands to `degrees`, a band after a band. */
export function countColumns({ targets }: Partition, shift: number, bands: number[], degrees: Uint32Array): void {
  const placeOf = new Int32Array(bands[bands.length - 1] + 1).fill(-1);
  bands.forEach((band, place) => {
    placeOf[band] = place << shift;
  });
  for (let k = 0; k < targets.length; k++) {
    const band = targets[k] >>> shift;
    if (band < placeOf.length && placeOf[band] >= 0) degrees[placeOf[band] + (targets[k] & ((1 << shift) - 1))]++;
  }
}
