// Groups of vertices such that every core lies within one, and their packing into parts that can be trawled apart.
import { NONE, sharedUint32, Uint32List } from '../../../core/arrays.js';
import { type Adjacency, buildAdjacency, degree, row } from '../../../core/csr.js';
import type { Bipartite } from '../bipartite.js';

/** Union-find with path halving. It can be emptied at the cost of what was joined, however many vertices there are. */
export class Groups {
  /** A vertex's parent plus one; 0 for a vertex in no group. */
  private readonly parents: Uint32Array;
  private readonly members = new Uint32List();

  constructor(vertices: number) {
    this.parents = new Uint32Array(vertices);
  }

  /** The vertex that stands for the group of `vertex`, which becomes a group of its own if it is in none. */
  root(vertex: number): number {
    const { parents } = this;
    if (parents[vertex] === 0) {
      parents[vertex] = vertex + 1;
      this.members.push(vertex);
    }
    let at = vertex;
    while (parents[at] !== at + 1) {
      parents[at] = parents[parents[at] - 1];
      at = parents[at] - 1;
    }
    return at;
  }

  /** Brings the group of `vertex` under `root`. */
  join(root: number, vertex: number): void {
    if (this.parents[vertex] !== root + 1) this.parents[this.root(vertex)] = root + 1;
  }

  /** Empties the groups into a list of `root, member, root, member, ...`. */
  takePairs(): Uint32Array {
    const members = this.members.view();
    const pairs = new Uint32Array(2 * members.length);
    for (let k = 0; k < members.length; k++) {
      pairs[2 * k] = this.root(members[k]);
      pairs[2 * k + 1] = members[k];
    }
    for (let k = 0; k < members.length; k++) this.parents[members[k]] = 0;
    this.members.length = 0;
    return pairs;
  }

  joinPairs(pairs: Uint32Array): void {
    for (let k = 0; k < pairs.length; k += 2) this.join(this.root(pairs[k]), pairs[k + 1]);
  }
}

export interface Parts {
  /** Each part's vertices. */
  readonly members: Adjacency;
  /** Each vertex's place in `members.targets`, or NONE. */
  readonly places: Uint32Array;
  /** The links at each part's vertices. */
  readonly weights: number[];
}

/** Packs whole groups into parts of about `weight` links, and empties `groups`. */
export function packParts(graph: Bipartite, groups: Groups, weight: number): Parts {
  const pairs = groups.takePairs();
  const ofRoot = new Uint32Array(graph.pages.length);
  for (let k = 0; k < pairs.length; k += 2) ofRoot[pairs[k]] += degree(graph, pairs[k + 1]);
  const weights: number[] = [];
  for (let root = 0; root < ofRoot.length; root++) {
    if (ofRoot[root] === 0) continue;
    if (weights.length === 0 || weights[weights.length - 1] >= weight) weights.push(0);
    weights[weights.length - 1] += ofRoot[root];
    ofRoot[root] = weights.length - 1;
  }
  for (let k = 0; k < pairs.length; k += 2) pairs[k] = ofRoot[pairs[k]];
  const members = buildAdjacency(weights.length, (visit) => visit(pairs));
  const places = sharedUint32(graph.pages.length).fill(NONE);
  for (let place = 0; place < members.targets.length; place++) places[members.targets[place]] = place;
  return { members, places, weights };
}

/** The subgraph on one part's vertices, in arrays of its own. */
export function partOf(graph: Bipartite, { members, places }: Omit<Parts, 'weights'>, part: number): Bipartite {
  const vertices = row(members, part);
  const first = members.offsets[part];
  const end = members.offsets[part + 1];
  const offsets = new Uint32Array(vertices.length + 1);
  const targets = new Uint32Array(vertices.reduce((sum, vertex) => sum + degree(graph, vertex), 0));
  let length = 0;
  let fans = 0;
  for (let next = 0; next < vertices.length; next++) {
    const vertex = vertices[next];
    for (let k = graph.offsets[vertex]; k < graph.offsets[vertex + 1]; k++) {
      const place = places[graph.targets[k]];
      if (place >= first && place < end) targets[length++] = place - first;
    }
    offsets[next + 1] = length;
    if (vertex < graph.fans) fans++;
  }
  const { pages, sites } = graph;
  return {
    offsets,
    targets: targets.subarray(0, length),
    fans,
    pages: vertices.map((vertex) => pages[vertex]),
    sites: sites && vertices.subarray(0, fans).map((fan) => sites[fan]),
  };
}
