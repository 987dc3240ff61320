import type { Task } from '../../runtime/task.js';
import type { CoreList } from './core-list.js';
import { disjointCores } from './disjoint/cover.js';
import { partOf } from './disjoint/groups.js';
import { Sieve } from './disjoint/sieve.js';
import type { Plan } from './maximal/plan.js';
import { everyBranch, MaximalSearch, Stop, untilStopped } from './maximal/search.js';
import { arraysOf, graphIn, type Handle, lateAfter, type Problem } from './shared.js';
import { type CoreFile, CoreWriter } from './stored.js';

export { count } from './count.js';

interface Timed {
  readonly problem: Problem;
  readonly deadline: number | undefined;
}

/** A sieve's arrays are as long as the graph, so a thread keeps it from one range to the next. */
const sieves = new WeakMap<ArrayBufferLike, Sieve>();

/** The groups of a range of seeds; nothing if the time is up. */
export const sift: Task<Timed & { from: number; to: number }, Uint32Array | undefined> = {
  name: 'trawl/sift',
  run({ problem, from, to, deadline }, place) {
    if (lateAfter(deadline)()) return undefined;
    const graph = graphIn(problem, place);
    const sieve = sieves.get(graph.targets.buffer) ?? new Sieve(graph, problem.size);
    sieves.set(graph.targets.buffer, sieve);
    return sieve.sift(from, to);
  },
};

interface CoverInput extends Timed {
  readonly parts: Handle<Record<'offsets' | 'targets' | 'places', Uint32Array>>;
  readonly part: number;
}

/** The link-disjoint cores of one part. */
export const cover: Task<CoverInput, { cores: CoreList; complete: boolean }> = {
  name: 'trawl/cover',
  run({ problem, parts, part, deadline }, place) {
    const { places, ...members } = arraysOf(parts, place);
    const graph = partOf(graphIn(problem, place), { members, places }, part);
    return disjointCores(graph, problem.size, lateAfter(deadline));
  },
};

/** The seeds `[from, to)`; of their branches, dealt out to `hands`, those of one hand. */
export interface Share {
  readonly from: number;
  readonly to: number;
  readonly hand: number;
  readonly hands: number;
}

interface ListInput extends Timed, Share {
  readonly plan: Plan;
  readonly limit: number;
  readonly label: string;
}

/** Writes the maximal cores of a share to the work folder. It stops one past the limit, to show that there are more. */
export const list: Task<ListInput, { files: CoreFile[]; timedOut: boolean }> = {
  name: 'trawl/list',
  run({ problem, plan, from, to, hand, hands, limit, deadline, label }, place) {
    const graph = graphIn(problem, place);
    const writer = new CoreWriter(place.work, label);
    const isLate = lateAfter(deadline);
    let cores = 0;
    const search = new MaximalSearch(graph, problem.size, plan, {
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
      for (let seed = from; seed < to; seed++) search.searchSeed(seed, everyBranch(hand, hands));
    });
    return { files: writer.finish(), timedOut: !complete && cores <= limit };
  },
};
