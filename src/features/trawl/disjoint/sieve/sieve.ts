// The sieve: finds the pages of a large graph that can be in a core, so that the search need look at no others.
//
// Result: every fan and center of every core is marked. A marked page need not be in a core.
// Method: a core's vertex of highest degree is its seed. From each seed, walk to its neighbours of lower degree and on
// to theirs, its partners; a partner that is reached too seldom is in no core of that seed. Walking downhill only is the
// order of Chiba and Nishizeki 1985, Arboricity and subgraph listing algorithms: a page with a million links is walked
// from once and never through. Seeds only read the graph, and what one marks does not depend on any other, so the
// result is the same however they are split into ranges and batches.
import { copyInto, lowerBound, Uint32List } from '../../../../core/arrays.js';
import type { Adjacency } from '../../../../core/csr.js';
import { gather, gatherBytes, prefetch } from '../../../../core/gather.js';
import { Kernel } from '../../../../core/kernel.js';
import { type Partition, type Rows, selectRows } from '../../../../core/rows.js';
import { type CoreSize, TOO_DENSE } from '../../bipartite.js';
import { MOST_LINKS } from '../../ranks.js';
import type { Candidates } from './candidates.js';

/** Seeds go to the kernel with about this many links and rows at a time, which stay in the cache. */
const CHUNK = 1 << 14;
/** So many scattered rows fit the cache. */
const PREFETCH_ROWS = 256;

interface Exports {
  reserveAllRows(count: number, links: number): void;
  beginBatches(count: number): void;
  listWanted(from: number, to: number, list: number): number;
  appendRows(offsets: number, count: number): number;
  begin(
    pages: number,
    seedRanks: number,
    linksOfRanks: number,
    seedsAreFans: boolean,
    neighbours: number,
    partners: number,
    room: number,
  ): void;
  add(first: number, count: number, offsets: number, targets: number, farRanks: number): number;
  finish(): number;
}

export interface SieveInput {
  readonly size: CoreSize;
  readonly seedsAreFans: boolean;
  /** The rows and ranks of the pages on the seeds' side, and on the other. */
  readonly seedRows: Rows;
  readonly seedRanks: Uint8Array;
  readonly otherRows: Rows;
  readonly otherRanks: Uint8Array;
  /** The same as `otherRows`, if they are in memory. */
  readonly held?: Adjacency;
  isLate(): boolean;
}

export class Sieve {
  private readonly fans = new Uint32List();
  private readonly centers = new Uint32List();
  private input: SieveInput | undefined = undefined;
  private room = 0;
  /** Addresses in the kernel. All before `prepared` serves every range of seeds. */
  private ranks = 0;
  private mostLinks = 0;
  private prepared = 0;
  private readonly kernel: Kernel<Exports> = new Kernel<Exports>('sieve', TOO_DENSE, {
    'sieve.wasm': { isLate: () => this.input?.isLate() },
    'neighbour-rows': { loadWanted: () => this.loadWanted(this.input as SieveInput) },
    marks: {
      takeFans: (list: number, length: number) => this.fans.append(this.kernel.view(Uint32Array, list, length)),
      takeCenters: (list: number, length: number) => this.centers.append(this.kernel.view(Uint32Array, list, length)),
    },
  });

  /** The other side's rows are copied once if they fit `room` numbers. Else each batch copies those that it needs. */
  prepare({ seedRanks, otherRows }: SieveInput, room: number): void {
    const { kernel } = this;
    kernel.release();
    this.room = room;
    this.mostLinks = kernel.push(MOST_LINKS);
    this.ranks = kernel.push(seedRanks);
    if (otherRows.links + otherRows.count >= room) kernel.wasm.beginBatches(otherRows.count);
    else {
      kernel.wasm.reserveAllRows(otherRows.count, otherRows.links);
      for (let k = 0; k + 1 < otherRows.cuts.length; k++) this.appendRows(otherRows.partition(k));
    }
    this.prepared = kernel.top;
  }

  /** The candidates of the seeds `[from, to)`, for the links that were last prepared. Nothing if the time is up. */
  sift(input: SieveInput, from: number, to: number): Candidates | undefined {
    const { size, seedsAreFans, seedRows } = input;
    const { kernel, fans, centers } = this;
    const [neighbours, beside] = seedsAreFans ? [size.centers, size.fans] : [size.fans, size.centers];
    kernel.release(this.prepared);
    kernel.wasm.begin(seedRows.count, this.ranks, this.mostLinks, seedsAreFans, neighbours, beside - 1, this.room);
    fans.length = centers.length = 0;
    this.input = input;
    try {
      const { cuts } = seedRows;
      for (let k = lowerBound(cuts, from + 1) - 1; cuts[k] < to; k++) {
        const [first, end] = [Math.max(from, cuts[k]), Math.min(to, cuts[k + 1])];
        if (!this.add(seedRows.partition(k), first - cuts[k], end - cuts[k], input.otherRanks)) return undefined;
      }
      return kernel.wasm.finish() ? { fans: fans.view().slice(), centers: centers.view().slice() } : undefined;
    } finally {
      this.input = undefined;
    }
  }

