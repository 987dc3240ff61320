// The sieve: finds the pages of a large graph that can be in a core, so that the search need look at no others.
//
// Result: every fan and center of every core is marked. A marked page need not be in a core.
// Method: a core's vertex of highest degree is its seed. From each seed, walk to its neighbours of lower degree and on
// to theirs, its partners; a partner that is reached too seldom is in no core of that seed. Walking downhill only is the
// order of Chiba and Nishizeki 1985, Arboricity and subgraph listing algorithms: a page with a million links is walked
// from once and never through. Seeds only read the graph, and what one marks does not depend on any other, so the
// result is the same however they are split into ranges and batches.
import { Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { gatherBytes } from '../../../core/gather.js';
import type { Partition } from '../../../core/rows.js';
import { classDegree, degreeClass } from '../../prune/index.js';
import type { CoreSize } from '../bipartite.js';
import { isDense } from './dense.js';
import { type Candidates, Marks } from './marks.js';
import type { NeighbourRows } from './neighbour-rows.js';
import { PartnerTable } from './partners.js';

/** Pages are ordered by rank: 0 for one that was peeled, else a rounded logarithm of the length of its row. */
export const rankOf = (links: number): number => degreeClass(links) + 1;
const MOST_LINKS = new Uint32Array(256).map((_, rank) => Math.min(2 ** 32 - 1, classDegree(rank - 1)));

/** A seed with a longer walk has its whole neighbourhood marked untested. This bounds the memory for one seed. */
const MOST_STEPS = 1 << 22;
/** So has a seed in a dense block, which keeps the time linear. Rows that average over this are probed for one. */
const LONG_ROW = 24;
/** A block with shorter rows shows when this share of the walk's steps end at partners that were reached often enough. */
const DENSE_HITS = 1 / 2;
/** Partners share counters, so that a short walk stays in the cache. Sharing can only keep a page, never lose one. */
const COUNTERS_A_STEP = 8;
const FEWEST_COUNTERS = 1 << 10;
const MOST_COUNTERS = 1 << 22;
/** The rows at the far ends of this many links fit the cache. */
const PREFETCH_LINKS = 256;
/** The ranks at the far ends of this many links are looked up together. */
const RANK_CHUNK = 256;

export interface SieveInput {
  readonly size: CoreSize;
  readonly seedsAreFans: boolean;
  /** The ranks of the pages on the seeds' side, and on the other. */
  readonly seedRanks: Uint8Array;
  readonly otherRanks: Uint8Array;
  readonly neighbours: NeighbourRows;
  isLate(): boolean;
}

export class Sieve {
  private readonly input: SieveInput;
  /** How many neighbours and partners a seed needs for a core. */
  private readonly enough: number;
  private readonly partners: number;
  private readonly marks: Marks;
  private readonly table = new PartnerTable();
  /** The neighbours whose whole rows are marked. */
  private readonly exhausted: BitSet;
  /** The batch: for each seed `seed, whether its walk is too long, where its neighbours end in lower`. */
  private readonly seeds = new Uint32List();
  private readonly lower = new Uint32List();
  /** `start, end` of the row of each of `lower[located, ...)`. */
  private readonly spans = new Uint32List();
  private readonly farRanks = new Uint8Array(RANK_CHUNK);
  private located = 0;
  private counters = new Uint16Array(FEWEST_COUNTERS);
  /** Takes the values that were read only to be prefetched, so that the compiler keeps those reads. */
  protected touched = 0;

  constructor(input: SieveInput) {
    const { size, seedsAreFans, seedRanks } = input;
    this.input = input;
    this.enough = seedsAreFans ? size.centers : size.fans;
    this.partners = (seedsAreFans ? size.fans : size.centers) - 1;
    this.marks = new Marks(seedRanks.length, seedsAreFans);
    this.exhausted = new BitSet(seedRanks.length);
  }

  /** Adds the seeds `[from, to)` of a partition of their rows. False if the time is up. */
  add({ first, offsets, targets }: Partition, from: number, to: number): boolean {
    const { seedRanks, otherRanks, seedsAreFans, neighbours } = this.input;
    const { seeds, lower, enough, farRanks } = this;
    let chunk = -RANK_CHUNK;
    for (let seed = from; seed < to; seed++) {
      if (seedRanks[seed] === 0) continue;
      // Of equal ranks, the center is the higher.
      const highest = seedRanks[seed] - +seedsAreFans;
      const end = offsets[seed - first + 1];
      lower.reserve(end - offsets[seed - first]);
      const { array } = lower;
      let { length } = lower;
      let steps = 0;
      for (let k = offsets[seed - first] | 0; k < end; k++) {
        if (k >= chunk + RANK_CHUNK) {
          chunk = k;
          gatherBytes(otherRanks, targets, k, Math.min(offsets[to - first], k + RANK_CHUNK), farRanks);
        }
        const rank = farRanks[k - chunk];
        // Branch-free. A rank of 0 wraps round, and so is not lower.
        const isLower = +(((rank - 1) & 0xff) < highest);
        array[length] = targets[k];
        length += isLower;
        steps += isLower * MOST_LINKS[rank];
      }
      if (length - lower.length < enough) continue;
      if (steps <= MOST_STEPS) neighbours.want(array, lower.length, length, otherRanks, MOST_LINKS);
      lower.length = length;
      seeds.push(seed);
      seeds.push(+(steps > MOST_STEPS));
      seeds.push(length);
      if (neighbours.isFull(2 * (length + seeds.length)) && !this.siftBatch()) return false;
    }
    return true;
  }

  /** Nothing if the time is up. */
  finish(): Candidates | undefined {
    return this.siftBatch() ? this.marks.finish() : undefined;
  }

  private siftBatch(): boolean {
    const { neighbours, seedsAreFans, isLate } = this.input;
    const { marks } = this;
    const { array: seeds, length } = this.seeds;
    neighbours.load();
    for (let at = 0, from = 0, prefetched = 0; at < length; from = seeds[at + 2], at += 3) {
      const seed = seeds[at];
      const to = seeds[at + 2];
      marks.leader = seedsAreFans ? this.lower.array[from] : seed;
      if (seeds[at + 1] === 1) {
        this.markUntested(from, to, false);
        continue;
      }
      if (to > prefetched) {
        if (isLate()) return false;
        prefetched = to;
        for (let next = at + 3; next < length && seeds[next + 1] === 0 && prefetched - from < PREFETCH_LINKS; next += 3)
          prefetched = seeds[next + 2];
        this.locate(from, prefetched);
      }
      this.siftSeed(seed, from, to);
    }
    this.seeds.length = this.lower.length = 0;
    neighbours.clear();
    return true;
  }

  /** Rows lie all over the memory. A processor can wait for many at once, in a loop that does nothing else. */
  private locate(from: number, to: number): void {
    const { neighbours } = this.input;
    const { offsets, targets } = neighbours.loaded;
    const lower = this.lower.array;
    this.spans.reserve(2 * (to - from));
    const spans = this.spans.array;
    const length = 2 * (to - from);
    for (let k = from; k < to; k++) spans[2 * (k - from)] = neighbours.indexOf(lower[k]);
    for (let at = 0; at < length; at += 2) {
      spans[at + 1] = offsets[spans[at] + 1];
      spans[at] = offsets[spans[at]];
    }
    let touched = 0;
    for (let at = 0; at < length; at += 2) touched ^= targets[spans[at]] ^ targets[spans[at + 1] - 1];
    this.touched ^= touched & 1;
    this.located = from;
  }

  private siftSeed(seed: number, from: number, to: number): void {
    const { enough, partners } = this;
    const { targets } = this.input.neighbours.loaded;
    const spans = this.spans.array;
    const first = 2 * (from - this.located);
    const last = 2 * (to - this.located);
    if (this.areExhausted(from, to)) return;
    let steps = 0;
    for (let at = first; at < last; at += 2) steps += spans[at + 1] - spans[at];
    if (steps > LONG_ROW * (to - from) && isDense(targets, spans, first, last)) {
      this.markUntested(from, to, true);
      return;
    }
    const shift = Math.clz32(Math.max(FEWEST_COUNTERS, Math.min(MOST_COUNTERS, COUNTERS_A_STEP * steps)) - 1);
    const slots = 1 << (32 - shift);
    if (slots > this.counters.length) this.counters = new Uint16Array(slots);
    const counters = this.counters.fill(0, 0, slots);
    // The seed is in every row, and each time it is a hit. Each partner that is reached often enough is one more at least.
    counters[Math.imul(seed, 0x9e3779b1) >>> shift] = enough;
    let hits = 0;
    for (let at = first; at < last; at += 2) {
      for (let k = spans[at], end = spans[at + 1]; k < end; k++) {
        const slot = Math.imul(targets[k], 0x9e3779b1) >>> shift;
        const count = counters[slot] + 1;
        counters[slot] = count - ((enough - count) >>> 31);
        hits += (enough - 1 - count) >>> 31;
      }
    }
    if (hits - (to - from) < partners) return;
    if (hits - (to - from) >= DENSE_HITS * steps) {
      this.markUntested(from, to, true);
      return;
    }
    this.fillTable(seed, from, to, shift);
    if (this.table.mark(this.marks, enough, partners)) this.marks.markPartner(seed);
  }

  /** Lists the neighbours that have enough often-reached partners, with those partners. */
  private fillTable(seed: number, from: number, to: number, shift: number): void {
    const { counters, enough, partners, table } = this;
    const { seedRanks, neighbours } = this.input;
    const { targets } = neighbours.loaded;
    const spans = this.spans.array;
    const { entries } = table;
    table.clear();
    for (let next = from, at = 2 * (from - this.located); next < to; next++, at += 2) {
      entries.reserve(spans[at + 1] - spans[at]);
      const { array, length: start } = entries;
      let often = start;
      for (let k = spans[at], end = spans[at + 1]; k < end; k++) {
        array[often] = targets[k];
        often += (enough - 1 - counters[Math.imul(targets[k], 0x9e3779b1) >>> shift]) >>> 31;
      }
      if (often - start <= partners) continue;
      let kept = start;
      for (let k = start; k < often; k++) {
        const partner = array[k];
        array[kept] = partner;
        kept += +(partner !== seed) & +(((seedRanks[partner] - 1) & 0xff) < seedRanks[seed]);
      }
      if (kept - start < partners) continue;
      entries.length = kept;
      table.ends.push(kept);
      table.neighbours.push(this.lower.array[next]);
    }
  }

  /** If so, a seed with these neighbours has nothing new to mark. */
  private areExhausted(from: number, to: number): boolean {
    for (let k = from; k < to; k++) if (this.exhausted.bit(this.lower.array[k]) === 0) return false;
    return true;
  }

  private markUntested(from: number, to: number, isLocated: boolean): void {
    const { marks, exhausted } = this;
    const { neighbours, seedRanks } = this.input;
    for (let k = from, at = 2 * (from - this.located); k < to; k++, at += 2) {
      const neighbour = this.lower.array[k];
      if (exhausted.bit(neighbour) === 1) continue;
      exhausted.add(neighbour);
      marks.markNeighbour(neighbour);
      const links = isLocated ? neighbours.loaded.targets : neighbours.rows.row(neighbour);
      const end = isLocated ? this.spans.array[at + 1] : links.length;
      for (let link = isLocated ? this.spans.array[at] : 0; link < end; link++) {
        if (seedRanks[links[link]] !== 0) marks.markPartner(links[link]);
      }
    }
  }
}
