// The sieve: finds the few places of a large graph where a core can be, so that the search need look nowhere else.
//
// Result: groups of vertices such that every core lies within one. A group need not hold a core.
// Method: a core's vertex of highest degree is its seed. From each seed, walk to its neighbours of lower degree and on
// to theirs; a vertex that is reached too seldom is in no core of that seed. Walking downhill only is the order of
// Chiba and Nishizeki 1985, Arboricity and subgraph listing algorithms: a page with a million links is walked from once
// and never through. Seeds only read the graph, so any ranges of them can be sifted at the same time.
import { Uint32List } from '../../../core/arrays.js';
import { degree } from '../../../core/csr.js';
import { type Bipartite, type CoreSize, leastBeside, leastOpposite } from '../bipartite.js';
import { Groups } from './groups.js';

/** A seed whose walk has more steps for each link lies in a dense block: it is kept unseen, which keeps this linear. */
const STEPS_A_LINK = 96;
/** Vertices share counters, so that a short walk stays in the cache. Sharing can only keep a vertex, never lose one. */
const COUNTERS_A_STEP = 8;
const FEWEST_COUNTERS = 1 << 10;
const MOST_COUNTERS = 1 << 24;
/** The rows at the far ends of this many links fit the cache. */
const FETCH_LINKS = 512;

export class Sieve {
  private readonly graph: Bipartite;
  private readonly size: CoreSize;
  private readonly groups: Groups;
  private readonly lower = new Uint32List();
  /** The rows of the lower neighbours, one after another and each without the seed. */
  private readonly reached = new Uint32List();
  /** Room for those of them that are reached often enough. */
  private readonly often = new Uint32List();
  /** Zero between seeds. */
  private counters = new Int32Array(FEWEST_COUNTERS);
  /** For each vertex, the last range in which its whole row was joined. */
  private readonly joinedIn: Uint16Array;
  private ranges = 0;
  /** Takes the values that were read only to be fetched, so that the compiler keeps those reads. */
  protected touched = 0;

  constructor(graph: Bipartite, size: CoreSize) {
    this.graph = graph;
    this.size = size;
    this.groups = new Groups(graph.pages.length);
    this.joinedIn = new Uint16Array(graph.pages.length);
  }

  /** The groups of the seeds `[from, to)`, as `Groups.takePairs` gives them. */
  sift(from: number, to: number): Uint32Array {
    this.ranges++;
    const { offsets } = this.graph;
    for (let seed = from, fetched = offsets[from]; seed < to; seed++) {
      if (offsets[seed + 1] > fetched) {
        const end = Math.max(offsets[seed + 1], Math.min(offsets[to], fetched + FETCH_LINKS));
        this.fetch(fetched, end);
        fetched = end;
      }
      const steps = this.findLower(seed);
      if (this.lower.length < leastOpposite(this.graph, this.size, seed)) continue;
      if (steps > STEPS_A_LINK * this.lower.length) this.keepUnseen(seed);
      else this.walk(seed, steps);
    }
    return this.groups.takePairs();
  }

  /** Rows lie all over the memory. A processor can wait for many at once, in a loop that does nothing else. */
  private fetch(from: number, to: number): void {
    const { offsets, targets } = this.graph;
    let touched = 0;
    for (let k = from; k < to; k++) touched ^= offsets[targets[k]];
    for (let k = from; k < to; k++) touched ^= targets[offsets[targets[k]]] ^ targets[offsets[targets[k] + 1] - 1];
    this.touched ^= touched & 1;
  }

  /** Lists the neighbours that rank below the seed, and returns the sum of their degrees. */
  private findLower(seed: number): number {
    const { offsets, targets } = this.graph;
    const seedDegree = offsets[seed + 1] - offsets[seed];
    // Of equal degrees, the center ranks higher.
    const highest = seed < this.graph.fans ? seedDegree - 1 : seedDegree;
    this.lower.length = 0;
    this.lower.reserve(seedDegree);
    const { array } = this.lower;
    let length = 0;
    let steps = 0;
    for (let k = offsets[seed], end = offsets[seed + 1]; k < end; k++) {
      const vertex = targets[k];
      const links = offsets[vertex + 1] - offsets[vertex];
      const isLower = +(links <= highest);
      array[length] = vertex;
      length += isLower;
      steps += isLower * links;
    }
    this.lower.length = length;
    return steps;
  }

  private gather(seed: number, steps: number): void {
    const { offsets, targets } = this.graph;
    const { lower, reached } = this;
    reached.length = 0;
    reached.reserve(steps);
    const { array } = reached;
    let length = 0;
    for (let next = 0; next < lower.length; next++) {
      const start = offsets[lower.array[next]];
      const last = offsets[lower.array[next] + 1] - 1;
      // The row is sorted, so from the seed on each vertex gives way to the next.
      for (let k = start; k < last; k++) array[length++] = targets[k + +(targets[k] >= seed)];
    }
    reached.length = length;
  }

  private walk(seed: number, steps: number): void {
    const wanted = Math.max(FEWEST_COUNTERS, Math.min(MOST_COUNTERS, COUNTERS_A_STEP * steps));
    const mask = -1 >>> Math.clz32(wanted - 1);
    if (mask >= this.counters.length) this.counters = new Int32Array(mask + 1);
    this.gather(seed, steps);
    const { counters } = this;
    const { array, length } = this.reached;
    const enough = leastOpposite(this.graph, this.size, seed);
    let often = 0;
    for (let k = 0; k < length; k++) often |= +(++counters[array[k] & mask] === enough);
    if (often === 1 || leastBeside(this.graph, this.size, seed) === 1) this.keepReached(seed, mask, enough);
    for (let k = 0; k < length; k++) counters[array[k] & mask] = 0;
  }

  /** Joins to the seed each neighbour with enough often-reached vertices in its row, and those vertices. */
  private keepReached(seed: number, mask: number, enough: number): void {
    const { graph, counters, groups, lower } = this;
    const { array } = this.reached;
    const partners = leastBeside(graph, this.size, seed) - 1;
    let kept = 0;
    let keptReached = 0;
    const often = this.often;
    often.reserve(this.reached.length);
    const into = often.array;
    for (let next = 0, k = 0; next < lower.length; next++) {
      const vertex = lower.array[next];
      let end = keptReached;
      for (const rowEnd = k + degree(graph, vertex) - 1; k < rowEnd; k++) {
        into[end] = array[k];
        end += +(counters[array[k] & mask] >= enough);
      }
      if (end - keptReached < partners) continue;
      keptReached = end;
      lower.array[kept++] = vertex;
    }
    if (kept < enough) return;
    const root = groups.root(seed);
    for (let k = 0; k < kept; k++) groups.join(root, lower.array[k]);
    for (let k = 0; k < keptReached; k++) groups.join(root, into[k]);
  }

  private keepUnseen(seed: number): void {
    const { groups, joinedIn } = this;
    const { offsets, targets } = this.graph;
    const root = groups.root(seed);
    for (const vertex of this.lower.view()) {
      groups.join(root, vertex);
      if (joinedIn[vertex] === this.ranges) continue;
      joinedIn[vertex] = this.ranges;
      for (let k = offsets[vertex]; k < offsets[vertex + 1]; k++) groups.join(root, targets[k]);
    }
  }
}
