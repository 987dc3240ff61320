// Where most links are noise, finds the pages that have too many links with one community for chance.
//
// A page with d in-links expects e = d * (out-links of c's hubs) / (all links) of them from the hubs of community c,
// and likewise for its out-links to c's authorities. It joins the community with the least e^k / k! for its k links,
// if that is below 1 / pages: then each community gains less than about one page by chance.
import { NONE } from '../../core/arrays.js';
import { prefetch } from '../../core/gather.js';
import type { Partition } from '../../core/rows.js';
import type { CoreList } from '../trawl/index.js';
import { bestCommunity, type Memberships, MOST_SIDES } from './memberships.js';
import { blocksOf, type Links, type Range } from './sweep.js';
import { degreeIn, MOST_VOTERS, Votes } from './votes.js';

/** For each side of each community: the share of all links that leave its hubs, or that reach its authorities. */
export function sideShares(links: Links, { offsets, pages }: CoreList): Float32Array {
  return new Float32Array(offsets.length - 1).map((_, side) => {
    const rows = side & 1 ? links.in : links.out;
    let sum = 0;
    for (let k = offsets[side]; k < offsets[side + 1]; k++) sum += rows.degree(pages[k]);
    return sum / rows.links;
  });
}

/** Each page's community: a member's best, the one that another page joins, or NONE. */
export function joinByExcess(links: Links, memberships: Memberships, shares: Float32Array, range: Range): Uint32Array {
  const { offsets, sides } = memberships;
  const joined = new Uint32Array(range.to - range.from);
  const votes = new Votes();
  const found = new Uint32Array(MOST_SIDES * MOST_VOTERS);
  let least = 0;
  const test = (rows: Partition, page: number, role: number) => {
    const degree = degreeIn(rows, page);
    if (degree < 2 || degree > MOST_VOTERS) return;
    prefetch(offsets, rows.targets, rows.offsets[page - rows.first], rows.offsets[page - rows.first] + degree);
    let count = 0;
    for (let e = rows.offsets[page - rows.first], end = e + degree; e < end; e++) {
      const other = rows.targets[e];
      for (let k = offsets[other], last = Math.min(offsets[other + 1], k + MOST_SIDES); k < last; k++)
        if ((sides[k] & 1) === role) found[count++] = sides[k];
    }
    if (count < 2) return;
    votes.reset(count);
    for (let k = 0; k < count; k++) votes.add(found[k], 1);
    for (let k = 0; k < votes.size; k++) {
      if (votes.sums[k] < 2) continue;
      let chance = 1;
      for (let n = 1; n <= votes.sums[k]; n++) chance *= (degree * shares[votes.labels[k]]) / n;
      if (chance >= least) continue;
      least = chance;
      joined[page - range.from] = votes.labels[k] >>> 1;
    }
  };
  for (const { from, to, a, b } of blocksOf(links.out, links.in, range)) {
    for (let page = from; page < to; page++) {
      joined[page - range.from] = bestCommunity(memberships, page);
      if (joined[page - range.from] !== NONE) continue;
      least = 1 / links.out.count;
      test(a, page, 1);
      test(b, page, 0);
    }
  }
  return joined;
}
