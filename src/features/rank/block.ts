// What a kernel is given: one block of a pass, which is a partition of the links or a range of a vector.
import type { Partition, Rows } from '../../core/rows.js';
import type { RowsLocation, StoredRows } from '../../store/rows/index.js';
import { RangeView, type Spillable } from './spill.js';

export type LinkRows = Rows & Pick<StoredRows, 'location' | 'start'>;

export interface WeightedRows {
  readonly location: RowsLocation;
  /** One for each link, in the order of the rows; 0 for a link that does not count. Absent if all are 1. */
  readonly weights?: Spillable<Float32Array>;
}

export interface PassBlock {
  readonly index: number;
  /** Its rows or entries are `[from, to)`. */
  readonly from: number;
  readonly to: number;
  open(location: RowsLocation): LinkRows;
}

const weightView = new RangeView();

/** The block's partition, with a weight beside each target. Both are valid until the next call. */
export function linksOf({ location, weights }: WeightedRows, block: PassBlock): Partition & { weights?: Float32Array } {
  const rows = block.open(location);
  const { first, offsets, targets } = rows.partition(block.index);
  const start = weights ? rows.start(first) : 0;
  return {
    first,
    offsets,
    targets,
    weights: weights && weightView.read(weights, start, start + offsets[offsets.length - 1]),
  };
}
