// The two-hop neighbourhood of some common vertices: who is linked to all of them, and who to enough of them.
import { Uint32List } from '../../../core/arrays.js';
import { findLink } from '../../../core/csr.js';
import type { Bipartite } from '../bipartite.js';

/** Whether `vertex` takes its turn as a seed before `other`: the one with fewer links does. */
export function comesBefore({ offsets }: Bipartite, vertex: number, other: number): boolean {
  const more = offsets[vertex + 1] - offsets[vertex] - (offsets[other + 1] - offsets[other]);
  return more < 0 || (more === 0 && vertex < other);
}

/** One of these is filled again and again. */
export class Neighbourhood {
  common: Uint32Array = new Uint32Array(0);
  /** Linked to all that is common. */
  readonly members = new Uint32List();
  /** Linked to enough of it. Excluded candidates have had their turn, and open ones have not. */
  readonly open = new Uint32List();
  private readonly excluded = new Uint32List();
  /** The length of the rows that were walked. */
  steps = 0;
  private readonly graph: Bipartite;
  /** The places in `common` whose rows are too long to walk. */
  private readonly heavy = new Uint32List();
  private mostLinks = 0;
  private leastCommon = 0;
  /** Zero between calls. */
  private readonly counts: Uint32Array;
  private readonly reached: Uint32Array;

  constructor(graph: Bipartite) {
    this.graph = graph;
    this.counts = new Uint32Array(graph.pages.length);
    this.reached = new Uint32Array(graph.pages.length);
  }

  /** Cores of heavy vertices alone belong to other seeds. One more excluded mask, of just those vertices, shuts them out. */
  get excludedMasks(): number {
    return this.excluded.length + (this.heavy.length >= this.leastCommon ? 1 : 0);
  }

  /** The length of a mask, in 32-bit words. The kernel reads two at a time. */
  get maskLength(): number {
    return 2 * Math.ceil(this.common.length / 64);
  }

  /**
   * Rows with over `mostLinks` links are heavy: a vertex that only they lead to is not found.
   * Returns false if there is no core to find: if all that is common is heavy, or is linked to an excluded vertex.
   */
  find(common: Uint32Array, leastCommon: number, mostLinks: number, isExcluded: (vertex: number) => boolean): boolean {
    const { counts, reached, members, open, excluded } = this;
    this.common = common;
    this.leastCommon = leastCommon;
    this.mostLinks = mostLinks;
    members.length = open.length = excluded.length = 0;
    const found = this.walk();
    let isNew = found > 0;
    for (let k = 0; k < found; k++) {
      const vertex = reached[k];
      const count = counts[vertex] + (this.heavy.length > 0 ? this.heavyLinks(vertex) : 0);
      counts[vertex] = 0;
      if (count < leastCommon) continue;
      if (!isExcluded(vertex)) (count === common.length ? members : open).push(vertex);
      else if (count === common.length) isNew = false;
      else excluded.push(vertex);
    }
    return isNew;
  }

  /** Sets the bits of the excluded masks and then of the open ones, from `heap[first]` on, which is not 0. */
  writeMasks(heap: Uint32Array, first: number): void {
    const { common, counts, excluded, open, maskLength } = this;
    const { offsets, targets } = this.graph;
    const firstOpen = first + this.excludedMasks * maskLength;
    for (let k = 0; k < excluded.length; k++) counts[excluded.array[k]] = first + k * maskLength;
    for (let k = 0; k < open.length; k++) counts[open.array[k]] = firstOpen + k * maskLength;
    for (let place = 0; place < common.length; place++) {
      const end = offsets[common[place] + 1];
      if (end - offsets[common[place]] > this.mostLinks) this.writeHeavy(heap, place, firstOpen - maskLength);
      else {
        for (let k = offsets[common[place]]; k < end; k++) {
          const mask = counts[targets[k]];
          if (mask !== 0) heap[mask + (place >>> 5)] |= 1 << place;
        }
      }
    }
    for (let k = 0; k < excluded.length; k++) counts[excluded.array[k]] = 0;
    for (let k = 0; k < open.length; k++) counts[open.array[k]] = 0;
  }

  private walk(): number {
    const { common, counts, reached, mostLinks } = this;
    const { offsets, targets } = this.graph;
    let found = 0;
    this.heavy.length = this.steps = 0;
    for (let place = 0; place < common.length; place++) {
      const start = offsets[common[place]];
      const end = offsets[common[place] + 1];
      if (end - start > mostLinks) this.heavy.push(place);
      else {
        this.steps += end - start;
        for (let k = start; k < end; k++) if (counts[targets[k]]++ === 0) reached[found++] = targets[k];
      }
    }
    return found;
  }

  private heavyLinks(vertex: number): number {
    let links = 0;
    for (const place of this.heavy.view()) if (findLink(this.graph, vertex, this.common[place]) >= 0) links++;
    return links;
  }

  private writeHeavy(heap: Uint32Array, place: number, lastExcluded: number): void {
    for (const candidates of [this.excluded, this.open]) {
      for (const vertex of candidates.view()) {
        if (findLink(this.graph, vertex, this.common[place]) >= 0)
          heap[this.counts[vertex] + (place >>> 5)] |= 1 << place;
      }
    }
    if (this.excludedMasks > this.excluded.length) heap[lastExcluded + (place >>> 5)] |= 1 << place;
  }
}
