// The snapshot's links, less those that the rules decided so far have dropped. Rows are filtered as they are read.
import { Uint32List } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, buildAdjacency } from '../../core/csr.js';
import type { Partition, Rows } from '../../core/rows.js';
import type { StoredRows } from '../../store/rows/index.js';
import { type GroupList, GroupListBuilder, groupCount, pagesOf, targetsOf } from './groups.js';

/** What pruning reads of a snapshot. */
export interface LoadedLinks {
  readonly outRows: StoredRows;
  readonly inRows: Rows;
  readonly sites: number;
  readonly siteOf: Uint32Array;
}

/** The blocks of links that pages lose to the rules on menus and farms. */
export interface Repeats {
  /** The first `menus` groups are menus, and the rest are farms. */
  readonly blocks: GroupList;
  readonly menus: number;
  /** For each page, the groups whose targets it loses. */
  readonly blocksOf: Adjacency;
}

export interface Exclusions {
  readonly dropMarked: boolean;
  /** From `scatteredSites`; absent if links inside a site stay. */
  readonly isScattered?: Int32Array;
  readonly repeats?: Repeats;
  /** 1 for a page that mirrors another. */
  readonly isCopy?: Uint8Array;
}

export type DroppedLinks = Record<'nofollow' | 'internal' | 'menus' | 'farms' | 'mirrors', number>;

/** A bit for each site whose pages are not all adjacent. For the other sites, a link is internal if it ends in their range. */
export function scatteredSites({ siteOf, sites }: LoadedLinks): Int32Array {
  const [seen, scattered] = [new BitSet(sites), new BitSet(sites)];
  for (let page = 0; page < siteOf.length; page++) {
    if (page > 0 && siteOf[page] === siteOf[page - 1]) continue;
    (seen.bit(siteOf[page]) === 1 ? scattered : seen).add(siteOf[page]);
  }
  return scattered.words;
}

/** Every page of a menu loses its block. Of a farm, every page but the first does. */
export function indexRepeats(pages: number, menus: GroupList, farms: GroupList): Repeats | undefined {
  const builder = new GroupListBuilder();
  builder.addAll(menus);
  builder.addAll(farms);
  const blocks = builder.finish();
  if (groupCount(blocks) === 0) return undefined;
  const blocksOf = buildAdjacency(pages, (visit) => {
    const pair = new Uint32Array(2);
    for (pair[1] = 0; pair[1] < groupCount(blocks); pair[1]++) {
      for (pair[0] of pagesOf(blocks, pair[1]).subarray(pair[1] < groupCount(menus) ? 0 : 1)) visit(pair);
    }
  });
  return { blocks, menus: groupCount(menus), blocksOf };
}

export class Endorsements {
  /** What each rule has dropped from the rows read so far. */
  readonly dropped: DroppedLinks = { nofollow: 0, internal: 0, menus: 0, farms: 0, mirrors: 0 };
  private readonly links: LoadedLinks;
  private readonly exclusions: Exclusions;
  /** Absent if links inside a site stay, or there can be none. */
  readonly siteOf: Uint32Array | undefined;
  private readonly buffers: Record<keyof Adjacency, Uint32List>;
  /** The pages of the site at hand, unless it is scattered. */
  private siteStart = 0;
  private siteEnd = 0;
  private isScattered = false;

  constructor(links: LoadedLinks, exclusions: Exclusions, buffers: Record<keyof Adjacency, Uint32List>) {
    this.buffers = buffers;
    this.links = links;
    this.exclusions = exclusions;
    this.siteOf = exclusions.isScattered ? links.siteOf : undefined;
  }

  /** Adds a page's links to the end of `into`. */
  append(page: number, into: Uint32List): void {
    const row = this.links.outRows.row(page);
    const marks = this.exclusions.dropMarked ? this.links.outRows.markedRow(page) : undefined;
    into.reserve(row.length);
    into.length = this.filter(page, row, marks, 0, row.length, into.array, into.length);
  }

