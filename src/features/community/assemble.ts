// Makes the stage's result out of its tasks': communities best first, each with a name of its own and with its cores.

import { Uint32List } from '../../core/arrays.js';
import { buildAdjacency } from '../../core/csr.js';
import { IdTable } from '../../core/id-table.js';
import type { Workers } from '../../runtime/workers.js';
import { NameBook } from '../naming/index.js';
import type { Cores } from '../trawl/index.js';
import { coreCount } from '../trawl/index.js';
import { bestFirst, concat, concatOffsets, concatSeeded, type Seeded } from './community.js';
import { CoreHomes } from './memberships.js';
import { communityRecord } from './stored.js';
import type { Described } from './tasks.js';

/** With --all, one community can hold millions of cores. */
const LISTED_CORES = 1000;

export function inOrder(batches: Described[]) {
  const all = concatSeeded(batches);
  const order = bestFirst(
    concat(
      Float64Array,
      batches.map(({ scores }) => scores),
    ),
    all.seeds,
  );
  const records = concat(
    Uint8Array,
    batches.map((batch) => batch.records),
  );
  const recordOffsets = concatOffsets(batches.map((batch) => batch.recordOffsets));
  const recordOf = (community: number) => records.subarray(recordOffsets[community], recordOffsets[community + 1]);
  const names = batches.flatMap((batch) => batch.names);
  const book = new NameBook();
  function* each<T>(item: (community: number) => T): Generator<T> {
    for (const community of order) yield item(community);
  }
  return {
    ...membersInOrder(
      all,
      concat(
        Float32Array,
        batches.map(({ memberScores }) => memberScores),
      ),
      order,
    ),
    records: each(recordOf),
    names: each((community) => book.claim(names[community], () => communityRecord.decode(recordOf(community)))),
  };
}

function membersInOrder(from: Seeded, memberScores: Float32Array, order: Uint32Array) {
  const offsets = new Uint32Array(from.offsets.length);
  const pages = new Uint32Array(from.pages.length);
  const scores = new Float32Array(from.pages.length);
  for (let side = 0, at = 0; side < 2 * order.length; side++) {
    const old = 2 * order[side >>> 1] + (side & 1);
    for (let k = from.offsets[old]; k < from.offsets[old + 1]; k++, at++) {
      pages[at] = from.pages[k];
      scores[at] = memberScores[k];
    }
    offsets[side + 1] = at;
  }
  return { members: { offsets, pages, seeds: order.map((community) => from.seeds[community]) }, scores };
}

/** Gives each core to the community that grew from it, or else to the one that holds most of it, if any does. */
export function placeCores(stored: Cores, communities: Seeded, pageCount: number, workers: Workers) {
  const { seeds } = communities;
  const homes = new CoreHomes(pageCount);
  const communityOfSeed = new IdTable();
  const listed = new Uint32List();
  seeds.forEach((seed, community) => {
    homes.add(communities, community);
    communityOfSeed.intern(seed);
    listed.push(community);
    listed.push(seed);
  });
  const coreCounts = new Uint32Array(seeds.length).fill(1);
  for (const [cores, first] of seeds.length > 0 ? stored.batches() : []) {
    workers.progress('placing cores', first, stored.count, 'cores');
    for (let core = 0; core < coreCount(cores); core++) {
      const home = communityOfSeed.find(first + core) >= 0 ? -1 : homes.homeOf(cores, core);
      if (home < 0 || coreCounts[home]++ >= LISTED_CORES) continue;
      listed.push(home);
      listed.push(first + core);
    }
  }
  return { cores: buildAdjacency(seeds.length, (visit) => visit(listed.view())), coreCounts };
}
