// The graph that the trawl works on. A page is two vertices, a fan and a center, so that no kernel needs to know sides.
import type { Adjacency } from '../../core/csr.js';

/** The least that a core has. */
export interface CoreSize {
  readonly fans: number;
  readonly centers: number;
}

/** What the user is told when a search does not fit the memory of its kernel. */
export const TOO_DENSE =
  'a dense part of the graph is too large to search. To go on, keep fewer links with --max-indegree';

/** Each link is in the sorted rows of both its ends. */
export interface Bipartite extends Adjacency {
  /** The vertices below this number are fans, and the rest are centers. */
  readonly fans: number;
  /** Each vertex's page, ascending on each side. */
  readonly pages: Uint32Array;
  /** Each fan's site. If present, a core's fans must come from as many sites as a core has fans at least. */
  readonly sites?: Uint32Array;
}

/** How many vertices a core has at least on the side of `vertex`. */
export const leastBeside = (graph: Bipartite, size: CoreSize, vertex: number): number =>
  vertex < graph.fans ? size.fans : size.centers;

/** How many vertices a core has at least on the other side, and so how many links `vertex` needs. */
export const leastOpposite = (graph: Bipartite, size: CoreSize, vertex: number): number =>
  vertex < graph.fans ? size.centers : size.fans;

/** Whether the first `length` of `vertices`, all of one side, are enough for that side of a core. */
export function fillsSide(
  graph: Bipartite,
  size: CoreSize,
  vertices: ArrayLike<number>,
  length = vertices.length,
): boolean {
  if (length === 0 || length < leastBeside(graph, size, vertices[0])) return false;
  const { sites } = graph;
  if (!sites || vertices[0] >= graph.fans) return true;
  const seen: number[] = [];
  for (let k = 0; k < length; k++) {
    const site = sites[vertices[k]];
    if (!seen.includes(site) && seen.push(site) === size.fans) return true;
  }
  return false;
}
