// Finds affiliates. A page that is in no topical community is an affiliate of community c if
//   score = links(page, members of c) / links(page) > 1/2,
// counting its endorsements in both directions. Of several such communities, that with most links wins, then the best.
// A page whose only link is with a member of several communities has no clear tie, and stays out.
import { NONE } from '../../core/arrays.js';
import { gather, prefetch } from '../../core/gather.js';
import type { Partition } from '../../core/rows.js';
import { isMemberOf, type Memberships, MOST_SIDES } from './memberships.js';
import { type Affiliates, FULL_SCORE } from './stored.js';
import { blocksOf, type Links, type Range } from './sweep.js';
import { degreeIn, MOST_VOTERS, strideFor, Votes } from './votes.js';

export function findAffiliates(links: Links, memberships: Memberships, range: Range): Affiliates {
  const { offsets } = memberships;
  const community = new Uint32Array(range.to - range.from).fill(NONE);
  const scores = new Uint8Array(community.length);
  const votes = new Votes();
  for (const { from, to, a, b } of blocksOf(links.out, links.in, range)) {
    for (let page = from; page < to; page++) {
      if (offsets[page + 1] > offsets[page]) continue;
      const degree = degreeIn(a, page) + degreeIn(b, page);
      const outside = linksToNonMembers(a, page, offsets, degree / 2);
      if (2 * (outside + linksToNonMembers(b, page, offsets, degree / 2 - outside)) >= degree) continue;
      votes.reset(MOST_SIDES * Math.min(degree, 2 * MOST_VOTERS));
      const crowded = vote(votes, a, page, memberships) + vote(votes, b, page, memberships);
      if (votes.size === 0 || (degree === 1 && votes.size > 1)) continue;
      const winner = votes.winner();
      const best = votes.labels[winner];
      if (isCountedInFull(a, b, page) && 2 * (votes.sums[winner] + crowded) <= degree) continue;
      const inside = linksTo(best, a, page, memberships) + linksTo(best, b, page, memberships);
      if (2 * inside <= degree) continue;
      community[page - range.from] = best;
      scores[page - range.from] = Math.round((FULL_SCORE * inside) / degree);
    }
  }
  return { community, scores };
}

/** Stops counting at `enough`. */
function linksToNonMembers({ first, offsets, targets }: Partition, page: number, starts: Uint32Array, enough: number) {
  let count = 0;
  if (enough > 0) prefetch(starts, targets, offsets[page - first], offsets[page - first + 1]);
  for (let e = offsets[page - first], end = offsets[page - first + 1]; e < end && count < enough; e++)
    if (starts[targets[e] + 1] === starts[targets[e]]) count++;
  return count;
}

const isCountedInFull = (a: Partition, b: Partition, page: number) =>
  Math.max(degreeIn(a, page), degreeIn(b, page)) <= MOST_VOTERS;

const starts = new Uint32Array(MOST_VOTERS);

/** Returns how many of the voters are in more communities than may vote. */
function vote(votes: Votes, rows: Partition, page: number, { offsets, sides }: Memberships): number {
  const stride = strideFor(degreeIn(rows, page));
  const from = rows.offsets[page - rows.first];
  const to = rows.offsets[page - rows.first + 1];
  if (stride === 1) {
    gather(offsets, rows.targets, from, to, starts);
    prefetch(sides, starts, 0, to - from);
  }
  let crowded = 0;
  for (let e = from; e < to; e += stride) {
    const start = offsets[rows.targets[e]];
    const end = offsets[rows.targets[e] + 1];
    crowded += +(end - start > MOST_SIDES);
    for (let k = start, last = Math.min(end, start + MOST_SIDES); k < last; k++)
      if (k === start || sides[k] >>> 1 !== sides[k - 1] >>> 1) votes.add(sides[k] >>> 1, stride);
  }
  return crowded;
}

function linksTo(community: number, { first, offsets, targets }: Partition, page: number, memberships: Memberships) {
  let count = 0;
  for (let e = offsets[page - first], end = offsets[page - first + 1]; e < end; e++)
    if (isMemberOf(memberships, targets[e], community)) count++;
  return count;
}
