// Runs the fit's passes as tasks, one for each partition of the links.
import { freeDeadArrays } from '../../runtime/memory.js';
import type { Shared } from '../../runtime/shared-arrays.js';
import type { Workers } from '../../runtime/workers.js';
import { expansionGraphOf } from './expansion-graph.js';
import { Assigner, assignerBytes } from './growth/assign.js';
import type { Assignment, Role } from './growth/assignment.js';
import type { FitPasses } from './growth/fit.js';
import { assign } from './tasks.js';

/** Below this, starting threads takes longer than the work. */
export const FEW_LINKS = 500_000;

export function passesOver(workers: Workers): FitPasses & { end(): void } {
  const links = expansionGraphOf(workers.run);
  /** A step's fixed side is the next step's previous one. */
  let last: Shared<Assignment> | undefined;
  /** By partition. */
  const votes: Record<Role, number[]> = { hub: [], authority: [] };
  return {
    inDegree: (page) => links.in.degree(page),
    siteOf: links.siteOf,
    async *run({ role, leastLinks, ...arrays }, round) {
      // Once a round, as under a short budget it restarts the threads.
      if (role === 'hub') await workers.freeMemory();
      else freeDeadArrays();
      const previous = last ?? workers.share('no-members', arrays.previous);
      const fixed = workers.share(`fixed-${round}-${role}`, arrays.fixed);
      const table = workers.share(`table-${round}-${role}`, arrays.table);
      const { cuts } = role === 'hub' ? links.out : links.in;
      // Those that took longest in the last round go first, so that no thread is left alone with a long one at the end.
      const lastVotes = votes[role];
      const order = cuts.slice(1).map((_, partition) => partition);
      if (round > 0) order.sort((a, b) => lastVotes[b] - lastVotes[a]);
      const inputs = order.map((partition) => ({ partition, role, leastLinks, fixed, previous, table }));
      const lists = workers.each(assign, inputs, {
        step: `choosing ${role === 'hub' ? 'hubs' : 'authorities'}, round ${round + 1}`,
        unit: 'pages',
        weight: ({ partition }) => cuts[partition + 1] - cuts[partition],
        threadBytes: assignerBytes(links.out.count, arrays),
        small: links.out.links < FEW_LINKS,
      });
      let done = 0;
      for await (const list of lists) {
        const partition = order[done++];
        lastVotes[partition] = list.votes;
        yield [partition, list];
      }
      workers.unshare(previous);
      workers.unshare(table);
      last = fixed;
    },
    end() {
      if (last) workers.unshare(last);
      workers.run.dropView(Assigner);
    },
  };
}
