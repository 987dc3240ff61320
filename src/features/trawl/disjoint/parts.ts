// Parts: sets of centers, each with its links from the marked fans. Parts share no link, so they are covered apart.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { orderBy } from '../../../core/counting-sort.js';
import type { Adjacency } from '../../../core/csr.js';
import { gather } from '../../../core/gather.js';
import type { Rows } from '../../../core/rows.js';

/** The centers of one leader stay together until a part is this many times as large as it should be. */
const OVERSIZE = 4;
/** Pages are scanned so many in a call. V8 compiles one long call while it runs, and again for the next round. */
const STRETCH = 1 << 13;

/**
 * Packs the centers that have a leader into parts of about `partLinks` links. Centers with one leader are likely to
 * be in the same cores, and so are those whose leaders are near each other. Each part is a row of `centers`, unsorted.
 */
export function packParts(
  leaders: Uint32Array,
  centerRows: Rows,
  partLinks: number,
): { centers: Adjacency; links: number[] } {
  const marked = new Uint32List();
  for (let from = 0; from < leaders.length; from += STRETCH)
    listLed(leaders, from, Math.min(leaders.length, from + STRETCH), marked);
  const keys = new Uint32Array(marked.length);
  gather(leaders, marked.array, 0, keys.length, keys);
  const targets = orderBy(keys);
  gather(marked.array, targets, 0, targets.length, targets);
  const starts = [0];
  const links: number[] = [];
  for (let k = 0; k < targets.length; starts.push(k)) {
    let sum = 0;
    do sum += centerRows.degree(targets[k++]);
    while (
      k < targets.length &&
      (sum < partLinks || (sum < OVERSIZE * partLinks && leaders[targets[k]] === leaders[targets[k - 1]]))
    );
    links.push(sum);
  }
  return { centers: { offsets: Uint32Array.from(starts), targets }, links };
}

function listLed(leaders: Uint32Array, from: number, to: number, marked: Uint32List): void {
  for (let page = from; page < to; page++) if (leaders[page] !== NONE) marked.push(page);
}

/** The links of some centers. */
export interface Part {
  /** In ascending order. */
  readonly centers: Uint32Array;
  /** Each center's fans. */
  readonly rows: Adjacency;
  /** How many pages the graph has. */
  readonly pages: number;
}

/** `isFan` has a bit for each page. The rows are put in `links`. */
export function readPart(centers: Uint32Array, centerRows: Rows, isFan: Int32Array, links: Uint32List): Part {
  const offsets = new Uint32Array(centers.length + 1);
  links.length = 0;
  for (let c = 0; c < centers.length; c++) {
    const fans = centerRows.row(centers[c]);
    links.reserve(fans.length);
    links.length = keepMarked(fans, isFan, links.array, links.length);
    offsets[c + 1] = links.length;
  }
  return { centers, rows: { offsets, targets: links.view() }, pages: centerRows.count };
}

/** Returns where the marked fans end in `into`. */
function keepMarked(fans: Uint32Array, isFan: Int32Array, into: Uint32Array, start: number): number {
  let end = start;
  for (let k = 0; k < fans.length; k++) {
    const fan = fans[k];
    into[end] = fan;
    end += (isFan[fan >>> 5] >>> fan) & 1;
  }
  return end;
}
