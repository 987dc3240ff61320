// The default trawl: cores that share no link, such that no core is left among the remaining links.
//
// Input: any bipartite graph. The search is in assembly/, and holds a copy of it.
// Method: each vertex in turn, by descending degree, is the seed. A depth-first search adds vertices of the seed's side
// until they are enough for a core; that core is grown, its links are taken out, and the search goes on from where it
// was. When it ends no core holds the seed, whose links are then dropped, so a large row is never walked through.
// Stops: when every vertex has been the seed, or when `isLate`, which is told the cores so far, says so.
// Paper: Kumar et al. 1999 also take each core out as they find it. They find only cores of exactly the least size, by
// inclusion-exclusion and then a priori passes; here a core is grown first, so that a block comes out in one piece.
import { copyInto, Uint32List } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import { type Constant, instantiate } from '../../../core/wasm.js';
import type { Bipartite, CoreSize } from '../bipartite.js';
import type { CoreList } from '../core-list.js';

interface Exports extends Record<'offsets' | 'targets' | 'sites', Constant> {
  reserve(vertices: number, fans: number, entries: number, hasSites: boolean): void;
  cover(vertices: number, coreFans: number, coreCenters: number): number;
}

/** A WebAssembly memory never shrinks, so one that grew past this is not used again. */
const KEPT_BYTES = 1 << 25;

class Cover {
  private readonly offsets = new Uint32List();
  private readonly vertices = new Uint32List();
  private isLate: (cores: number) => boolean = () => false;
  private words: Uint32Array = new Uint32Array();
  private readonly wasm = instantiate<Exports>('cover', {
    'cover.wasm': {
      addSide: (address: number, length: number) => this.addSide(address >>> 2, length),
      isLate: (cores: number) => this.isLate(cores),
    },
    stack: {
      outOfMemory() {
        throw new WebtrawlError(
          'resources',
          'a dense part of the graph is too large to search. To go on, keep fewer links with --max-indegree',
        );
      },
    },
  });

  get bytes(): number {
    return this.wasm.memory.buffer.byteLength;
  }

  run({ offsets, targets, fans, pages, sites }: Bipartite, size: CoreSize, isLate: (cores: number) => boolean) {
    const { wasm } = this;
    this.isLate = isLate;
    this.offsets.length = this.vertices.length = 0;
    this.offsets.push(0);
    wasm.reserve(pages.length, fans, targets.length, sites !== undefined);
    this.words = new Uint32Array(wasm.memory.buffer);
    copyInto(this.words, offsets, wasm.offsets.value >>> 2);
    copyInto(this.words, targets, wasm.targets.value >>> 2);
    if (sites) copyInto(this.words, sites, wasm.sites.value >>> 2);
    const complete = wasm.cover(pages.length, size.fans, size.centers) === 1;
    return { cores: { offsets: this.offsets.view().slice(), pages: pagesOf(this.vertices.view(), pages) }, complete };
  }

  private addSide(first: number, length: number): void {
    if (first + length > this.words.length) this.words = new Uint32Array(this.wasm.memory.buffer);
    const { vertices, words } = this;
    vertices.reserve(length);
    const { array, length: start } = vertices;
    for (let k = 0; k < length; k++) array[start + k] = words[first + k];
    vertices.length += length;
    this.offsets.push(vertices.length);
  }
}

function pagesOf(vertices: Uint32Array, pageOf: Uint32Array): Uint32Array {
  const pages = new Uint32Array(vertices.length);
  for (let k = 0; k < pages.length; k++) pages[k] = pageOf[vertices[k]];
  return pages;
}

let idle: Cover | undefined;

export function disjointCores(
  graph: Bipartite,
  size: CoreSize,
  isLate: (cores: number) => boolean = () => false,
): { cores: CoreList; complete: boolean } {
  const cover = idle ?? new Cover();
  idle = undefined;
  const result = cover.run(graph, size, isLate);
  if (cover.bytes <= KEPT_BYTES) idle = cover;
  return result;
}