  /** Must not be written to. */
  row(page: number): Uint32Array {
    const { dropMarked, repeats, isCopy } = this.exclusions;
    const { outRows } = this.links;
    if (!this.siteOf && !repeats && !isCopy && !(dropMarked && outRows.hasMarks)) return outRows.row(page);
    const list = new Uint32List(outRows.degree(page));
    this.append(page, list);
    return list.view();
  }

  /** It lies in the buffers, and so is valid until their next use. */
  partition(k: number): Partition {
    const marks = this.exclusions.dropMarked ? this.links.outRows.marks(k) : undefined;
    const { first, offsets: ends, targets: loaded } = this.links.outRows.partition(k);
    this.buffers.offsets.reserve(ends.length);
    this.buffers.targets.reserve(ends[ends.length - 1]);
    const offsets = this.buffers.offsets.array.subarray(0, ends.length);
    const targets = this.buffers.targets.array;
    for (let r = 1; r < ends.length; r++)
      offsets[r] = this.filter(first + r - 1, loaded, marks, ends[r - 1], ends[r], targets, offsets[r - 1]);
    return { first, offsets, targets: targets.subarray(0, offsets[ends.length - 1]) };
  }

  private findSite(page: number, siteOf: Uint32Array): void {
    const site = siteOf[page];
    this.isScattered = (((this.exclusions.isScattered as Int32Array)[site >>> 5] >>> site) & 1) === 1;
    if (this.isScattered) {
      [this.siteStart, this.siteEnd] = [page, page + 1];
      return;
    }
    this.siteStart = edgeOfRun(siteOf, page, -1);
    this.siteEnd = edgeOfRun(siteOf, page, 1) + 1;
  }

  /** Copies what stays of `links[from, to)` to `into` at `start`, and returns where it ends. */
  private filter(
    page: number,
    links: Uint32Array,
    marks: Uint8Array | undefined,
    from: number,
    to: number,
    into: Uint32Array,
    start: number,
  ): number {
    const { siteOf, dropped } = this;
    if (siteOf !== undefined && (page < this.siteStart || page >= this.siteEnd)) this.findSite(page, siteOf);
    const { siteStart, isScattered } = this;
    const sitePages = this.siteEnd - siteStart;
    let end = start;
    let marked = 0;
    for (let k = from; k < to; k++) {
      const target = links[k];
      into[end] = target;
      if (marks !== undefined && marks[k] === 1) marked++;
      else if (isScattered && siteOf !== undefined) end += +(siteOf[target] !== siteOf[page]);
      // Branch-free: whether a link is kept cannot be predicted.
      else end += +((target - siteStart) >>> 0 >= sitePages);
    }
    dropped.nofollow += marked;
    dropped.internal += to - from - marked - (end - start);
    const { repeats, isCopy } = this.exclusions;
    if (repeats !== undefined) {
      const { offsets, targets: groups } = repeats.blocksOf;
      for (let k = offsets[page]; k < offsets[page + 1]; k++) {
        const shorter = subtract(into, start, end, targetsOf(repeats.blocks, groups[k]));
        dropped[groups[k] < repeats.menus ? 'menus' : 'farms'] += end - shorter;
        end = shorter;
      }
    }
    if (isCopy === undefined || isCopy[page] === 0) return end;
    dropped.mirrors += end - start;
    return start;
  }
}

/** The last place, going from `start` in `direction`, that has its value, which must occur in one run only. A galloping search. */
function edgeOfRun(values: Uint32Array, start: number, direction: number): number {
  let edge = start;
  const holds = (at: number) => at >= 0 && at < values.length && values[at] === values[start];
  let step = 1;
  for (; holds(edge + direction * step); step *= 2) edge += direction * step;
  for (step >>= 1; step > 0; step >>= 1) if (holds(edge + direction * step)) edge += direction * step;
  return edge;
}

/** Removes `block` from `values[start, end)`, both sorted, and returns the new end. */
function subtract(values: Uint32Array, start: number, end: number, block: Uint32Array): number {
  let kept = start;
  for (let k = start, at = 0; k < end; k++) {
    while (at < block.length && block[at] < values[k]) at++;
    if (at === block.length || block[at] !== values[k]) values[kept++] = values[k];
  }
  return kept;
}
