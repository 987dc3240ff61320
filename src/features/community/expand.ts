// The steps of the expand stage: choose seeds, grow them, describe what grew, and store it.
import { lowerBound } from '../../core/arrays.js';
import type { Settings } from '../../core/settings.js';
import type { StageContext } from '../../runtime/stage.js';
import type { Workers } from '../../runtime/workers.js';
import { Snapshot, whileDecoding } from '../load/index.js';
import { prepareToName } from '../naming/index.js';
import { type CoreList, Cores, type TrawlSettings } from '../trawl/index.js';
import { inOrder } from './assemble.js';
import { SMALLEST_SIDE } from './community.js';
import type { DescribedBatch, Requirements } from './describe.js';
import { expansionGraphOf, sizeOf } from './expansion-graph.js';
import { passesOver } from './grow.js';
import { fitCommunities } from './growth/fit.js';
import { clearMembers } from './growth/members.js';
import { chooseSeeds, type Seeds } from './growth/seeds.js';
import type { GrowthSummary } from './growth-summary.js';
import { MemberPlaces } from './member-places.js';
import { CorePlacer } from './place-cores.js';
import type { expandSettings } from './settings.js';
import { writeCommunities } from './stored.js';
import { describe } from './tasks.js';

/** Communities are described in batches of about this many members; one batch alone stays on this thread. */
const BATCH_MEMBERS = 4096;
const MOST_BATCHES = 256;

export interface Expanded {
  readonly summary: GrowthSummary;
  /** Best first: row 2c has the hubs of community c, and row 2c + 1 its authorities, each side best first. */
  readonly members: CoreList;
  /** 1 for a community whose hubs repeat one list. These come last. */
  readonly copied: Uint8Array;
}

export async function expand(
  context: StageContext,
  { minMembers }: Settings<typeof expandSettings>,
): Promise<Expanded> {
  const { run, workers, result } = context;
  const { pages } = run.view(Snapshot);
  const cores = run.view(Cores);
  const trawl = run.settings<TrawlSettings>('trawl');
  workers.progress('choosing cores to grow');
  const links = expansionGraphOf(run);
  const { seeds, size } = await whileDecoding(workers, [links.out, links.in], () => ({
    seeds: chooseSeeds(cores.batches(), pages, trawl.all),
    size: sizeOf(links),
  }));
  const smallest = { hub: Math.min(SMALLEST_SIDE, trawl.fans), authority: Math.min(SMALLEST_SIDE, trawl.centers) };
  const requirements = { size, smallest, minMembers };
  const { columns, ending } = await growInOrder(workers, seeds, requirements);
  await workers.freeMemory();
  const { members, copied } = columns;
  const places = new MemberPlaces(members, pages);
  function* coreLists() {
    for (const batch of copied.length > 0 ? cores.batches() : []) {
      workers.progress('placing cores', batch[1], cores.count, 'cores');
      yield batch;
    }
  }
  const seedCores = new Float64Array(columns.seeds).map((seed) => seeds.cores[seed]);
  const placed = new CorePlacer(places.sides, copied.length).place(coreLists(), seedCores);
  writeCommunities(result, { ...columns, ...placed }, places.takePlaces());
  const summary = {
    communities: copied.length,
    copied: copied.length - lowerBound(copied, 1),
    cores: cores.count,
    placedCores: placed.coreCounts.reduce((sum, count) => sum + count, 0),
    ...ending,
    pages: places.memberPages,
  };
  return { summary, members, copied };
}

/** Each step is a function of its own, so that its arrays can be freed before the next. */
async function growInOrder(workers: Workers, seeds: Seeds, requirements: Requirements) {
  const { described, ...ending } = await growAndDescribe(workers, seeds, requirements);
  await workers.freeMemory();
  workers.progress('ordering communities');
  const total = (count: (batch: DescribedBatch) => number) => described.reduce((sum, batch) => sum + count(batch), 0);
  const leftOut = { byChance: total((batch) => batch.byChance), tooSmall: total((batch) => batch.tooSmall) };
  return { columns: inOrder(described), ending: { ...ending, ...leftOut } };
}

async function growAndDescribe(workers: Workers, seeds: Seeds, requirements: Requirements) {
  const { grown, ...ending } = await grow(workers, seeds, requirements);
  await workers.freeMemory();
  return { described: await describeAll(workers, grown, requirements), ...ending };
}

async function grow(workers: Workers, seeds: Seeds, { size, smallest }: Requirements) {
  const passes = passesOver(workers);
  const fit = await fitCommunities(size, seeds, smallest, passes);
  passes.end();
  return { grown: clearMembers(fit), merged: fit.merged, rounds: fit.rounds, unsettled: fit.unsettled };
}

async function describeAll(workers: Workers, grown: CoreList, requirements: Requirements) {
  const count = (grown.offsets.length - 1) / 2;
  const members = workers.share('members', { ...grown });
  const wanted = Math.max(BATCH_MEMBERS, grown.pages.length / MOST_BATCHES);
  const membersIn = ({ from, to }: { from: number; to: number }) => grown.offsets[2 * to] - grown.offsets[2 * from];
  const batches = [];
  for (let from = 0, to = 1; to <= count; to++) {
    if (to < count && membersIn({ from, to }) < wanted) continue;
    batches.push({ members, from, to, ...requirements });
    from = to;
  }
  prepareToName(workers.run, count);
  const described = await workers.map(describe, batches, {
    step: 'ranking and naming',
    unit: 'pages',
    weight: membersIn,
  });
  workers.unshare(members);
  return described;
}
