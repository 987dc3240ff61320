// Parts: sets of centers, each with its links from the marked fans. Parts share no link, so they are covered apart.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { orderBy } from '../../../core/counting-sort.js';
import { type Adjacency, findLink, row, rowCount, transpose } from '../../../core/csr.js';
import type { Rows } from '../../../core/rows.js';
import type { CoreSize } from '../bipartite.js';
import { type CoreList, centersOf, coreCount, fansOf } from '../core-list.js';
import { peel } from '../peel.js';
import { disjointCores } from './cover.js';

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

/** The links of some centers, with the fans numbered from 0 in the order of their pages. */
export interface Part {
  /** In ascending order. */
  readonly centers: Uint32Array;
  readonly fans: Uint32Array;
  /** Each center's fans. */
  readonly rows: Adjacency;
}

/** `isFan` has a bit for each page. */
export function readPart(centers: Uint32Array, centerRows: Rows, isFan: Int32Array): Part {
  const offsets = new Uint32Array(centers.length + 1);
  const links = new Uint32List(centers.reduce((sum, center) => sum + centerRows.degree(center), 1));
  const present = new BitSet(centerRows.count);
  for (let c = 0; c < centers.length; c++) {
    const fans = centerRows.row(centers[c]);
    for (let k = 0; k < fans.length; k++) {
      links.array[links.length] = fans[k];
      links.length += (isFan[fans[k] >>> 5] >>> fans[k]) & 1;
    }
    offsets[c + 1] = links.length;
  }
  const targets = links.view();
  for (let k = 0; k < targets.length; k++) present.add(targets[k]);
  const fans = new Uint32Array(present.count());
  for (let k = 0; k < targets.length; k++) {
    const page = targets[k];
    targets[k] = present.rank(page);
    fans[targets[k]] = page;
  }
  return { centers, fans, rows: { offsets, targets } };
}

/** The cores are over the part's own numbers. */
export function coverPart(
  { fans, rows }: Part,
  size: CoreSize,
  siteOf: Uint32Array | undefined,
  isLate: () => boolean,
) {
  const sites = siteOf && fans.map((page) => siteOf[page]);
  return disjointCores(peel(transpose(rows, fans.length), size, sites, rows).graph, size, isLate);
}

/**
 * The part's links that are in no core, as `center, fan, center, fan, ...` in pages and in ascending order. Those of a
 * center that has fewer than `leastFans` are left out.
 */
export function leftoverLinks({ centers, fans, rows }: Part, cores: CoreList, leastFans: number): Uint32Array {
  const isUsed = new Uint8Array(rows.targets.length);
  for (let c = 0; c < coreCount(cores); c++) {
    const members = fansOf(cores, c);
    for (const center of centersOf(cores, c)) {
      for (let k = 0, at = findLink(rows, center, members[0]); k < members.length; k++, at++) {
        if (rows.targets[at] !== members[k]) at = findLink(rows, center, members[k]);
        isUsed[at] = 1;
      }
    }
  }
  const pairs = new Uint32List();
  for (let c = 0; c < rowCount(rows); c++) {
    const start = pairs.length;
    pairs.reserve(2 * row(rows, c).length);
    for (let k = rows.offsets[c]; k < rows.offsets[c + 1]; k++) {
      if (isUsed[k] === 1) continue;
      pairs.array[pairs.length++] = centers[c];
      pairs.array[pairs.length++] = fans[rows.targets[k]];
    }
    if (pairs.length - start < 2 * leastFans) pairs.length = start;
  }
  return pairs.view();
}
