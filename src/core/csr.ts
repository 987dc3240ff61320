// Adjacency arrays in compressed sparse rows, on shared memory. Each row is sorted and has no repeats:
// the builder sees to that once, and every kernel relies on it.

import { lowerBound, NONE, sharedUint32, sortRange } from './arrays.js';
import { WebtrawlError } from './errors.js';

/** Row `r` is `targets[offsets[r], offsets[r + 1])`. */
export interface Adjacency {
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

/** Pages are numbered from 0. `in` is the transpose of `out`. No page links to itself. */
export interface Graph {
  readonly pages: number;
  readonly out: Adjacency;
  readonly in: Adjacency;
}

/** Offsets are 32 bits wide. */
export const MAX_LINKS = NONE - 1;
/** Kernels hold page numbers in signed 32-bit integers, and the loader keeps one more bit beside each. */
export const MAX_PAGES = 2 ** 30;

export const rowCount = (rows: Adjacency): number => rows.offsets.length - 1;
export const degree = (rows: Adjacency, r: number): number => rows.offsets[r + 1] - rows.offsets[r];
export const row = (rows: Adjacency, r: number): Uint32Array =>
  rows.targets.subarray(rows.offsets[r], rows.offsets[r + 1]);

/** The place of a link in `targets`, or -1. */
export function findLink(rows: Adjacency, source: number, target: number): number {
  const end = rows.offsets[source + 1];
  const at = lowerBound(rows.targets, target, rows.offsets[source], end);
  return at < end && rows.targets[at] === target ? at : -1;
}

/** Hands `visit` batches of `row, value, row, value, ...`. It is called twice, first only to count the rows. */
export type PairBatches = (visit: (pairs: Uint32Array) => void, isCounting: boolean) => void;

export function buildAdjacency(rows: number, batches: PairBatches): Adjacency {
  const offsets = sharedUint32(rows + 1);
  let total = 0;
  batches((pairs) => {
    for (let k = 0; k < pairs.length; k += 2) offsets[pairs[k] + 1]++;
    total += pairs.length / 2;
  }, true);
  if (total > MAX_LINKS) {
    throw new WebtrawlError(
      'resources',
      `${total} links are more than the ${MAX_LINKS} that a run holds. Load fewer files, or use --grain host`,
    );
  }
  countsToStarts(offsets);
  const targets = sharedUint32(total);
  batches((pairs) => {
    for (let k = 0; k < pairs.length; k += 2) targets[offsets[pairs[k] + 1]++] = pairs[k + 1];
  }, false);
  return sortRows(offsets, targets);
}

/** Leaves row r's start in `offsets[r + 1]`. Filling the row advances that to its end, where it belongs. */
export function countsToStarts(offsets: Uint32Array): void {
  let start = offsets[0];
  for (let r = 1; r < offsets.length; r++) {
    const count = offsets[r];
    offsets[r] = start;
    start += count;
  }
}

function sortRows(offsets: Uint32Array, targets: Uint32Array): Adjacency {
  let kept = 0;
  let start = 0;
  for (let r = 1; r < offsets.length; r++) {
    const end = offsets[r];
    const first = kept;
    sortRange(targets, start, end);
    for (let k = start; k < end; k++) {
      if (kept === first || targets[k] !== targets[kept - 1]) targets[kept++] = targets[k];
    }
    offsets[r] = kept;
    start = end;
  }
  return { offsets, targets: targets.subarray(0, kept) };
}

/** The counters of this many columns fit the processor's cache, and a column's place among them fits 16 bits. */
const BAND_BITS = 16;

/** Links are first dealt into bands of columns, and then each band is sorted, so that no step writes all over memory. */
export function transpose(rows: Adjacency, columns = rowCount(rows)): Adjacency {
  const { bands, places } = dealIntoBands(rows, columns);
  const { targets } = bands;
  const offsets = sharedUint32(columns + 1);
  let unsorted = new Uint32Array();
  for (let band = 0; band < rowCount(bands); band++) {
    const [start, end] = [bands.offsets[band], bands.offsets[band + 1]];
    if (unsorted.length < end - start) unsorted = new Uint32Array(end - start);
    unsorted.set(row(bands, band));
    const ends = offsets.subarray(band << BAND_BITS, ((band + 1) << BAND_BITS) + 1);
    sortBand(unsorted, places.subarray(start, end), ends, targets);
  }
  return { offsets, targets };
}

/** For each band, the rows of its links; and beside each link, the place of its column in the band. */
function dealIntoBands(rows: Adjacency, columns: number): { bands: Adjacency; places: Uint16Array } {
  const from = rows.targets;
  const offsets = new Uint32Array(Math.ceil(columns / 2 ** BAND_BITS) + 1);
  for (let k = 0; k < from.length; k++) offsets[(from[k] >>> BAND_BITS) + 1]++;
  countsToStarts(offsets);
  const targets = sharedUint32(from.length);
  const places = new Uint16Array(from.length);
  for (let r = 0, k = 0, count = rowCount(rows); r < count; r++) {
    for (const end = rows.offsets[r + 1]; k < end; k++) {
      const at = offsets[(from[k] >>> BAND_BITS) + 1]++;
      targets[at] = r;
      places[at] = from[k];
    }
  }
  return { bands: { offsets, targets }, places };
}

/** `offsets` is the band's part of all offsets, of which only the first is set. */
function sortBand(unsorted: Uint32Array, places: Uint16Array, offsets: Uint32Array, targets: Uint32Array): void {
  for (let k = 0; k < places.length; k++) offsets[places[k] + 1]++;
  countsToStarts(offsets);
  for (let k = 0; k < places.length; k++) targets[offsets[places[k] + 1]++] = unsorted[k];
}

export const graphOf = (out: Adjacency): Graph => ({ pages: rowCount(out), out, in: transpose(out) });
