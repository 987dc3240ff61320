// `trawl --all --count`. Order does not matter to a count, so threads claim seeds and branches as they become free.
// The calling thread starts at once, and starts others only when the work turns out to be worth their start.
import { sharedInt32 } from '../../../core/arrays.js';
import type { Task } from '../../../runtime/task.js';
import type { Workers } from '../../../runtime/workers.js';
import type { Bipartite } from '../bipartite.js';
import type { SearchLimits } from '../search-limits.js';
import { type Found, outcome } from '../summary.js';
import { chooseSeeds } from './seeds.js';
import { type CountInput, countShare, WorkQueue } from './work-queue.js';

/** The caller looks at its pace this often. */
const TICK_MILLISECONDS = 40;
/** Starting a thread and warming it up is only repaid by about this much work that is still to do. */
const WORTH_HELP_MILLISECONDS = 200;

export const count: Task<CountInput, void> = { name: 'trawl/count', run: (input) => countShare(input) };

export async function countMaximal(
  workers: Workers,
  graph: Bipartite,
  { size, limit, deadline }: SearchLimits,
): Promise<Found> {
  const { threads, signal } = workers;
  const vertices = graph.pages.length;
  const cells = sharedInt32(WorkQueue.cellsFor(threads, vertices));
  const shared = { graph, size, choice: chooseSeeds(graph, size), limit, deadline, threads, cells };
  const queue = new WorkQueue(shared);
  const helpers = new Map<number, Promise<void>>();
  const startHelpers = (first: number) => {
    if (first < threads) workers.startThreads(threads - first);
    for (let thread = first; thread < threads; thread++) {
      const helper = workers.onThread(count, { ...shared, thread });
      // One that is still starting when the work ends is not waited for.
      helper.catch(() => {});
      helpers.set(thread, helper);
    }
  };
  const [firstSeed, seeds] = shared.choice.seedsAreFans ? [0, graph.fans] : [graph.fans, vertices - graph.fans];
  const done = () => Math.min(Math.max(queue.seedsClaimed - firstSeed - 1, 0), seeds);
  const showProgress = () => workers.progress('counting cores', done(), seeds, 'pages');

  // A thread that computes cannot hear an abort, so with a signal this one only waits.
  if (signal) startHelpers(0);
  else {
    const started = performance.now();
    let due = TICK_MILLISECONDS;
    countShare({ ...shared, thread: 0 }, () => {
      const spent = performance.now() - started;
      if (spent < due) return;
      due = spent + TICK_MILLISECONDS;
      // Seeds differ wildly, so work that has lasted is taken to last as long again, whatever the pace says.
      const left = Math.max(spent, (spent * (seeds - done())) / (done() + 1));
      if (helpers.size === 0 && left > WORTH_HELP_MILLISECONDS) startHelpers(1);
      showProgress();
    });
  }
  const timer = setInterval(() => signal?.aborted || showProgress(), TICK_MILLISECONDS);
  try {
    if (signal) await Promise.race(helpers.values());
    for (let thread = queue.busyThread(); thread >= 0; thread = queue.busyThread()) await helpers.get(thread);
  } finally {
    clearInterval(timer);
  }
  return outcome(queue.cores, limit, queue.stopped && queue.cores <= limit);
}
