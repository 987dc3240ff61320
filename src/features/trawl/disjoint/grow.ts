// Grows a small core into a large one. Finding the largest is NP-hard, so this is greedy; the result is always a core.
import { degree } from '../../../core/csr.js';
import { type Bipartite, type CoreSize, fillsSide, leastBeside } from '../bipartite.js';
import type { LiveLinks } from './live-links.js';

/** A core, by sides that may be either way round: every vertex of `common` is linked to every one of `members`. */
export interface Biclique {
  readonly members: Uint32Array;
  readonly common: Uint32Array;
}

/** Links less most of one for each vertex: 10 x 10 beats 34 x 3, and a longer star still beats a shorter one. */
const merit = (members: number, common: number): number => (members - 0.9) * (common - 0.9);

export class Grower {
  private readonly graph: Bipartite;
  private readonly size: CoreSize;
  private readonly links: LiveLinks;
  /** For each candidate, how many of the common vertices it is linked to. Zero between calls. */
  private readonly counts: Uint32Array;
  private readonly candidates: Uint32Array;

  constructor(graph: Bipartite, size: CoreSize, links: LiveLinks) {
    this.graph = graph;
    this.size = size;
    this.links = links;
    this.counts = new Uint32Array(graph.pages.length);
    this.candidates = new Uint32Array(graph.pages.length);
  }

  /** A large core near `common`, which must be one side of a core. No live link could be added to the result. */
  largest(common: Uint32Array): Biclique {
    const core = this.narrow(common.slice());
    const wider = this.widen(core);
    return wider ? this.narrow(wider) : core;
  }

  /** Adds one member after another, always the one that keeps the most of `common`, and returns the best on the way. */
  private narrow(common: Uint32Array): Biclique {
    const { graph, size, links, counts, candidates } = this;
    const least = leastBeside(graph, size, common[0]);
    const reached = links.countNeighbours(common, common.length, counts, candidates);
    let best = { members: 0, common: 0, merit: 0 };
    // `candidates` holds the members, then up to `open` those that may yet join, then the rest.
    let members = 0;
    let open = reached;
    for (let length = common.length; ; ) {
      let next = -1;
      for (let k = members; k < open; k++) {
        const vertex = candidates[k];
        if (counts[vertex] === length) swap(candidates, k, members++);
        else if (counts[vertex] < least) swap(candidates, k--, --open);
        else if (next < 0 || counts[vertex] > counts[next]) next = vertex;
      }
      if (merit(members, length) > best.merit) best = { members, common: length, merit: merit(members, length) };
      if (next < 0 || merit(open, counts[next]) <= best.merit) break;
      const kept = links.partition(common, length, next);
      if (!fillsSide(graph, size, common, kept)) break;
      while (length > kept) this.forget(common[--length]);
    }
    for (let k = 0; k < reached; k++) counts[candidates[k]] = 0;
    return { members: candidates.slice(0, best.members), common: common.subarray(0, best.common) };
  }

  private forget(vertex: number): void {
    const { links, counts } = this;
    for (let k = links.offsets[vertex], end = links.compact(vertex); k < end; k++) counts[links.targets[k]]--;
  }

  /**
   * A popular page that a few fans of a block cite would cut a sliver off that block. So try the less linked half of
   * the members alone, and return what they have in common if that makes a better core.
   */
  private widen({ members, common }: Biclique): Uint32Array | undefined {
    const { links } = this;
    const half = members.length >> 1;
    if (half < leastBeside(this.graph, this.size, members[0])) return undefined;
    const modest = members.sort((a, b) => degree(links, a) - degree(links, b) || a - b).subarray(0, half);
    const beats = (length: number) => merit(half, length) > merit(members.length, common.length);
    const most = links.degrees[modest[0]];
    // The second test bounds the cost of trying by the links that the core takes out.
    if (!beats(most) || most > 8 * members.length * common.length) return undefined;
    if (!fillsSide(this.graph, this.size, modest)) return undefined;
    const wider = links.neighbours(modest[0]);
    let length = wider.length;
    for (let k = 1; k < half && beats(length); k++) length = links.partition(wider, length, modest[k]);
    return beats(length) ? wider.subarray(0, length) : undefined;
  }
}

function swap(values: Uint32Array, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}
