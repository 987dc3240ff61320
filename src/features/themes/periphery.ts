// Tests whether the links of the periphery, the pages in no community, say anything. A clustering algorithm cannot
// tell: it finds groups of good modularity in a random graph too.
//
// For a sampled page p with neighbours u and v, and a neighbour v' of another sampled page, it compares the closeness
// of u and v with that of u and v', where closeness is the sum of 1 / degree over the pages near both, other than the
// sampled ones. If links are random, each pair is as often the closer. The periphery is noise unless
//   (wins - losses - 3 * sqrt(wins + losses)) / samples > LEAST_EXCESS.
// The excess (wins - losses) / samples is 0.29 to 0.75 on five real graphs, and about 0 on graphs of planted
// topics among random links.
import { NONE } from '../../core/arrays.js';
import type { Memberships } from './memberships.js';
import { type Links, uniformOf } from './sweep.js';

/** Allows for the few pages of a noisy periphery that belong to a community which was missed. */
const LEAST_EXCESS = 0.03;
const SAMPLES = 512;
/** The test ends early once it has passed with so many. */
const FEWEST_SAMPLES = 64;
const DRAWS = 64 * SAMPLES;
/** A page with more links is close to everything, and slow to compare. */
const MOST_LINKS = 1000;
/** A page's neighbours are near it; where they are fewer than this, so are theirs. Sparse groups have few short cycles. */
const LEAST_NEAR = 32;

/** False also if most linked pages are members, or too few pages can be sampled: there is then little noise to fear. */
export function peripheryIsNoise(links: Links, { ofPage }: Memberships): boolean {
  const degree = (page: number) => links.out.degree(page) + links.in.degree(page);
  const around = (page: number) => [...links.out.row(page), ...links.in.row(page)];
  const isComparable = (page: number) => degree(page) > 1 && degree(page) <= MOST_LINKS;
  const near = (page: number, without: number) => {
    const found = new Set([page]);
    for (const from of found) {
      if (found.size >= LEAST_NEAR) break;
      if (from !== page && degree(from) > LEAST_NEAR) continue;
      for (const other of around(from)) if (other !== without) found.add(other);
    }
    return found;
  };
  let [members, samples, wins, losses] = [0, 0, 0, 0];
  let previous: { page: number; nearV: Set<number> } | undefined;
  for (let draw = 0; draw < DRAWS && samples < SAMPLES; draw++) {
    const pick = (count: number, salt: number) => Math.ceil(count * uniformOf(draw, salt)) - 1;
    const page = pick(links.out.count, 0);
    if (!isComparable(page)) continue;
    if (ofPage[page] !== NONE) {
      if (++members > samples + 2 * FEWEST_SAMPLES) return false;
      continue;
    }
    const neighbours = [...new Set(around(page))].filter(isComparable);
    if (neighbours.length < 2) continue;
    const [u] = neighbours.splice(pick(neighbours.length, 1), 1);
    const v = neighbours[pick(neighbours.length, 2)];
    const nearV = near(v, page);
    if (previous) {
      const nearU = near(u, page);
      nearU.delete(previous.page);
      let lead = 0;
      for (const other of nearU) {
        const sign = Number(nearV.has(other)) - Number(previous.nearV.has(other));
        if (sign !== 0) lead += sign / degree(other);
      }
      if (lead > 0) wins++;
      if (lead < 0) losses++;
      const passes = wins - losses - 3 * Math.sqrt(wins + losses) > LEAST_EXCESS * ++samples;
      if (passes && samples % FEWEST_SAMPLES === 0) return false;
    }
    previous = { page, nearV };
  }
  return samples === SAMPLES;
}
