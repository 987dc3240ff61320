// Chooses the cores to grow, and cuts them into batches that can be grown apart. Cores that share pages usually grow
// into one community, so they go to one batch, largest first; there a core is skipped once a community holds it.
import { Uint32List } from '../../core/arrays.js';
import { orderBy } from '../../core/counting-sort.js';
import { IdTable } from '../../core/id-table.js';
import { type CoreList, CoreListBuilder, centersOf, coreCount, fansOf, Groups } from '../trawl/index.js';
import type { Grown, Seeded } from './community.js';
import type { CommunityGrower } from './grow.js';
import { CoreHomes } from './memberships.js';

/** A batch ends with the first group of cores that takes it past its size; a group is cut at four times that. */
const SMALLEST_BATCH = 1024;
const MOST_BATCHES = 256;

/**
 * With `overlapping` cores, of which there can be billions, only those are seeds that bring a fan or a center that no
 * earlier seed has. So there are at most two for each page.
 */
export function chooseSeeds(lists: Iterable<[CoreList, number]>, pages: number, overlapping: boolean): Seeded {
  const seeds = new CoreListBuilder();
  const numbers = new Uint32List();
  const roles = new Uint8Array(overlapping ? pages : 0);
  for (const [cores, first] of lists) {
    for (let core = 0; core < coreCount(cores); core++) {
      if (overlapping && !takeRoles(cores, core, roles)) continue;
      for (const side of [fansOf(cores, core), centersOf(cores, core)]) seeds.addSide(side, side.length);
      numbers.push(first + core);
    }
  }
  return { ...seeds.view(), seeds: numbers.view() };
}

function takeRoles({ offsets, pages }: CoreList, core: number, roles: Uint8Array): boolean {
  let fresh = 0;
  for (let k = offsets[2 * core]; k < offsets[2 * core + 2]; k++) {
    const role = k < offsets[2 * core + 1] ? 1 : 2;
    fresh |= role & ~roles[pages[k]];
    roles[pages[k]] |= role;
  }
  return fresh !== 0;
}

/** Batch `b` is the seeds `order[starts[b], starts[b + 1])`. */
export function batchSeeds(
  { offsets, pages, seeds }: Seeded,
  pageCount: number,
): { order: Uint32Array; starts: number[] } {
  const groups = new Groups(pageCount);
  const firstCenters = seeds.map((_, seed) => pages[offsets[2 * seed + 1]]);
  firstCenters.forEach((first, seed) => {
    const root = groups.root(first);
    for (let k = offsets[2 * seed + 1]; k < offsets[2 * seed + 2]; k++) groups.join(root, pages[k]);
  });
  const byCenter = orderBy(firstCenters);
  const order = orderBy(byCenter.map((seed) => groups.root(firstCenters[seed]))).map((place) => byCenter[place]);
  const groupAt = (at: number) => groups.root(firstCenters[order[at]]);
  const wanted = Math.max(SMALLEST_BATCH, order.length / MOST_BATCHES);
  const starts = [0];
  for (let at = 1; at <= order.length; at++) {
    const size = at - starts[starts.length - 1];
    if (at === order.length || size >= 4 * wanted || (size >= wanted && groupAt(at) !== groupAt(at - 1)))
      starts.push(at);
  }
  return { order, starts };
}

export function growBatch(grower: CommunityGrower, cores: Seeded, batch: Uint32Array): Grown {
  const { offsets } = cores;
  const links = (seed: number) =>
    (offsets[2 * seed + 1] - offsets[2 * seed]) * (offsets[2 * seed + 2] - offsets[2 * seed + 1]);
  const homes = new CoreHomes(new IdTable());
  const members = new CoreListBuilder();
  const [ties, seeds, scores] = [new Uint32List(), new Uint32List(), [] as number[]];
  for (const seed of batch.slice().sort((a, b) => links(b) - links(a) || a - b)) {
    if (homes.homeOf(cores, seed) >= 0 || !grower.grow(fansOf(cores, seed), centersOf(cores, seed))) continue;
    for (const side of [grower.hubs, grower.authorities]) {
      members.addSide(side.pages, side.length);
      for (let k = 0; k < side.length; k++) ties.push(side.ties[k]);
    }
    homes.add(members.view(), seeds.length);
    seeds.push(cores.seeds[seed]);
    scores.push(grower.score);
  }
  return { ...members.view(), ties: ties.view(), seeds: seeds.view(), scores: Float64Array.from(scores) };
}
