// `trawl --all --count`. Order does not matter to a count, so threads claim seeds and branches as they become free.
// The calling thread starts at once, and sends for others only when the work turns out to be worth their start.
import { sharedInt32 } from '../../core/arrays.js';
import type { Task } from '../../runtime/task.js';
import { Board, type CountInput, countShare } from './board.js';
import type { Job } from './job.js';
import { choosePlan } from './maximal/plan.js';
import { type Found, outcome } from './summary.js';

/** The caller looks at its pace this often. */
const PULSE_MILLISECONDS = 40;
/** Starting a thread and warming it up is only repaid by about this much work that is still to do. */
const WORTH_HELP_MILLISECONDS = 200;

export const count: Task<CountInput, void> = { name: 'trawl/count', run: (input) => countShare(input) };

export async function countMaximal({ graph, size, limit, deadline, workers }: Job): Promise<Found> {
  const { threads, signal } = workers;
  const vertices = graph.pages.length;
  const cells = sharedInt32(Board.cellsFor(threads, vertices));
  const shared = { graph, size, plan: choosePlan(graph, size), limit, deadline, threads, cells };
  const board = new Board(shared);
  const helpers = new Map<number, Promise<void>>();
  const sendFor = (first: number) => {
    if (first < threads) workers.startThreads(threads - first);
    for (let thread = first; thread < threads; thread++) {
      const helper = workers.onThread(count, { ...shared, thread });
      // One that is still starting when the work ends is not waited for.
      helper.catch(() => {});
      helpers.set(thread, helper);
    }
  };
  const [firstSeed, seeds] = shared.plan.seedsAreFans ? [0, graph.fans] : [graph.fans, vertices - graph.fans];
  const done = () => Math.min(Math.max(board.seedsClaimed - firstSeed - 1, 0), seeds);
  const showProgress = () => workers.progress('counting cores', done(), seeds, 'pages');

  // A thread that computes cannot hear an abort, so with a signal this one only waits.
  if (signal) sendFor(0);
  else {
    const started = performance.now();
    let due = PULSE_MILLISECONDS;
    countShare({ ...shared, thread: 0 }, () => {
      const spent = performance.now() - started;
      if (spent < due) return;
      due = spent + PULSE_MILLISECONDS;
      // Seeds differ wildly, so work that has lasted is taken to last as long again, whatever the pace says.
      const left = Math.max(spent, (spent * (seeds - done())) / (done() + 1));
      if (helpers.size === 0 && left > WORTH_HELP_MILLISECONDS) sendFor(1);
      showProgress();
    });
  }
  const timer = setInterval(() => signal?.aborted || showProgress(), PULSE_MILLISECONDS);
  try {
    if (signal) await Promise.race(helpers.values());
    for (let thread = board.busyThread(); thread >= 0; thread = board.busyThread()) await helpers.get(thread);
  } finally {
    clearInterval(timer);
  }
  return outcome(board.cores, limit, board.stopped && board.cores <= limit);
}
