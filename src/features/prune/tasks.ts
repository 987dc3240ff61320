// Pruning's tasks. Each reads one partition of the links, or a range of candidate groups.
import { Uint32List } from '../../core/arrays.js';
import { type Adjacency, row } from '../../core/csr.js';
import { arraysOf, type Shared } from '../../runtime/shared-arrays.js';
import type { Task, TaskPlace } from '../../runtime/task.js';
import { writePartition } from '../../store/rows/index.js';
import { Snapshot } from '../load/index.js';
import { type DroppedLinks, Endorsements } from './endorsements.js';
import type { GroupList } from './groups.js';
import { classifyFans, type FanClasses } from './hubs.js';
import { MirrorFinder } from './mirrors/confirm.js';
import { type Sketches, sketchRows, withRepeatedKey } from './mirrors/sketch.js';
import { type CenterLimits, limitCenters } from './popular/popular.js';
import { OpenRows } from './scratch.js';
import { RepeatFinder, type RepeatRules } from './sites/repeats.js';

type SharedRows = Shared<Pick<Adjacency, keyof Adjacency>>;

/** `Exclusions`, with handles in place of arrays. */
export interface SharedExclusions {
  readonly dropMarked: boolean;
  readonly sites?: Shared<{ isScattered: Int32Array }>;
  readonly repeats?: { readonly blocks: SharedRows; readonly blocksOf: SharedRows; readonly menus: number };
  readonly copies?: Shared<{ isCopy: Uint8Array }>;
}

/** Where a thread filters partitions. Fresh memory is slow to touch, so it is kept from task to task. */
class PartitionBuffers {
  readonly offsets = new Uint32List();
  readonly targets = new Uint32List();
}

function endorsementsIn(place: TaskPlace, { dropMarked, sites, repeats, copies }: SharedExclusions): Endorsements {
  const exclusions = {
    dropMarked,
    isScattered: sites && arraysOf(sites, place).isScattered,
    repeats: repeats && {
      menus: repeats.menus,
      blocks: arraysOf(repeats.blocks, place),
      blocksOf: arraysOf(repeats.blocksOf, place),
    },
    isCopy: copies && arraysOf(copies, place).isCopy,
  };
  return new Endorsements(place.run.view(Snapshot), exclusions, place.run.view(PartitionBuffers));
}

interface PartitionInput {
  readonly exclusions: SharedExclusions;
  readonly k: number;
}

/** The rows `[from, to)` of `groups`. */
interface GroupRange {
  readonly groups: SharedRows;
  readonly from: number;
  readonly to: number;
}

/** The menus and farms of the sites whose first page is in a partition. */
export const repeats: Task<
  PartitionInput & GroupRange & { rules: RepeatRules },
  Record<'menus' | 'farms', GroupList>
> = {
  name: 'prune/repeats',
  isPure: true,
  run({ exclusions, k, groups, from, to, rules }, place) {
    const endorsements = endorsementsIn(place, exclusions);
    const finder = new RepeatFinder(place.run.view(Snapshot), endorsements, endorsements.partition(k), rules);
    const sites = arraysOf(groups, place);
    for (let site = from; site < to; site++) finder.searchSite(row(sites, site));
    return finder.finish();
  },
};

export const sketch: Task<PartitionInput, Sketches> = {
  name: 'prune/sketch',
  isPure: true,
  run: ({ exclusions, k }, place) => sketchRows(endorsementsIn(place, exclusions).partition(k)),
};

export const suspects: Task<{ sketches: Shared<Pick<Sketches, 'words'>>; key: number }, Uint32Array> = {
  name: 'prune/suspects',
  isPure: true,
  run: ({ sketches, key }, place) => withRepeatedKey(arraysOf(sketches, place).words, key),
};

export const mirrors: Task<GroupRange & { exclusions: SharedExclusions }, GroupList> = {
  name: 'prune/mirrors',
  isPure: true,
  run({ exclusions, groups, from, to }, place) {
    const finder = new MirrorFinder(place.run.view(Snapshot), endorsementsIn(place, exclusions));
    const similar = arraysOf(groups, place);
    for (let g = from; g < to; g++) finder.searchGroup(row(similar, g));
    return finder.finish();
  },
};

/** Writes a partition of the endorsements at `stem`, and finds its weak hubs. */
export const endorse: Task<
  PartitionInput & { stem: string; minSites: number },
  { dropped: DroppedLinks; fans: FanClasses }
> = {
  name: 'prune/endorse',
  run({ exclusions, k, stem, minSites }, place) {
    const endorsements = endorsementsIn(place, exclusions);
    const partition = endorsements.partition(k);
    writePartition(stem, k, partition);
    return { dropped: endorsements.dropped, fans: classifyFans(partition, endorsements.siteOf, minSites) };
  },
};

interface LimitInput {
  readonly k: number;
  readonly endorsements: string;
  readonly endorsers: string;
  readonly fans: Shared<{ fanClass: Uint8Array }>;
  readonly bound: number | undefined;
  readonly maxIndegree: number | undefined;
}

export const limits: Task<LimitInput, CenterLimits> = {
  name: 'prune/limits',
  isPure: true,
  run({ k, endorsements, endorsers, fans, bound, maxIndegree }, place) {
    const centerRows = place.run.view(OpenRows).at(endorsers);
    const { inRows } = place.run.view(Snapshot);
    return limitCenters(centerRows.partition(k), {
      fanRows: place.run.view(OpenRows).at(endorsements),
      centerRows,
      fanClass: arraysOf(fans, place).fanClass,
      bound,
      isCapped: (page) => maxIndegree !== undefined && inRows.degree(page) > maxIndegree,
    });
  },
};
