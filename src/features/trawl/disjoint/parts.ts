// Parts: sets of centers, each with its links from the marked fans. Parts share no link, so they are covered apart.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { orderBy } from '../../../core/counting-sort.js';
import type { Adjacency } from '../../../core/csr.js';
import type { Rows } from '../../../core/rows.js';

/** The centers of one leader stay together until a part is this many times as large as it should be. */
const OVERSIZE = 4;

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
  for (let page = 0; page < leaders.length; page++) if (leaders[page] !== NONE) marked.push(page);
  const targets = orderBy(marked.view().map((page) => leaders[page])).map((k) => marked.array[k]);
  const starts: number[] = [];
  const links: number[] = [];
  for (let k = 0; k < targets.length; k++) {
    const most = k > 0 && leaders[targets[k]] === leaders[targets[k - 1]] ? OVERSIZE * partLinks : partLinks;
    if (k === 0 || links[links.length - 1] >= most) {
      starts.push(k);
      links.push(0);
    }
    links[links.length - 1] += centerRows.degree(targets[k]);
  }
  return { centers: { offsets: Uint32Array.from([...starts, targets.length]), targets }, links };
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
