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

/** A thread's assigner for the step at hand. It is known by the step's table, and goes when that is no longer shared. */
const assigners = new WeakMap<CommunityTable, Assigner>();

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
    const assigner = assigners.get(step.table) ?? new Assigner(step, links.siteOf);
    assigners.set(step.table, assigner);
    return assigner.assign(rows.partition(partition));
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
    const namer = place.run.view(SnapshotNamer);
    return describeCommunities(links, arraysOf(members, place), [from, to], requirements, (best) => namer.name(best));
  },
};
