// Cuts rows into partitions before they are built, from how many links each band of rows will have. Cuts fall between
// bands, except in a heavy band: that one's rows are counted singly, so that skew makes no partition too large.
import { type Bands, partitionSize } from './layout.js';

/** A band is heavy above this share of the links. Each heavy one may cost a transpose one more pass. */
const HEAVY_SHARE = 1 / 32;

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

export const sumOf = (counts: readonly number[] | Float64Array): number =>
  (counts as number[]).reduce((sum, count) => sum + count, 0);

/** In ascending order. */
export function heavyBands({ shift, counts }: Bands, rows: number): number[] {
  const links = sumOf(counts);
  const most = Math.max(HEAVY_SHARE * links, 2 * partitionSize(rows + links));
  return shift === 0 ? [] : [...counts.keys()].filter((band) => counts[band] > most);
}

/**
 * All partitions of `rows` rows, at least one. A range is a stretch of heavy bands, with a band for each row, or of
 * others. `degree` is asked only for the rows of heavy bands.
 */
export function partitionRanges(bands: Bands, rows: number, degree: (r: number) => number): PartitionRange[] {
  const width = 2 ** bands.shift;
  const size = partitionSize(rows + sumOf(bands.counts));
  const heavy = new Set(heavyBands(bands, rows));
  const ranges: PartitionRange[] = [];
  let [low, first] = [0, 0];
  do {
    const isHeavy = heavy.has(low / width);
    let high = low;
    while (high < rows && heavy.has(high / width) === isHeavy) high = Math.min(rows, high + width);
    const step = isHeavy ? 1 : width;
    const countAt = (r: number) => (isHeavy ? degree(r) : bands.counts[r / width]);
    const counts = Array.from({ length: Math.ceil((high - low) / step) }, (_, k) => countAt(low + k * step));
    const cuts = [low];
    for (let k = 0, taken = 0; k < counts.length; taken += step + counts[k++]) {
      if (taken === 0 || taken + step + counts[k] <= size) continue;
      cuts.push(low + k * step);
      taken = 0;
    }
    ranges.push({ first, cuts: [...cuts, high], shift: isHeavy ? 0 : bands.shift, counts, links: sumOf(counts) });
    first += cuts.length;
    low = high;
  } while (low < rows);
  return ranges;
}

export const cutsOf = (ranges: PartitionRange[]): number[] => [0, ...ranges.flatMap(({ cuts }) => cuts.slice(1))];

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
