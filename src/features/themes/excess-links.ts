// Where most links are noise, finds the pages that have too many links with one community for chance.
// assembly/excess-links.ts has the rule.
import type { Rows } from '../../core/rows.js';
import type { CoreList } from '../trawl/index.js';
import type { Memberships } from './memberships.js';
import { forBatches, withKernel } from './pass-kernel.js';
import type { Links, Range } from './sweep.js';

/** For each side of each community: the share of all links that leave its hubs, or that reach its authorities. */
export function sideShares(links: Links, { offsets, pages }: CoreList): Float32Array {
  const shares = new Float32Array(offsets.length - 1);
  for (let side = 0; side < shares.length; side++)
    shares[side] = shareOf(side & 1 ? links.in : links.out, pages, offsets[side], offsets[side + 1]);
  return shares;
}

function shareOf(rows: Rows, pages: Uint32Array, from: number, to: number): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += rows.degree(pages[k]);
  return sum / rows.links;
}

/** Each page's community: a member's best, the one that another page joins, or NONE. */
export function joinByExcess(links: Links, memberships: Memberships, shares: Float32Array, range: Range): Uint32Array {
  const pages = range.to - range.from;
  return withKernel({ memberships }, (kernel) => {
    const joined = kernel.allocate(4 * pages);
    kernel.wasm.openJoining(kernel.push(shares));
    forBatches(kernel, links, memberships.ofPage, range, () => kernel.wasm.joinByExcess(joined, links.out.count));
    return kernel.copy(Uint32Array, joined, pages);
  });
}
