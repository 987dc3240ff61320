// Transposes rows in bounded memory and with no temporary files. A range of the result's partitions is made by one
// pass over the rows, which deals the links that end in the range into bands of columns; a counting sort of each
// band then stays in the processor's cache. Rows are read in order, so the new rows come out sorted.
import type { Partition, Rows } from '../../core/rows.js';
import { type Bands, cutsOfBands } from './layout.js';
import { writePartition } from './write.js';

/** What a link takes while its range is in memory: its source, and its column's place in the band. */
export const TRANSPOSE_BYTES_PER_LINK = 6;

/** Consecutive partitions of a result, as JSON for a task's input. */
export interface PartitionRange {
  /** The number of the first. */
  readonly first: number;
  /** The first row of each, then the end of the last. */
  readonly cuts: number[];
  readonly shift: number;
  /** The links of each band in the range. */
  readonly counts: number[];
  readonly links: number;
}

/** Groups the partitions of `rows` rows into ranges of at most `maxLinks` links, or of one partition. */
export function partitionRanges(bands: Bands, rows: number, maxLinks: number): PartitionRange[] {
  const { shift } = bands;
  const cuts = cutsOfBands(bands, rows);
  const ranges: { -readonly [K in keyof PartitionRange]: PartitionRange[K] }[] = [];
  for (let k = 0; k + 1 < cuts.length; k++) {
    const [from, to] = [cuts[k] >>> shift, Math.ceil(cuts[k + 1] / 2 ** shift)];
    const counts = Array.from({ length: to - from }, (_, band) => bands.counts[from + band] ?? 0);
    const links = counts.reduce((sum, count) => sum + count, 0);
    const last = ranges.at(-1);
    if (last && last.links + links <= maxLinks) {
      last.cuts.push(cuts[k + 1]);
      last.counts.push(...counts);
      last.links += links;
    } else ranges.push({ first: k, cuts: [cuts[k], cuts[k + 1]], shift, counts, links });
  }
  return ranges;
}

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
      const most = counts.slice(band, band + bands).reduce((sum, count) => sum + count, 0);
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
  for (let k = 0; k + 1 < rows.cuts.length; k++) deal(rows.partition(k), low, high - low, range.shift, sorter);
  let k = range.first;
  for (const partition of sorter.partitions(range)) writePartition(stem, k++, partition);
}

function deal({ first, offsets, targets }: Partition, low: number, span: number, shift: number, sorter: RangeSorter) {
  const { values, places, next } = sorter;
  const mask = (1 << shift) - 1;
  for (let r = 1, k = 0; r < offsets.length; r++) {
    for (const end = offsets[r]; k < end; k++) {
      const column = (targets[k] - low) | 0;
      if (column >>> 0 >= span) continue;
      const at = next[column >>> shift]++;
      values[at] = first + r - 1;
      places[at] = column & mask;
    }
  }
}
