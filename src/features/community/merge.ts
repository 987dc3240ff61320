// Reports each community once. Many cores grow into the same community, or into a part or a blend of others.
//
// Communities are taken best first. One is merged away if SAME of its pages are in a single better one, or more than
// NOTHING_NEW are in any. Of those left, a page stays in each where it has BELONGING of the ties that it has where it
// has most, or is tied to that share of the other side; so a page can be in several, but not by a stray link or two.
import { Uint32List } from '../../core/arrays.js';
import { CoreListBuilder } from '../trawl/index.js';
import { bestFirst, type Grown, type Seeded, SMALLEST_SIDE } from './community.js';
import { Memberships } from './memberships.js';

const SAME = 1 / 2;
const NOTHING_NEW = 2 / 3;
const BELONGING = 2 / 3;

/** The communities that are left stay in the order in which they came. */
export function mergeCommunities(grown: Grown, pageCount: number): Seeded {
  const { offsets, pages, ties } = grown;
  const distinct = distinctOnes(grown, pageCount).sort();
  const mostTies = new Uint32Array(pageCount);
  for (const community of distinct) {
    for (let k = offsets[2 * community]; k < offsets[2 * community + 2]; k++)
      mostTies[pages[k]] = Math.max(mostTies[pages[k]], ties[k]);
  }
  const size = (side: number) => offsets[side + 1] - offsets[side];
  /** Lists the pages that belong to a side, and says whether they are enough. */
  const stands = (side: number, left: Uint32List) => {
    left.length = 0;
    for (let k = offsets[side]; k < offsets[side + 1]; k++) {
      if (ties[k] >= BELONGING * Math.min(mostTies[pages[k]], size(side ^ 1))) left.push(pages[k]);
    }
    return left.length >= Math.min(SMALLEST_SIDE, size(side));
  };
  const [hubs, authorities, seeds] = [new Uint32List(), new Uint32List(), new Uint32List()];
  const merged = new CoreListBuilder();
  for (const community of distinct) {
    if (!stands(2 * community, hubs) || !stands(2 * community + 1, authorities)) continue;
    merged.addSide(hubs.array, hubs.length);
    merged.addSide(authorities.array, authorities.length);
    seeds.push(grown.seeds[community]);
  }
  return { ...merged.view(), seeds: seeds.view() };
}

function distinctOnes(grown: Grown, pageCount: number): Uint32Array {
  const taken = new Memberships(pageCount);
  const pages = new Uint32List();
  const kept = new Uint32List();
  for (const community of bestFirst(grown.scores, grown.seeds)) {
    listPages(grown, community, pages);
    const known = taken.overlaps(pages.array, 0, pages.length);
    let most = 0;
    for (let k = 0; k < taken.met.length; k++) most = Math.max(most, taken.shared.array[taken.met.array[k]]);
    if (most >= SAME * pages.length || known > NOTHING_NEW * pages.length) continue;
    taken.add(kept.length, pages.array, 0, pages.length);
    kept.push(community);
  }
  return kept.view();
}

/** A community's pages, each once. */
function listPages({ offsets, pages }: Seeded, community: number, into: Uint32List): void {
  const middle = offsets[2 * community + 1];
  const end = offsets[2 * community + 2];
  into.length = 0;
  for (let hub = offsets[2 * community], authority = middle; hub < middle || authority < end; ) {
    const order = hub === middle ? 1 : authority === end ? -1 : pages[hub] - pages[authority];
    into.push(pages[order <= 0 ? hub : authority]);
    if (order <= 0) hub++;
    if (order >= 0) authority++;
  }
}
