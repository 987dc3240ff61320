// Tests whether the links of the periphery, the pages in no community, say anything. A clustering algorithm cannot
// tell: it finds groups of good modularity in a random graph too.
//
// For a sampled page p with neighbours u and v, and a neighbour v' of another sampled page, it compares the closeness
// of u and v with that of u and v', where closeness is the sum of 1 / degree over the common neighbours other than the
// sampled pages. If links are random, each pair is as often the closer. The periphery is noise unless
//   (wins - losses - 3 * sqrt(wins + losses)) / samples > LEAST_EXCESS.
// The excess (wins - losses) / samples is 0.25 to 0.9 on thirteen real graphs, and at most 0.02 on graphs of planted
// topics among random links.
import type { Memberships } from './memberships.js';
import { type Links, uniformOf } from './sweep.js';

/** Allows for the few pages of a noisy periphery that belong to a community which was missed. */
const LEAST_EXCESS = 0.03;
const SAMPLES = 1024;
/** The test ends early once it has passed with so many. */
const FEWEST_SAMPLES = 128;
const DRAWS = 32 * SAMPLES;
/** A page with more links is close to everything, and slow to compare. */
const MOST_LINKS = 1000;

/** False also if most linked pages are members, or too few pages can be sampled: there is then little noise to fear. */
export function peripheryIsNoise(links: Links, { offsets }: Memberships): boolean {
  const degree = (page: number) => links.out.degree(page) + links.in.degree(page);
  const around = (page: number) => new Set([...links.out.row(page), ...links.in.row(page)]);
  const isComparable = (page: number) => degree(page) > 1 && degree(page) <= MOST_LINKS;
  let [members, samples, wins, losses] = [0, 0, 0, 0];
  let previous: { page: number; nearV: Set<number> } | undefined;
  for (let draw = 0; draw < DRAWS && samples < SAMPLES; draw++) {
    const pick = (count: number, salt: number) => Math.ceil(count * uniformOf(draw, salt)) - 1;
    const page = pick(links.out.count, 0);
    if (!isComparable(page)) continue;
    if (offsets[page + 1] > offsets[page]) {
      if (++members > samples + FEWEST_SAMPLES) return false;
      continue;
    }
    const neighbours = [...around(page)].filter(isComparable);
    if (neighbours.length < 2) continue;
    const [u] = neighbours.splice(pick(neighbours.length, 1), 1);
    const v = neighbours[pick(neighbours.length, 2)];
    const nearV = around(v).add(v);
    if (previous) {
      const nearU = around(u).add(u);
      nearU.delete(page);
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
