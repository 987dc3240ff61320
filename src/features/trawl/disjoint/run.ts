// The default trawl as tasks: sift ranges of seeds, pack the groups that come out into parts, and cover each part.
import { lowerBound } from '../../../core/arrays.js';
import { orderBy } from '../../../core/counting-sort.js';
import { linkCount } from '../bipartite.js';
import { type CoreList, centersOf, coreCount, fansOf } from '../core-list.js';
import type { Job } from '../job.js';
import { graphArrays, type Problem } from '../shared.js';
import { CoreWriter, writeCoreIndex } from '../stored.js';
import { type Found, outcome } from '../summary.js';
import { cover, sift } from '../tasks.js';
import { Groups, packParts } from './groups.js';

/** A task gets about this many ends of links, or more where that would make too many tasks. */
const TASK_WEIGHT = 1 << 18;
const MOST_TASKS = 256;
/** Below this many links, starting threads takes longer than the work. */
const SMALL_LINKS = 300_000;

/** Finds the cores, and writes them to `folder`, largest first, if one is given. */
export async function trawlDisjoint(job: Job, folder?: string): Promise<Found> {
  const { graph, size, deadline, workers } = job;
  const problem = { arrays: job.share('graph', graphArrays(graph)), fans: graph.fans, size };
  const weight = Math.max(TASK_WEIGHT, Math.ceil(graph.targets.length / MOST_TASKS));
  const small = linkCount(graph) < SMALL_LINKS;
  const { groups, complete } = await siftAll(job, problem, weight, small);

  const { members, places, weights } = packParts(graph, groups, weight);
  const parts = job.share('parts', { ...members, places });
  // Heaviest first, so that no thread is left alone with a long part at the end.
  const inputs = weights
    .map((_, part) => ({ problem, parts, part, deadline }))
    .sort((a, b) => weights[b.part] - weights[a.part]);
  const covers = await workers.map(cover, inputs, {
    step: 'finding cores',
    unit: 'links',
    weight: ({ part }) => weights[part] / 2,
    small,
  });
  const lists = covers.map(({ cores }) => cores);
  const total = lists.reduce((sum, list) => sum + coreCount(list), 0);
  const found = outcome(total, job.limit, !complete || covers.some((part) => !part.complete));
  return { ...found, ...keepLargest(lists, total, found.cores, folder) };
}

async function siftAll({ graph, deadline, workers }: Job, problem: Problem, weight: number, small: boolean) {
  const { offsets, pages } = graph;
  const inputs = [];
  for (let from = 0; from < pages.length; ) {
    const to = lowerBound(offsets, offsets[from] + weight, from, pages.length);
    inputs.push({ problem, from, to, deadline });
    from = to;
  }
  const groups = new Groups(pages.length);
  const sifted = workers.each(sift, inputs, {
    step: 'sifting',
    unit: 'links',
    weight: ({ from, to }) => (offsets[to] - offsets[from]) / 2,
    small,
  });
  for await (const pairs of sifted) {
    if (!pairs) return { groups, complete: false };
    groups.joinPairs(pairs);
  }
  return { groups, complete: true };
}

function keepLargest(lists: CoreList[], total: number, kept: number, folder: string | undefined) {
  const links = new Uint32Array(total);
  const starts = [0];
  for (const { offsets } of lists) {
    let core = starts[starts.length - 1];
    for (let k = 1; k < offsets.length; k += 2)
      links[core++] = (offsets[k] - offsets[k - 1]) * (offsets[k + 1] - offsets[k]);
    starts.push(core);
  }
  const sidesOf = (core: number) => {
    const list = lowerBound(starts, core + 1) - 1;
    return [fansOf(lists[list], core - starts[list]), centersOf(lists[list], core - starts[list])];
  };
  const order = orderBy(links).reverse().subarray(0, kept);
  if (folder !== undefined) {
    const writer = new CoreWriter(folder, 'disjoint');
    for (const core of order) {
      for (const side of sidesOf(core)) writer.cores.addSide(side, side.length);
      writer.added();
    }
    writeCoreIndex(folder, writer.finish());
  }
  const [fans = 0, centers = 0] = kept > 0 ? sidesOf(order[0]).map((side) => side.length) : [];
  return { coreLinks: order.reduce((sum, core) => sum + links[core], 0), largest: { fans, centers } };
}
