// Union-find that can be emptied quickly. Deprecated: use core/union-find.ts.
import { Uint32List } from '../../../core/arrays.js';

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
