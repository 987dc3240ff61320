import { arraysOf, type Shared } from '../../runtime/shared-arrays.js';
import type { Task } from '../../runtime/task.js';
import { SnapshotNamer } from '../naming/index.js';
import { type DescribedBatch, describeCommunities, type Requirements } from './describe.js';
import { expansionGraphOf } from './expansion-graph.js';
import { type Assigned, Assigner, type CommunityTable } from './growth/assign.js';
import type { Assignment, Role } from './growth/assignment.js';

interface AssignInput {
  readonly partition: number;
  readonly role: Role;
  readonly leastLinks: number;
  readonly fixed: Shared<Assignment>;
  readonly previous: Shared<Assignment>;
  readonly table: Shared<CommunityTable>;
}

export const assign: Task<AssignInput, Assigned> = {
  name: 'community/assign',
  isPure: true,
  run({ partition, role, leastLinks, fixed, previous, table }, place) {
    const links = expansionGraphOf(place.run);
    const step = {
      role,
      leastLinks,
      fixed: arraysOf(fixed, place),
      previous: arraysOf(previous, place),
      table: arraysOf(table, place),
    };
    const rows = role === 'hub' ? links.out : links.in;
    return place.run.view(Assigner).assign(step, rows.partition(partition));
  },
};

export interface DescribeInput extends Requirements {
  readonly members: Shared<{ offsets: Uint32Array; pages: Uint32Array }>;
  /** The communities `[from, to)`. */
  readonly from: number;
  readonly to: number;
}

export const describe: Task<DescribeInput, DescribedBatch> = {
  name: 'community/describe',
  isPure: true,
  run({ members, from, to, ...requirements }, place) {
    const links = expansionGraphOf(place.run);
    place.run.dropView(Assigner);
    const namer = place.run.view(SnapshotNamer);
    return describeCommunities(links, arraysOf(members, place), [from, to], requirements, (best) => namer.name(best));
  },
};
