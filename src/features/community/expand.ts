// The steps of the expand stage. Growing and describing are tasks; merging needs all communities, and is quick.

import type { Settings } from '../../core/settings.js';
import type { StageContext } from '../../runtime/stage.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import { prepareToName } from '../naming/index.js';
import type { CoreList, TrawlSettings } from '../trawl/index.js';
import { Cores } from '../trawl/index.js';
import { inOrder, placeCores } from './assemble.js';
import { fieldOf } from './candidates.js';
import { concat, concatSeeded, type Grown, type Seeded } from './community.js';
import { writeGround } from './ground.js';
import type { GrowthSummary } from './growth-summary.js';
import { mergeCommunities } from './merge.js';
import { batchSeeds, chooseSeeds } from './seeds.js';
import type { expandSettings } from './settings.js';
import { writeCommunities } from './stored.js';
import { type Batch, type Described, describe, grow, workFile } from './tasks.js';

/** Below these, starting threads takes longer than the work. */
const FEW_SEEDS = 32_768;
const FEW_COMMUNITIES = 2048;
/** Of the communities that are described together. */
const SMALLEST_BATCH = 512;
const MOST_BATCHES = 128;

const weight = ({ from, to }: Batch) => to - from;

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
  const batches = cores.count > 0 ? await growAll(context) : [];
  workers.progress('merging communities');
  const grown = {
    ...concatSeeded(batches),
    ties: concat(
      Uint32Array,
      batches.map(({ ties }) => ties),
    ),
    scores: concat(
      Float64Array,
      batches.map(({ scores }) => scores),
    ),
  };
  const described = await describeAll(context, mergeCommunities(grown, pages), minMembers);
  await workers.close();
  const columns = inOrder(described);
  const placed = placeCores(cores, columns.members, pages, workers);
  const tooSmall = described.reduce((sum, batch) => sum + batch.tooSmall, 0);
  const communities = columns.members.seeds.length;
  const summary = {
    communities,
    copied: 0,
    cores: cores.count,
    placedCores: placed.coreCounts.reduce((sum, count) => sum + count, 0),
    merged: grown.seeds.length - communities - tooSmall,
    tooSmall,
    pages: writeCommunities(result, { ...columns, ...placed }, pages),
  };
  return { summary, members: columns.members, copied: new Uint8Array(communities) };
}

async function growAll({ run, workers, work, key }: StageContext): Promise<Grown[]> {
  const { pages } = run.view(Snapshot);
  workers.progress('choosing cores to grow');
  const seeds = chooseSeeds(run.view(Cores).batches(), pages, run.settings<TrawlSettings>('trawl').all);
  const { order, starts } = batchSeeds(seeds, pages);
  writeSections(workFile(work, key, 'seeds'), { ...seeds, order });
  workers.progress('reversing links');
  const field = fieldOf(writeGround(run, workFile(work, key, 'ground')).graph);
  const batches = starts.slice(1).map((to, k) => ({ key, from: starts[k], to, field }));
  return workers.map(grow, batches, {
    step: 'growing communities',
    unit: 'cores',
    weight,
    small: order.length < FEW_SEEDS,
  });
}

async function describeAll(
  { run, workers, work, key }: StageContext,
  merged: Seeded,
  minMembers: number,
): Promise<Described[]> {
  const count = merged.seeds.length;
  if (count === 0) return [];
  writeSections(workFile(work, key, 'members'), { ...merged });
  prepareToName(run, count);
  const size = Math.max(SMALLEST_BATCH, Math.ceil(count / MOST_BATCHES));
  const batches = Array.from({ length: Math.ceil(count / size) }, (_, k) => ({
    key,
    from: k * size,
    to: Math.min(count, (k + 1) * size),
    minMembers,
  }));
  return workers.map(describe, batches, {
    step: 'ranking and naming',
    unit: 'communities',
    weight,
    small: count < FEW_COMMUNITIES,
  });
}