  /** Adds the rows `[from, to)` of a partition as seeds. False if the time is up. */
  private add({ first, offsets, targets }: Partition, from: number, to: number, otherRanks: Uint8Array): boolean {
    const { kernel } = this;
    const mark = kernel.top;
    for (let row = from, end = from; row < to; row = end) {
      end = lowerBound(offsets, offsets[row] + CHUNK, row + 1, Math.min(to, row + CHUNK));
      const start = offsets[row];
      const links = offsets[end] - start;
      const ownOffsets = kernel.push(offsets.subarray(row, end + 1));
      const ownTargets = kernel.pushRange(targets, start, start + links);
      const farRanks = kernel.allocate(links + 16);
      gatherBytes(otherRanks, targets, start, start + links, kernel.view(Uint8Array, farRanks, links));
      if (!kernel.wasm.add(first + row, end - row, ownOffsets, ownTargets, farRanks - start)) return false;
      kernel.release(mark);
    }
    return true;
  }

  private loadWanted({ otherRows, held }: SieveInput): void {
    const { kernel } = this;
    const { cuts } = otherRows;
    const mark = kernel.top;
    for (let k = 0; k + 1 < cuts.length; k++) {
      const list = kernel.allocate(4 * (cuts[k + 1] - cuts[k]));
      const wanted = kernel.view(Uint32Array, list, kernel.wasm.listWanted(cuts[k], cuts[k + 1], list));
      if (held) this.appendHeld(held, wanted);
      else if (wanted.length > 0) this.appendRows(selectRows(otherRows, k, wanted));
      kernel.release(mark);
    }
  }

  private appendRows({ offsets, targets }: Adjacency): void {
    const { kernel } = this;
    const mark = kernel.push(offsets);
    const address = kernel.wasm.appendRows(mark, offsets.length - 1);
    copyInto(kernel.words(), targets.subarray(0, offsets[offsets.length - 1]), address >>> 2);
    kernel.release(mark);
  }

  private appendHeld(held: Adjacency, wanted: Uint32Array): void {
    const { kernel } = this;
    const offsets = kernel.zeros(4 * (wanted.length + 1));
    sumLengths(held.offsets, wanted, kernel.view(Uint32Array, offsets, wanted.length + 1));
    const words = kernel.words();
    let at = kernel.wasm.appendRows(offsets, wanted.length) >>> 2;
    for (let from = 0; from < wanted.length; from += PREFETCH_ROWS) {
      const some = wanted.subarray(from, from + PREFETCH_ROWS);
      prefetchRows(held, some);
      at = copyRows(held, some, words, at);
    }
  }
}

function sumLengths(offsets: Uint32Array, wanted: Uint32Array, sums: Uint32Array): void {
  for (let k = 0; k < wanted.length; k++) sums[k + 1] = sums[k] + offsets[wanted[k] + 1] - offsets[wanted[k]];
}

const places = new Uint32Array(PREFETCH_ROWS);

/** Brings the first and the last link of each row into the cache. No wanted row is empty. */
function prefetchRows({ offsets, targets }: Adjacency, wanted: Uint32Array): void {
  gather(offsets, wanted, 0, wanted.length, places);
  prefetch(targets, places, 0, wanted.length);
  for (let k = 0; k < wanted.length; k++) places[k] = offsets[wanted[k] + 1] - 1;
  prefetch(targets, places, 0, wanted.length);
}

/** Returns where the copies end. It takes four links at a time, and so may write three more after that. */
function copyRows({ offsets, targets }: Adjacency, wanted: Uint32Array, into: Uint32Array, start: number): number {
  const last = targets.length - 1;
  let next = start;
  for (let k = 0; k < wanted.length; k++) {
    const end = offsets[wanted[k] + 1];
    let link = offsets[wanted[k]];
    let at = next;
    next += end - link;
    for (; link < end && link + 3 <= last; link += 4, at += 4) {
      into[at] = targets[link];
      into[at + 1] = targets[link + 1];
      into[at + 2] = targets[link + 2];
      into[at + 3] = targets[link + 3];
    }
    while (link < end) into[at++] = targets[link++];
  }
  return next;
}
