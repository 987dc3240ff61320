// Transposes rows in bounded memory and with no temporary files. A range of the result's partitions is made by one
// pass over the rows, which deals the links that end in the range into bands of columns; a counting sort of each
// band then stays in the processor's cache. Rows are read in order, so the new rows come out sorted.
import type { Partition, Rows } from '../../core/rows.js';
import { type PartitionRange, sumOf } from './ranges.js';
import { writePartition } from './write.js';

/** What a link takes while its range is in memory: its source, and its column's place in the band. */
export const TRANSPOSE_BYTES_PER_LINK = 6;

/** Gathers the links of a range of rows, given in any order, and yields its partitions. Its memory is used again. */
export class RangeSorter {
  /** Each link's value, and its row's place in its band. */
  values = new Uint32Array(0);
  places = new Uint16Array(0);
  /** Where the next link of each band goes. */
  next = new Uint32Array(0);
  private offsets = new Uint32Array(0);
  private targets = new Uint32Array(0);

  begin({ counts, links }: PartitionRange): void {
    if (this.values.length < links) {
      // Memory that is never written costs nothing, and the next range may be a little larger.
      this.values = new Uint32Array(Math.min(2 ** 32 - 1, 2 * links));
      this.places = new Uint16Array(this.values.length);
    }
    this.next = new Uint32Array(counts.length);
    for (let band = 1; band < counts.length; band++) this.next[band] = this.next[band - 1] + counts[band - 1];
  }

  /** Within a row, values keep the order in which they were given. Each partition overwrites the one before. */
  *partitions({ cuts, shift, counts }: PartitionRange): Generator<Partition> {
    const width = 2 ** shift;
    for (let k = 0, band = 0, start = 0; k + 1 < cuts.length; k++) {
      const rows = cuts[k + 1] - cuts[k];
      const bands = Math.ceil(rows / width);
      const most = sumOf(counts.slice(band, band + bands));
      if (this.offsets.length <= rows) this.offsets = new Uint32Array(2 * rows + 1);
      if (this.targets.length < most) this.targets = new Uint32Array(2 * most);
      const offsets = this.offsets.subarray(0, rows + 1).fill(0);
      for (let r = 0; r < rows; r += width, start += counts[band++])
        this.sortBand(start, this.next[band], offsets.subarray(r, r + width + 1));
      yield { first: cuts[k], offsets, targets: this.targets.subarray(0, offsets[rows]) };
    }
  }

  /** `offsets` is the band's part of the partition's offsets, of which only the first is set. */
  private sortBand(start: number, end: number, offsets: Uint32Array): void {
    const { values, places, targets } = this;
    for (let k = start; k < end; k++) offsets[places[k] + 1]++;
    for (let r = 1, sum = offsets[0]; r < offsets.length; r++) {
      const count = offsets[r];
      offsets[r] = sum;
      sum += count;
    }
    for (let k = start; k < end; k++) targets[offsets[places[k] + 1]++] = values[k];
  }
}

/** Writes one range of the transpose of `rows` at `stem`. */
export function transposeRange(rows: Rows, range: PartitionRange, stem: string, sorter = new RangeSorter()): void {
  sorter.begin(range);
  const [low, high] = [range.cuts[0], range.cuts[range.cuts.length - 1]];
  for (let k = 0; k + 1 < rows.cuts.length; k++) deal(rows.partition(k), low | 0, high | 0, range.shift | 0, sorter);
  let k = range.first;
  for (const partition of sorter.partitions(range)) writePartition(stem, k++, partition);
}

function deal({ first, offsets, targets }: Partition, low: number, high: number, shift: number, sorter: RangeSorter) {
  const { values, places, next } = sorter;
  const mask = (1 << shift) - 1;
  for (let r = 0; r + 1 < offsets.length; r++) {
    const end = offsets[r + 1] | 0;
    let k = offsets[r] | 0;
    if (k === end || targets[end - 1] < low) continue;
    while (targets[k] < low) k++;
    for (const source = (first + r) | 0; k < end && targets[k] < high; k++) {
      const column = (targets[k] - low) | 0;
      const at = next[column >> shift]++;
      values[at] = source;
      places[at] = column & mask;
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
