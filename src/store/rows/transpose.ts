// Transposes rows in bounded memory and with no temporary files. A range of the result's partitions is made by one
// pass over the rows, which deals the links that end in the range into buckets of columns; a counting sort of each
// bucket then stays in the processor's cache. Rows are read in order, so the new rows come out sorted.
import type { Partition } from '../../core/rows.js';
import { RowCodec, type RowsAt } from './codec.js';
import { type PartitionRange, sumOf } from './ranges.js';
import type { StoredRows } from './stored-rows.js';
import { writePartitionAt } from './write.js';

/** What a link takes while its range is in memory: a word, and its share of the buckets' ends (assembly/transpose.ts). */
export const transposeBytesPerLink = (rows: number): number => 4 + rows / 2 ** 30;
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
  private readonly codec = new RowCodec();

  /** Writes one range of the transpose of `rows` at `stem`. */
  write(rows: StoredRows, range: PartitionRange, stem: string): void {
    const { codec } = this;
    const { wasm } = codec;
    const { cuts, shift } = range;
    const { buckets, bucketOfBand } = bucketsOf(range);
    codec.release();
    const dealt = codec.allocate(4 * range.links);
    const starts = codec.push(Uint32Array.from(buckets, ({ start }) => dealt + 4 * start));
    const bands = codec.push(bucketOfBand);
    wasm.beginDealing(rows.count, cuts[0], cuts[cuts.length - 1], shift, bands, starts, buckets.length);
    for (let k = 0; k + 1 < rows.cuts.length; k++) this.deal(rows, k);
    wasm.endDealing();

    const mark = codec.top;
    for (let k = 0, bucket = 0; k + 1 < cuts.length; k++) {
      const [low, high] = [cuts[k] - cuts[0], cuts[k + 1] - cuts[0]];
      const own = buckets.filter(({ column }) => column >= low && column < high);
      const links = sumOf(own.map((bucket) => bucket.links));
      const offsets = codec.zeros(4 * (high - low + 1));
      const targets = codec.allocate(4 * links);
      for (const { start, column, columns } of own) {
        const width = Math.min(columns, high - column);
        wasm.sortBucket(bucket++, dealt + 4 * start, column, width, offsets + 4 * (column - low), targets);
      }
      writePartitionAt(codec, stem, range.first + k, { first: cuts[k], rows: high - low, links, offsets, targets });
      codec.release(mark);
    }
  }

  private deal(rows: StoredRows, k: number): void {
    const { codec } = this;
    const deal = (batch: RowsAt) => codec.wasm.deal(batch.first, batch.rows, batch.offsets, batch.targets);
    if (rows.eachBatch) rows.eachBatch(k, codec, deal);
    else {
      const { first, offsets, targets } = rows.partition(k);
      const mark = codec.top;
      deal(codec.pushRows(first, offsets, targets));
      codec.release(mark);
    }
  }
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
