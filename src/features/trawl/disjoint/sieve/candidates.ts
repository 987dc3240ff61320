// What the sieve finds for a range of seeds, and how the ranges' results are put together.
import { NONE } from '../../../../core/arrays.js';
import type { Rows } from '../../../../core/rows.js';

export interface Candidates {
  readonly fans: Uint32Array;
  /** `center, leader, center, leader, ...`. A center's leader stands for the first seed that marked it. */
  readonly centers: Uint32Array;
}

/** A center keeps its first leader. */
export function addCenters(centers: Uint32Array, leaders: Uint32Array): void {
  for (let k = 0; k < centers.length; k += 2) if (leaders[centers[k]] === NONE) leaders[centers[k]] = centers[k + 1];
}

/** `isFan` has a bit for each page. Returns how many links the new fans have. */
export function addFans(fans: Uint32Array, isFan: Int32Array, fanRows: Rows): number {
  let links = 0;
  for (let k = 0; k < fans.length; k++) {
    const fan = fans[k];
    if ((isFan[fan >>> 5] >>> fan) & 1) continue;
    isFan[fan >>> 5] |= 1 << fan;
    links += fanRows.degree(fan);
  }
  return links;
}
