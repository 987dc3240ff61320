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

/** All partitions of `rows` rows, as one range. */
export function wholeRange(bands: Bands, rows: number): PartitionRange {
  const counts = Array.from({ length: Math.ceil(rows / 2 ** bands.shift) }, (_, band) => bands.counts[band] ?? 0);
  return { first: 0, cuts: cutsOfBands(bands, rows), shift: bands.shift, counts, links: sumOf(counts) };
}

const sumOf = (counts: number[]) => counts.reduce((sum, count) => sum + count, 0);

/** Splits a range into ranges of at most `maxLinks` links, or of one partition. */
export function splitRange({ first, cuts, shift, counts }: PartitionRange, maxLinks: number): PartitionRange[] {
  const countsOf = (from: number, to: number) =>
    counts.slice((cuts[from] - cuts[0]) >>> shift, Math.ceil((cuts[to] - cuts[0]) / 2 ** shift));
  const ranges: PartitionRange[] = [];
  for (let from = 0, to = 1; to < cuts.length; from = to++) {
    let links = sumOf(countsOf(from, to));
    for (; to + 1 < cuts.length && links + sumOf(countsOf(to, to + 1)) <= maxLinks; to++)
      links += sumOf(countsOf(to, to + 1));
    ranges.push({ first: first + from, cuts: cuts.slice(from, to + 1), shift, counts: countsOf(from, to), links });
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
