// `trawl --all` as tasks. Each writes its cores to files of its own, and the result lists those in the tasks' order.
import { join } from 'node:path';
import { shareFile } from '../../../formats/write/atomic-files.js';
import type { StageContext } from '../../../runtime/stage.js';
import type { Bipartite } from '../bipartite.js';
import type { Job } from '../job.js';
import { graphArrays } from '../shared.js';
import { type CoreFile, writeCoreIndex } from '../stored.js';
import { type Found, outcome } from '../summary.js';
import { list, type Share } from '../tasks.js';
import { choosePlan, isSeed, type Plan, stepsFrom, walkedDegree } from './plan.js';

/** About this many tasks: nobody can tell beforehand where the cores are, so there must be many for each thread. */
const TASKS = 128;
const FEWEST_STEPS = 1 << 10;

/** Ranges of seeds whose walks are about equally long. A seed with a longer walk has its branches dealt out. */
function sharesOf(graph: Bipartite, plan: Plan): Share[] {
  const steps = new Float64Array(graph.pages.length).map((_, vertex) =>
    isSeed(graph, plan, vertex) ? stepsFrom(graph, vertex, walkedDegree(graph, plan, vertex)) : 0,
  );
  const each = Math.max(FEWEST_STEPS, steps.reduce((sum, more) => sum + more, 0) / TASKS);
  const shares: Share[] = [];
  for (let from = 0, to = 0; from < steps.length; from = to) {
    let sum = steps[to++];
    while (to < steps.length && sum + steps[to] <= each) sum += steps[to++];
    const hands = Math.max(1, Math.floor(sum / each));
    for (let hand = 0; hand < hands; hand++) shares.push({ from, to, hand, hands });
  }
  return shares;
}

export async function listMaximal(job: Job, { work, result, key }: StageContext): Promise<Found> {
  const { graph, size, limit, deadline, workers } = job;
  const problem = { arrays: job.share('graph', graphArrays(graph)), fans: graph.fans, size };
  const plan = choosePlan(graph, size);
  // A list that time cut short is not the same twice, so its files must not be taken for another attempt's.
  const attempt = deadline === undefined ? key : `${key}-${Math.round(deadline)}`;
  const inputs = sharesOf(graph, plan).map((share, k) => ({
    ...share,
    problem,
    plan,
    limit,
    deadline,
    label: `${attempt}-${k}`,
  }));
  const kept: CoreFile[] = [];
  let cores = 0;
  let timedOut = false;
  for await (const listed of workers.each(list, inputs, { step: 'listing cores' })) {
    for (const file of listed.files) {
      if (cores < limit) {
        const name = `cores-${kept.length}.bin`;
        shareFile(join(work, file.name), join(result, name));
        kept.push({ name, cores: Math.min(file.cores, limit - cores) });
      }
      cores += file.cores;
    }
    timedOut ||= listed.timedOut;
    if (cores > limit) break;
  }
  writeCoreIndex(result, kept);
  return outcome(cores, limit, timedOut);
}
