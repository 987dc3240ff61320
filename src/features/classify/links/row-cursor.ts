import type { Partition, Rows } from '../../../core/rows.js';

const NO_PARTITION: Partition = { first: 0, offsets: new Uint32Array(1), targets: new Uint32Array(0) };

/** Reads rows in rising order, holding one partition at a time. Nothing else may ask the same rows for partitions. */
export class RowCursor {
  readonly rows: Rows;
  targets = NO_PARTITION.targets;
  end = 0;
  private partition = NO_PARTITION;

  constructor(rows: Rows) {
    this.rows = rows;
  }

  /** Returns `start`, such that the page's row is `targets[start, end)`. */
  seek(page: number): number {
    const { first, offsets } = this.partition;
    if (page < first || page - first >= offsets.length - 1) {
      this.partition = this.rows.partition(this.rows.cuts.findLastIndex((cut) => cut <= page));
      this.targets = this.partition.targets;
      return this.seek(page);
    }
    this.end = offsets[page - first + 1];
    return offsets[page - first];
  }
}
