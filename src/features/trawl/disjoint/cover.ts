// The default trawl: cores that share no link, such that no core is left among the remaining links.
//
// Input: any bipartite graph. Its `targets` are used up.
// Method: each vertex in turn, by descending degree, is the seed. A depth-first search adds vertices of the seed's side
// until they are enough for a core; that core is grown, its links are taken out, and the search goes on from where it
// was. When it ends no core holds the seed, whose links are then dropped, so a large row is never walked through.
// Stops: when every vertex has been the seed, or when `isLate`, which is told the cores so far, says so.
// Paper: Kumar et al. 1999 also take each core out as they find it. They find only cores of exactly the least size, by
// inclusion-exclusion and then a priori passes; here a core is grown first, so that a block comes out in one piece.
import { orderBy } from '../../../core/counting-sort.js';
import { type Bipartite, type CoreSize, fillsSide, leastBeside, leastOpposite } from '../bipartite.js';
import { type CoreList, CoreListBuilder } from '../core-list.js';
import { type Biclique, Grower } from './grow.js';
import { LiveLinks } from './live-links.js';

/** A vertex that could join the path, with the vertices that it and the path have in common. */
interface Branch {
  readonly vertex: number;
  readonly common: Uint32Array;
}

class Cover {
  readonly cores = new CoreListBuilder();
  private readonly graph: Bipartite;
  private readonly size: CoreSize;
  private readonly isLate: (cores: number) => boolean;
  private readonly links: LiveLinks;
  private readonly grower: Grower;
  /** The seed, and the vertices of its side that the search has added. */
  private readonly path: number[] = [];
  /** 1 for a vertex on the path, or known to be in no core with it. */
  private readonly excluded: Uint8Array;
  private readonly counts: Uint32Array;
  private readonly reached: Uint32Array;

  constructor(graph: Bipartite, size: CoreSize, isLate: (cores: number) => boolean) {
    this.graph = graph;
    this.size = size;
    this.isLate = isLate;
    this.links = new LiveLinks(graph);
    this.grower = new Grower(graph, size, this.links);
    this.excluded = new Uint8Array(graph.pages.length);
    this.counts = new Uint32Array(graph.pages.length);
    this.reached = new Uint32Array(graph.pages.length);
  }

  /** Returns whether it came to the end. */
  run(): boolean {
    const { graph, size, links } = this;
    for (const seed of orderBy(links.degrees).reverse()) {
      if (links.degrees[seed] < leastOpposite(graph, size, seed)) continue;
      this.excluded[seed] = 1;
      this.path[0] = seed;
      if (!this.exhaust(links.neighbours(seed))) return false;
      for (const vertex of links.neighbours(seed)) links.remove(seed, vertex);
    }
    return true;
  }

  /** Takes out cores until none holds the whole path, whose common vertices are given. False if it was stopped. */
  private exhaust(common: Uint32Array): boolean {
    const { graph, size, path, excluded } = this;
    if (!fillsSide(graph, size, common)) return true;
    if (this.isLate(this.cores.count)) return false;
    const missing = leastBeside(graph, size, path[0]) - path.length;
    if (missing === 0) {
      for (let rest = common; fillsSide(graph, size, rest); rest = this.stillCommon(rest))
        this.take(this.grower.largest(rest));
      return true;
    }
    const branches = this.branches(common);
    const coresBefore = this.cores.count;
    let tried = 0;
    while (tried + missing <= branches.length) {
      const branch = branches[tried++];
      excluded[branch.vertex] = 1;
      path.push(branch.vertex);
      if (!this.exhaust(this.cores.count === coresBefore ? branch.common : this.stillCommon(branch.common)))
        return false;
      path.pop();
      // A vertex linked to all that is common would fit into any core that is left here, so none is.
      if (branch.common.length === common.length && this.cores.count === coresBefore) break;
    }
    while (tried > 0) excluded[branches[--tried].vertex] = 0;
    return true;
  }

  /** The vertices that keep enough of `common`, those that keep most first. */
  private branches(common: Uint32Array): Branch[] {
    const { links, counts, reached, excluded, path } = this;
    const least = leastOpposite(this.graph, this.size, path[0]);
    // On a path of fans, each must bring a new site.
    const sites = path[0] < this.graph.fans ? this.graph.sites : undefined;
    const found = links.countNeighbours(common, common.length, counts, reached);
    const chosen: number[] = [];
    let total = 0;
    for (let k = 0; k < found; k++) {
      const vertex = reached[k];
      const isOpen = counts[vertex] >= least && excluded[vertex] === 0;
      if (isOpen && !(sites && sharesSite(sites, path, vertex))) {
        chosen.push(vertex);
        total += counts[vertex];
      } else counts[vertex] = 0;
    }
    if (total === 0) return [];
    chosen.sort((a, b) => counts[b] - counts[a] || a - b);
    // Each count becomes the place, plus one, at which that vertex's list is filled next.
    const lists = new Uint32Array(total);
    let start = 0;
    const branches = chosen.map((vertex) => {
      const list = lists.subarray(start, start + counts[vertex]);
      counts[vertex] = start + 1;
      start += list.length;
      return { vertex, common: list };
    });
    for (const vertex of common) {
      for (let k = links.offsets[vertex], end = links.compact(vertex); k < end; k++) {
        if (counts[links.targets[k]] !== 0) lists[counts[links.targets[k]]++ - 1] = vertex;
      }
    }
    for (const vertex of chosen) counts[vertex] = 0;
    return branches;
  }

  private stillCommon(vertices: Uint32Array): Uint32Array {
    let length = vertices.length;
    for (const member of this.path) length = this.links.partition(vertices, length, member);
    return vertices.subarray(0, length);
  }

  private take({ members, common }: Biclique): void {
    for (const member of members) for (const vertex of common) this.links.remove(member, vertex);
    for (const side of members[0] < common[0] ? [members, common] : [common, members])
      this.cores.addSide(side, side.length, this.graph.pages);
  }
}

function sharesSite(sites: Uint32Array, fans: number[], other: number): boolean {
  for (const fan of fans) if (sites[fan] === sites[other]) return true;
  return false;
}

export function disjointCores(
  graph: Bipartite,
  size: CoreSize,
  isLate: (cores: number) => boolean = () => false,
): { cores: CoreList; complete: boolean } {
  const cover = new Cover(graph, size, isLate);
  const complete = cover.run();
  return { cores: cover.cores.view(), complete };
}
