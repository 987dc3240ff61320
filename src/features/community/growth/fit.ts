// Grows all seeds into communities at once, by fitting a degree-corrected block model with overlap.
//
// Model: a page draws its links by degree alone, except that a member draws a share of them from its community's
//   other side. docs/communities.md has the formulas.
// Method: iterated conditional modes. As in HITS (Kleinberg 1998), hubs and authorities are chosen from each other in
//   turn, each step being one pass over the links (assign.ts); pairs that are one community are merged (merge.ts). It
//   departs from Kumar et al. 1999, who run HITS on each core's base set alone, and so drift to whatever is densest.
// Stops when every community has settled, or after ROUNDS. Each step reads only the step before, so the result does
//   not depend on how the pages are partitioned.
// The constants in this folder were chosen on synthetic Webs with planted topics, and on the topics, polblogs,
//   Wikispeedia, Simple Wikipedia and awesome sets of docs/data.md.
import type { Assigned, AssignStep } from './assign.js';
import type { Assignment, MembershipList, Role } from './assignment.js';
import { CommunityStates, type GraphStatistics } from './community-states.js';
import { Indexer } from './indexer.js';
import { centersAsMembers, type Seeds } from './seeds.js';

/** Later rounds move only a few pages at the edges of communities. */
const ROUNDS = 8;
/**
 * In a snapshot that is mostly one or two dense communities, a small part of one is no more than chance, and so could
 * not start to grow. If the graph is denser than SPARSE, it is therefore first fitted as if it lay in a larger graph of
 * that density, for as many rounds as the parts need to merge.
 */
const SPARSE = 0.03;
const DILUTED_ROUNDS = 5;

export interface FitPasses {
  /** Runs a step on every partition, in any order. When it ends, nothing reads the step's `previous` any more. */
  run(step: AssignStep, round: number): AsyncIterable<[partition: number, list: Assigned]>;
  inDegree(page: number): number;
  /** Absent unless hubs on one site have one vote. */
  readonly siteOf: Uint32Array | undefined;
}

/** Communities have the numbers of their seeds. */
export interface Fit extends Record<Role, Assignment> {
  /** A community is left if it is its own successor. */
  readonly successors: Int32Array;
  readonly rounds: number;
  readonly merged: number;
  readonly unsettled: number;
}

/** `smallest` has the fewest pages that each side may have. */
export async function fitCommunities(
  graph: GraphStatistics,
  seeds: Seeds,
  smallest: Record<Role, number>,
  passes: FitPasses,
): Promise<Fit> {
  const states = new CommunityStates(seeds);
  const { successors, isActive } = states;
  const indexer = new Indexer(graph.pages);
  const index = (role: Role, lists: MembershipList[], spent?: Assignment) =>
    indexer.index(lists, states, role === 'hub' ? passes.siteOf : undefined, spent);
  const sides = { hub: index('hub', []), authority: index('authority', [centersAsMembers(seeds, passes.inDegree)]) };
  const dilution = graph.density / SPARSE;
  const diluted = dilution > 1 ? DILUTED_ROUNDS : 0;
  const lastRound = diluted + ROUNDS - 1;
  const step = async (role: Role, round: number) => {
    const other = role === 'hub' ? 'authority' : 'hub';
    const leastLinks = Math.min(2, smallest[other]);
    const table = states.table(graph, role, round === 0, round < diluted ? dilution : 1);
    const sizes = indexer.beginSizes(successors.length);
    const lists: Assigned[] = [];
    const input = { role, leastLinks, fixed: sides[other], previous: sides[role], table };
    for await (const [partition, list] of passes.run(input, round)) {
      sizes.add(list);
      lists[partition] = list;
    }
    states.recount(role, sizes, smallest[role]);
    if (role === 'authority') states.endRound(lists);
    else if (round < lastRound) states.nominate(lists);
    if (round < diluted) isActive.fill(1);
    sides[role] = index(role, lists, sides[role]);
  };
  let rounds = 0;
  for (; rounds <= lastRound && states.unsettled() > 0; rounds++) {
    await step('hub', rounds);
    await step('authority', rounds);
  }
  return { ...sides, successors, rounds, merged: states.merged, unsettled: states.unsettled() };
}
