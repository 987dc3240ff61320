// `trawl --all` as tasks. Each writes its cores to files of its own, and the result lists those in the tasks' order.
import { basename, dirname, join } from 'node:path';
import { shareFile } from '../../../formats/write/atomic-files.js';
import { arraysOf, type Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import type { Scratch } from '../../prune/index.js';
import type { Bipartite } from '../bipartite.js';
import { lateAfter, type SearchLimits } from '../search-limits.js';
import { type CoreFile, CoreWriter, writeCoreIndex } from '../stored.js';
import { type Found, outcome } from '../summary.js';
import { everyBranch, MaximalSearch, Stop, untilStopped } from './search.js';
import { chooseSeeds, isSeed, type SeedChoice, stepsFrom, walkedDegree } from './seeds.js';

/** The seeds `[from, to)`; of their branches, every `stride`-th from `offset` on. */
interface SeedRange {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
  readonly stride: number;
}

interface ListInput extends SearchLimits, SeedRange {
  readonly arrays: Shared<Omit<Bipartite, 'fans'>>;
  readonly fans: number;
  readonly choice: SeedChoice;
  /** The folder and the label of its files. */
  readonly stem: string;
}

/** Writes the maximal cores of a range. It stops one past the limit, to show that there are more. */
export const list: Task<ListInput, { files: CoreFile[]; timedOut: boolean }> = {
  name: 'trawl/list',
  run({ arrays, fans: fanVertices, size, choice, from, to, offset, stride, limit, deadline, stem }, place) {
    const graph = { ...arraysOf(arrays, place), fans: fanVertices };
    const writer = new CoreWriter(dirname(stem), basename(stem));
    const isLate = lateAfter(deadline);
    let cores = 0;
    const search = new MaximalSearch(graph, size, choice, {
      take(fans, fanCount, centers, centerCount) {
        writer.cores.addSide(fans, fanCount, graph.pages);
        writer.cores.addSide(centers, centerCount, graph.pages);
        writer.added();
        if (++cores > limit) throw new Stop();
      },
      counted() {
        if (isLate()) throw new Stop();
      },
    });
    const complete = untilStopped(() => {
      for (let seed = from; seed < to; seed++) search.searchSeed(seed, everyBranch(offset, stride));
    });
    return { files: writer.finish(), timedOut: !complete && cores <= limit };
  },
};

/** About this many tasks: nobody can tell beforehand where the cores are, so there must be many for each thread. */
const TASKS = 128;
const FEWEST_STEPS = 1 << 10;

/** Ranges of seeds whose walks are about equally long. A seed with a longer walk has its branches split among several. */
function rangesOf(graph: Bipartite, choice: SeedChoice): SeedRange[] {
  const steps = new Float64Array(graph.pages.length).map((_, vertex) =>
    isSeed(graph, choice, vertex) ? stepsFrom(graph, vertex, walkedDegree(graph, choice, vertex)) : 0,
  );
  const each = Math.max(FEWEST_STEPS, steps.reduce((sum, more) => sum + more, 0) / TASKS);
  const ranges: SeedRange[] = [];
  for (let from = 0, to = 0; from < steps.length; from = to) {
    let sum = steps[to++];
    while (to < steps.length && sum + steps[to] <= each) sum += steps[to++];
    const stride = Math.max(1, Math.floor(sum / each));
    for (let offset = 0; offset < stride; offset++) ranges.push({ from, to, offset, stride });
  }
  return ranges;
}

export async function listMaximal(
  scratch: Scratch,
  graph: Bipartite,
  limits: SearchLimits,
  result: string,
): Promise<Found> {
  const { workers } = scratch;
  const { limit } = limits;
  const { fans, ...rest } = graph;
  const arrays = scratch.share('graph', rest);
  const choice = chooseSeeds(graph, limits.size);
  const inputs = rangesOf(graph, choice).map((range, k) => ({
    ...range,
    ...limits,
    arrays,
    fans,
    choice,
    stem: scratch.path(`${k}`),
  }));
  const work = dirname(scratch.path('0'));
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
