// The row codec of assembly/rows.wasm.ts, and its working memory.
import { Kernel } from '../../core/kernel.js';

interface Exports {
  isIntact(start: number, end: number, firstRow: number): number;
  encode(
    first: number,
    rows: number,
    offsets: number,
    targets: number,
    blockBytes: number,
    output: number,
    table: number,
  ): number;
  decode(
    first: number,
    table: number,
    blocks: number,
    input: number,
    base: number,
    offsets: number,
    targets: number,
  ): number;
  decodeRow(row: number, before: number, input: number, output: number): void;
  decodeSome(
    first: number,
    wanted: number,
    count: number,
    table: number,
    input: number,
    offsets: number,
    targets: number,
  ): number;
  addToAll(list: number, length: number, amount: number): void;
  storeDegrees(first: number, rows: number, offsets: number, degrees: number, long: number): number;
  largestTarget(rows: number, offsets: number, targets: number): number;
  countBands(targets: number, links: number, shift: number, bands: number): number;
  packMarks(marks: number, links: number): number;
  beginDealing(
    rows: number,
    low: number,
    high: number,
    shift: number,
    bucketOfBand: number,
    starts: number,
    buckets: number,
  ): void;
  deal(first: number, rows: number, offsets: number, targets: number): void;
  endDealing(): void;
  sortBucket(bucket: number, start: number, column: number, columns: number, offsets: number, targets: number): void;
}

/** CSR arrays in a codec's memory, by their addresses. The targets start with those of the first row. */
export interface RowsAt {
  readonly first: number;
  readonly rows: number;
  readonly links: number;
  readonly offsets: number;
  readonly targets: number;
}

/** A block's entry in a partition's block table: its first row, byte and link. */
export const BLOCK_WORDS = 3;
/** The codec runs a little past its areas. */
const OVERRUN_BYTES = 32;

export class RowCodec extends Kernel<Exports> {
  constructor() {
    super('rows', 'a few neighbouring pages have more links than a partition holds. Load a part of the graph');
  }

  override allocate(bytes: number): number {
    return super.allocate(Math.ceil(bytes) + OVERRUN_BYTES);
  }

  /** `targets` may be longer than the rows need. */
  pushRows(first: number, offsets: Uint32Array, targets: Uint32Array): RowsAt {
    const rows = offsets.length - 1;
    const links = offsets[rows];
    return { first, rows, links, offsets: this.push(offsets), targets: this.push(targets.subarray(0, links)) };
  }
}

let codec: RowCodec | undefined;

/** This thread's codec for whole partitions, emptied. What lies in it is valid until the next call. */
export function partitionCodec(): RowCodec {
  codec ??= new RowCodec();
  codec.release();
  return codec;
}
