// `trawl --all`: every maximal core, seed by seed.
//
// Result: over all the chosen seeds and all their branches, each maximal core exactly once. Seeds and branches
// only read the graph, so threads can share them out in any way; the cores of a branch always come in the same order.
// Method: a core belongs to its vertex with the fewest links on the seeds' side. A seed's two-hop neighbourhood goes to
// the kernel as a bit matrix. If that would be nearly all zeros, as for a page with a million in-links, it is first
// split here, on lists, in the way that the kernel splits masks.
// Stops: when the branches are done, or when the sink throws.
import { degree, findLink, row } from '../../../core/csr.js';
import { type Bipartite, type CoreSize, fillsSide, leastBeside, leastOpposite } from '../bipartite.js';
import { type Branches, Kernel, type KernelTask } from './kernel.js';
import { comesBefore, Neighbourhood } from './neighbourhood.js';
import { isSeed, type SeedChoice, walkedDegree } from './seeds.js';

export interface CoreSink {
  /** Gets the vertices of each core, in no order, in arrays that are used again. Without it, cores are counted. */
  take?(fans: Uint32Array, fanCount: number, centers: Uint32Array, centerCount: number): void;
  /** Hears how many more cores were counted and not taken. It is called every few milliseconds, if only with 0. */
  counted(cores: number): void;
}

/** A sink throws this to leave the search at once however deep it is. */
export class Stop {}

/** Returns whether `search` came to its end. */
export function untilStopped(search: () => void): boolean {
  try {
    search();
    return true;
  } catch (thrown) {
    if (thrown instanceof Stop) return false;
    throw thrown;
  }
}

/** A matrix may have this many 32-bit words for each step of the walk that found it. */
const WORDS_A_STEP = 8;

export function everyBranch(first = 0, stride = 1): Branches {
  let next = first - stride;
  return () => {
    next += stride;
    return next;
  };
}

export class MaximalSearch {
  private readonly graph: Bipartite;
  private readonly size: CoreSize;
  private readonly choice: SeedChoice;
  private readonly sink: CoreSink;
  private readonly kernel: Kernel;
  private readonly around: Neighbourhood;
  private readonly fanTask: KernelTask;
  private readonly centerTask: KernelTask;
  /** 1 for a vertex whose branch is done, in a neighbourhood that is split on lists. */
  private readonly excluded: Uint8Array;
  private seed = 0;

  constructor(graph: Bipartite, size: CoreSize, choice: SeedChoice, sink: CoreSink) {
    this.graph = graph;
    this.size = size;
    this.choice = choice;
    this.sink = sink;
    this.kernel = new Kernel((cores) => sink.counted(cores));
    this.around = new Neighbourhood(graph);
    this.excluded = new Uint8Array(graph.pages.length);
    const { take } = sink;
    this.centerTask = { leastCommon: size.fans, leastMembers: size.centers, sites: graph.sites, take };
    // Where fans are the members, their sites can only be counted core by core.
    const takeFanSeeded: KernelTask['take'] = (centers, centerCount, fans, fanCount) => {
      if (!fillsSide(graph, size, fans, fanCount)) return;
      if (take) take(fans, fanCount, centers, centerCount);
      else sink.counted(1);
    };
    this.fanTask = {
      leastCommon: size.centers,
      leastMembers: size.fans,
      sites: undefined,
      take: take || graph.sites ? takeFanSeeded : undefined,
    };
  }

  /** Searches the branches of a vertex that `next` hands out. A vertex that is no seed has none. */
  searchSeed(seed: number, next: Branches): void {
    if (!isSeed(this.graph, this.choice, seed) || this.hasEarlierTwin(seed)) return;
    this.seed = seed;
    this.searchAround(row(this.graph, seed), next);
  }

  private readonly isExcluded = (vertex: number) =>
    this.excluded[vertex] === 1 || comesBefore(this.graph, vertex, this.seed);

  /** The walk would show this too, but for each page of a large block it would walk the whole block. */
  private hasEarlierTwin(seed: number): boolean {
    const { graph } = this;
    const { offsets, targets } = graph;
    const start = offsets[seed];
    const links = degree(graph, seed);
    let least = targets[start];
    for (let k = 1; k < links; k++)
      if (degree(graph, targets[start + k]) < degree(graph, least)) least = targets[start + k];
    if (degree(graph, least) > walkedDegree(graph, this.choice, seed)) return false;
    for (let at = offsets[least]; targets[at] < seed; at++) {
      if (degree(graph, targets[at]) !== links) continue;
      let same = 0;
      while (same < links && targets[offsets[targets[at]] + same] === targets[start + same]) same++;
      if (same === links) return true;
    }
    return false;
  }

  /** Whoever gets branch 0 also gets the core that has just these common vertices. */
  private searchAround(common: Uint32Array, next: Branches): void {
    const { graph, size, seed, around } = this;
    if (!fillsSide(graph, size, common)) return;
    const leastCommon = leastOpposite(graph, size, seed);
    const isNew = around.find(common, leastCommon, walkedDegree(graph, this.choice, seed), this.isExcluded);
    const { members, open } = around;
    const missing = leastBeside(graph, size, seed) - members.length;
    const task = seed < graph.fans ? this.fanTask : this.centerTask;
    const first = next();
    const hasCore = isNew && first === 0 && missing <= 0;
    if (hasCore) task.take?.(common, common.length, members.array, members.length);
    this.sink.counted(hasCore && !task.take ? 1 : 0);
    if (!isNew || open.length < Math.max(missing, 1)) return;
    if ((around.excludedMasks + open.length) * around.maskLength <= WORDS_A_STEP * around.steps)
      this.kernel.search(around, task, first, next);
    else this.split(common, open.view().slice(), first, next);
  }

  private split(common: Uint32Array, open: Uint32Array, first: number, next: Branches): void {
    const { graph, excluded } = this;
    open.sort((a, b) => (comesBefore(graph, a, b) ? -1 : 1));
    let done = 0;
    for (let branch = first; branch < open.length; branch = next()) {
      while (done < branch) excluded[open[done++]] = 1;
      this.searchAround(
        common.filter((vertex) => findLink(graph, vertex, open[branch]) >= 0),
        everyBranch(),
      );
    }
    while (done > 0) excluded[open[--done]] = 0;
  }
}
