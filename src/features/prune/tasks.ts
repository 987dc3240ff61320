// Pruning's tasks. Each reads one partition of the links, or a range of candidate groups.
import type { Adjacency } from '../../core/csr.js';
import { arraysOf, type Shared } from '../../runtime/shared-arrays.js';
import type { Task, TaskPlace } from '../../runtime/task.js';
import { CompressedRows, writePartition } from '../../store/rows/index.js';
import { Snapshot } from '../load/index.js';
import { Endorsements, type RepeatRules } from './endorsements.js';
import { type DroppedLinks, noneDropped } from './exclusions.js';
import type { GroupList } from './groups.js';
import { classifyByDegree, classifyFans, type FanClasses } from './hubs.js';
import { type Sketches, withRepeatedKey } from './mirrors/candidates.js';
import { Companions } from './popular/companions.js';
import { type CenterLimits, limitCenters } from './popular/popular.js';
import { OpenRows } from './scratch.js';

type SharedRows = Shared<Pick<Adjacency, keyof Adjacency>>;

/** `Exclusions`, with handles in place of arrays. */
export interface SharedExclusions {
  readonly dropMarked: boolean;
  readonly sites?: Shared<{ isScattered: Int32Array }>;
  readonly repeats?: { readonly blocks: SharedRows; readonly blocksOf: SharedRows; readonly menus: number };
  readonly copies?: Shared<{ isCopy: Uint8Array }>;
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
  return place.run.view(Endorsements).under(exclusions);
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
  run: ({ exclusions, k, groups, from, to, rules }, place) =>
    endorsementsIn(place, exclusions).findRepeats(k, arraysOf(groups, place), from, to, rules),
};

export const sketch: Task<PartitionInput, Sketches> = {
  name: 'prune/sketch',
  isPure: true,
  run: ({ exclusions, k }, place) => endorsementsIn(place, exclusions).sketch(k),
};

export const suspects: Task<{ sketches: Shared<Pick<Sketches, 'words'>>; key: number }, Uint32Array> = {
  name: 'prune/suspects',
  isPure: true,
  run: ({ sketches, key }, place) => withRepeatedKey(arraysOf(sketches, place).words, key),
};

export const mirrors: Task<GroupRange & { exclusions: SharedExclusions; k?: number }, GroupList> = {
  name: 'prune/mirrors',
  isPure: true,
  run: ({ exclusions, groups, from, to, k }, place) =>
    endorsementsIn(place, exclusions).findMirrors(arraysOf(groups, place), from, to, k),
};

/**
 * Writes a partition of the endorsements at `stem`, and finds its weak hubs. It writes nothing if the snapshot's own
 * file of that partition will do.
 */
export const endorse: Task<
  PartitionInput & { stem: string; minSites: number },
  { dropped: DroppedLinks; fans: FanClasses; isUnchanged: boolean }
> = {
  name: 'prune/endorse',
  run({ exclusions, k, stem, minSites }, place) {
    const snapshot = place.run.view(Snapshot);
    const { outRows } = snapshot;
    const endorsements = endorsementsIn(place, exclusions);
    if (outRows instanceof CompressedRows && !outRows.hasMarks && !endorsements.mayChange(k))
      return { dropped: noneDropped(), fans: classifyByDegree(outRows, k, minSites), isUnchanged: true };
    const { partition, dropped } = endorsements.partition(k);
    writePartition(stem, k, partition);
    const siteOf = exclusions.sites && snapshot.siteOf;
    return { dropped, fans: classifyFans(partition, siteOf, minSites), isUnchanged: false };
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
    place.run.dropView(Endorsements);
    const { inRows } = place.run.view(Snapshot);
    const input = {
      fanRows: place.run.view(OpenRows).at(endorsements),
      centerRows: place.run.view(OpenRows).at(endorsers),
      fanClass: arraysOf(fans, place).fanClass,
      bound,
      isCapped: maxIndegree === undefined ? undefined : (page: number) => inRows.degree(page) > maxIndegree,
    };
    return limitCenters(k, input, place.run.view(Companions));
  },
};
