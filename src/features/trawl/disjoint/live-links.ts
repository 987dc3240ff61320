// A graph that links are taken out of. A removed link is only marked; a row is compacted when it is next walked.
import { lowerBound } from '../../../core/arrays.js';
import type { Adjacency } from '../../../core/csr.js';
import { degreesOf } from '../bipartite.js';

export class LiveLinks {
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
  /** How many links each vertex still has. */
  readonly degrees: Uint32Array;
  private readonly ends: Uint32Array;
  private readonly removed: Uint8Array;

  /** It takes over `targets`, in which each link must be in the sorted rows of both its ends. */
  constructor(rows: Adjacency) {
    this.offsets = rows.offsets;
    this.targets = rows.targets;
    this.degrees = degreesOf(rows);
    this.ends = rows.offsets.slice(1);
    this.removed = new Uint8Array(rows.targets.length);
  }

  /** Makes `targets[offsets[vertex], end)` the vertex's live links, and returns that end. */
  compact(vertex: number): number {
    const { targets, removed } = this;
    const end = this.offsets[vertex] + this.degrees[vertex];
    if (end === this.ends[vertex]) return end;
    for (let k = this.offsets[vertex], kept = k, last = this.ends[vertex]; k < last; k++) {
      targets[kept] = targets[k];
      kept += 1 - removed[k];
      removed[k] = 0;
    }
    this.ends[vertex] = end;
    return end;
  }

  /** A copy of a vertex's live links. */
  neighbours(vertex: number): Uint32Array {
    return this.targets.slice(this.offsets[vertex], this.compact(vertex));
  }

  has(vertex: number, other: number): boolean {
    const at = this.place(vertex, other);
    return at < this.ends[vertex] && this.targets[at] === other && this.removed[at] === 0;
  }

  /** The link must be live. */
  remove(vertex: number, other: number): void {
    this.removed[this.place(vertex, other)] = 1;
    this.removed[this.place(other, vertex)] = 1;
    this.degrees[vertex]--;
    this.degrees[other]--;
  }

  /** Moves to the front those of the first `length` vertices that are linked to `other`, and returns their number. */
  partition(vertices: Uint32Array, length: number, other: number): number {
    let kept = 0;
    for (let k = 0; k < length; k++) {
      const vertex = vertices[k];
      if (!this.has(vertex, other)) continue;
      vertices[k] = vertices[kept];
      vertices[kept++] = vertex;
    }
    return kept;
  }

  /** Adds to `counts` how many of the first `length` vertices each vertex is linked to; lists those it finds at 0. */
  countNeighbours(vertices: Uint32Array, length: number, counts: Uint32Array, reached: Uint32Array): number {
    const { offsets, targets } = this;
    let found = 0;
    for (let next = 0; next < length; next++) {
      for (let k = offsets[vertices[next]], end = this.compact(vertices[next]); k < end; k++) {
        if (counts[targets[k]]++ === 0) reached[found++] = targets[k];
      }
    }
    return found;
  }

  private place(vertex: number, other: number): number {
    return lowerBound(this.targets, other, this.offsets[vertex], this.ends[vertex]);
  }
}
