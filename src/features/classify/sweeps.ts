// Relaxes the whole snapshot. A sweep reads the state of any page, so it runs on this machine's threads, which share it.
import { setImmediate } from 'node:timers/promises';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { Snapshot } from '../load/index.js';
import { type LinkModel, type RelaxationOutcome, relax, runSweep, type Sweep } from './links/relax.js';
import type { RelaxationState } from './links/state.js';
import { type PageArrays, withLinks } from './links/weighted-graph.js';
import { upTo } from './sparse.js';

const LEAST_RANGE = 4096;
/** Links are spread unevenly over the pages, so each thread gets several ranges. */
const RANGES_PER_THREAD = 4;
/** Progress is reported, and an abort noticed, between ranges. */
const LARGEST_RANGE = 1 << 18;

/** Each thread reads the links by itself. */
type SharedState = Omit<RelaxationState, 'graph'> & { graph: PageArrays };

export const sweep: Task<{ state: SharedState; sweep: Sweep; from: number; to: number }, number> = {
  name: 'classify/sweep',
  run: ({ state, sweep: step, from, to }, { run }) =>
    runSweep({ ...state, graph: withLinks(state.graph, run.view(Snapshot)) }, step, from, to),
};

export async function relaxAll(workers: Workers, state: RelaxationState, model: LinkModel): Promise<RelaxationOutcome> {
  const { pages, siteOf, hasText, pageWeight } = state.graph;
  const size = Math.min(LARGEST_RANGE, Math.max(LEAST_RANGE, Math.ceil(pages / (RANGES_PER_THREAD * workers.threads))));
  const ranges = upTo(Math.ceil(pages / size)).map((k) => ({ from: k * size, to: Math.min(pages, (k + 1) * size) }));
  const here = workers.threads === 1 || ranges.length === 1;
  const sweeps = relax(state, model);
  for (let step = sweeps.next(), count = 1; ; count++) {
    if (step.done) return step.value;
    const next = step.value;
    let done = 0;
    const run = async ({ from, to }: (typeof ranges)[number]) => {
      // Lets an abort arrive between ranges that are swept on this thread.
      if (here) await setImmediate();
      const changed = here
        ? runSweep(state, next, from, to)
        : await workers.onThread(sweep, {
            state: { ...state, graph: { siteOf, hasText, pageWeight } },
            sweep: next,
            from,
            to,
          });
      done += to - from;
      workers.progress(`relaxing over the links, sweep ${count}`, done, pages, 'pages');
      return changed;
    };
    step = sweeps.next((await Promise.all(ranges.map(run))).reduce((sum, changed) => sum + changed, 0));
  }
}
