// The snapshot's links, less those that the rules decided so far have dropped, and the searches of them for more to
// drop. This is the host of assembly/prune.wasm.ts, which filters rows as they are read.
import type { Adjacency } from '../../core/csr.js';
import { RowKernel } from '../../core/row-kernel.js';
import type { Partition } from '../../core/rows.js';
import type { Constant } from '../../core/wasm.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { MIN_LINKS, SKETCH_WORDS } from './assembly/limits.js';
import { type DroppedLinks, type Exclusions, type LoadedLinks, noneDropped, type Repeats } from './exclusions.js';
import { type GroupList, GroupListBuilder } from './groups.js';
import type { Sketches } from './mirrors/candidates.js';

/** A partition in the kernel's memory: its first page, its rows, and the addresses of its CSR arrays. */
type Placed = [first: number, rows: number, offsets: number, targets: number];

interface Exports
  extends Record<'GAP' | 'droppedMarked' | 'droppedInternal' | 'droppedCopied' | 'sketchedPages', Constant> {
  setRules(dropsMarked: boolean, dropsInternal: boolean, dropsRepeats: boolean): void;
  filterRows(...args: [...Placed, marks: number, blockOffsets: number, isCopy: number]): void;
  sketchRows(...args: [...Placed, pages: number, words: number]): number;
  searchSite(...args: [start: number, end: number, ...Placed, menus: boolean, farms: boolean, allLinks: number]): void;
  setPartition(...args: Placed): void;
  findMirrors(groups: number, offsets: number, pages: number): void;
}

export interface RepeatRules {
  readonly menus: boolean;
  readonly farms: boolean;
  /** See sites/one-site.ts. */
  readonly mainSites: readonly number[];
}

const TOO_LARGE = 'a few pages have more links than can be pruned at once. Use --raw, or load a part of the graph';
const NO_ROWS: Placed = [0, 0, 0, 0];
const EMPTY: Uint32Array = new Uint32Array(0);

/** Get it by `run.view`, since fresh memory is slow to touch; and start each task with `under`. */
export class Endorsements {
  private readonly links: LoadedLinks;
  private readonly kernel: RowKernel<Exports>;
  private exclusions: Exclusions = { dropMarked: false };
  /** Empty until a rule needs it. */
  private siteOf = EMPTY;
  private dropped = noneDropped();
  /** What the search at hand has found: its farms or mirrors, and its menus. */
  private groups = new GroupListBuilder();
  private menus = new GroupListBuilder();
  private sitePages = EMPTY;
  private mainSites: readonly number[] = [];

  constructor(run: StoredRun) {
    this.links = run.view(Snapshot);
    const { outRows, inRows } = this.links;
    const host = {
      pushLinks: (page: number) => this.kernel.pushRow(outRows.row(page)),
      pushMarks: (page: number) => this.pushIfAny(this.dropsMarked ? outRows.markedRow(page) : undefined) !== 0,
      pushCiters: (page: number) => this.kernel.pushRow(inRows.row(page)),
      inDegree: (page: number) => inRows.degree(page),
      citersOutside: (page: number, most: number) => countOutside(inRows.row(page), this.siteOf, page, most),
      siteOf: (page: number) => this.siteOf[page],
      siteStart: (page: number) => (this.isScattered(page) ? -1 : edgeOfRun(this.siteOf, page, -1)),
      siteEnd: (page: number) => edgeOfRun(this.siteOf, page, 1) + 1,
      dropInternal: (page: number, at: number, length: number) => this.dropInternal(page, at >>> 2, length),
      dropRepeats: (page: number, at: number, length: number) => this.dropRepeats(page, at >>> 2, length),
      addGroup: (pages: number, pageCount: number, targets: number, targetCount: number) => {
        this.addSide(this.groups, pages >>> 2, pageCount);
        this.addSide(this.groups, targets >>> 2, targetCount);
      },
    };
    const repeats = {
      pageAt: (place: number) => this.sitePages[place],
      isMainSite: (site: number) => this.mainSites.includes(site),
      addMenu: (from: number, to: number, targets: number, length: number) => {
        this.menus.addSide(this.sitePages, from, to);
        this.addSide(this.menus, targets >>> 2, length);
      },
    };
    this.kernel = new RowKernel('prune', TOO_LARGE, { host, repeats });
  }

  /** Forgets the last task. */
  under(exclusions: Exclusions): this {
    const { isScattered, repeats } = exclusions;
    this.exclusions = exclusions;
    if (isScattered) this.siteOf = this.links.siteOf;
    this.dropped = noneDropped();
    this.kernel.release();
    this.kernel.wasm.setRules(this.dropsMarked, isScattered !== undefined, repeats !== undefined);
    return this;
  }

  /** Whether a rule could drop a link of partition `k`. */
  mayChange(k: number): boolean {
    const { isScattered, repeats, isCopy } = this.exclusions;
    const { cuts } = this.links.outRows;
    if (isScattered || this.dropsMarked) return true;
    if (repeats && repeats.blocksOf.offsets[cuts[k]] < repeats.blocksOf.offsets[cuts[k + 1]]) return true;
    return isCopy?.subarray(cuts[k], cuts[k + 1]).includes(1) === true;
  }

  /** The partition lies in the kernel's memory, and so is valid until the next task. */
  partition(k: number): { partition: Partition; dropped: DroppedLinks } {
    const { kernel, dropped } = this;
    const [first, rows, offsetsAt, targetsAt] = this.place(k);
    const offsets = kernel.view(Uint32Array, offsetsAt, rows + 1);
    dropped.nofollow = kernel.wasm.droppedMarked.value >>> 0;
    dropped.internal = kernel.wasm.droppedInternal.value >>> 0;
    dropped.mirrors = kernel.wasm.droppedCopied.value >>> 0;
    return { partition: { first, offsets, targets: kernel.view(Uint32Array, targetsAt, offsets[rows]) }, dropped };
  }

  /** The menus and farms of the rows `[from, to)` of `sites`, whose first pages are in partition `k`. */
  findRepeats(k: number, sites: Adjacency, from: number, to: number, rules: RepeatRules) {
    const [first, rows, offsets, targets] = this.place(k);
    const { wasm } = this.kernel;
    const { links } = this.links.inRows;
    this.siteOf = this.links.siteOf;
    this.sitePages = sites.targets;
    this.mainSites = rules.mainSites;
    this.groups = new GroupListBuilder();
    this.menus = new GroupListBuilder();
    for (let site = from, ends = sites.offsets; site < to; site++)
      wasm.searchSite(ends[site], ends[site + 1], first, rows, offsets, targets, rules.menus, rules.farms, links);
    // The list of sites is about to be unshared, and must not be kept alive from here.
    this.sitePages = EMPTY;
    return { menus: this.menus.finish(), farms: this.groups.finish() };
  }

  sketch(k: number): Sketches {
    const { kernel } = this;
    const [first, rows, offsets, targets] = this.place(k);
    const most = Math.min(rows, Math.floor(kernel.words()[offsets / 4 + rows] / MIN_LINKS));
    const [pages, words] = [kernel.allocate(4 * most), kernel.allocate(4 * SKETCH_WORDS * most)];
    const sketches = kernel.wasm.sketchRows(first, rows, offsets, targets, pages, words);
    return {
      pages: kernel.copy(Uint32Array, pages, kernel.wasm.sketchedPages.value),
      words: kernel.copy(Int32Array, words, SKETCH_WORDS * sketches),
    };
  }

  /**
   * The mirrors in the rows `[from, to)` of `candidates`. Partition `k`, if given, has many of their pages and is read
   * whole. Groups may overlap; see `DisjointMirrors`.
   */
  findMirrors({ offsets, targets }: Adjacency, from: number, to: number, k: number | undefined): GroupList {
    const { kernel } = this;
    this.groups = new GroupListBuilder();
    kernel.wasm.setPartition(...(k === undefined ? NO_ROWS : this.place(k)));
    const offsetsAt = kernel.push(offsets.subarray(from, to + 1));
    kernel.wasm.findMirrors(to - from, offsetsAt, kernel.pushRange(targets, offsets[from], offsets[to]));
    return this.groups.finish();
  }

  private get dropsMarked(): boolean {
    return this.exclusions.dropMarked && this.links.outRows.hasMarks;
  }

  /** Copies a partition to the kernel, and filters it there. */
  private place(k: number): Placed {
    const { kernel } = this;
    const { outRows } = this.links;
    const { repeats, isCopy } = this.exclusions;
    const { first, offsets, targets } = outRows.partition(k);
    const rows = offsets.length - 1;
    const offsetsAt = kernel.push(offsets);
    const filteredAt = kernel.allocate(kernel.wasm.GAP.value);
    const targetsAt = kernel.push(targets);
    if (!this.mayChange(k)) return [first, rows, offsetsAt, targetsAt];
    const mark = kernel.top;
    const marks = this.pushIfAny(this.dropsMarked ? outRows.marks(k) : undefined);
    const blockOffsets = this.pushIfAny(repeats?.blocksOf.offsets.subarray(first, first + rows + 1));
    const copies = this.pushIfAny(isCopy?.subarray(first, first + rows));
    kernel.wasm.filterRows(first, rows, offsetsAt, targetsAt, marks, blockOffsets, copies);
    kernel.release(mark);
    return [first, rows, offsetsAt, filteredAt];
  }

  private pushIfAny(array: Uint8Array | Uint32Array | undefined): number {
    return array ? this.kernel.push(array) : 0;
  }

  private addSide(groups: GroupListBuilder, start: number, length: number): void {
    groups.addSide(this.kernel.wordsUpTo(start + length), start, start + length);
  }

  private isScattered(page: number): boolean {
    const site = this.siteOf[page];
    return (((this.exclusions.isScattered as Int32Array)[site >>> 5] >>> site) & 1) === 1;
  }

  private dropInternal(page: number, start: number, length: number): number {
    const { siteOf } = this;
    const words = this.kernel.wordsUpTo(start + length);
    const site = siteOf[page];
    let end = start;
    for (let k = start; k < start + length; k++) {
      const target = words[k];
      words[end] = target;
      // Branch-free: whether a link is kept cannot be predicted.
      end += +(siteOf[target] !== site);
    }
    return end - start;
  }

  private dropRepeats(page: number, start: number, length: number): number {
    const { blocks, blocksOf, menus } = this.exclusions.repeats as Repeats;
    const words = this.kernel.wordsUpTo(start + length);
    let end = start + length;
    for (let k = blocksOf.offsets[page]; k < blocksOf.offsets[page + 1]; k++) {
      const group = blocksOf.targets[k];
      const shorter = subtract(words, start, end, blocks, 2 * group + 1);
      if (group < menus) this.dropped.menus += end - shorter;
      else this.dropped.farms += end - shorter;
      end = shorter;
    }
    return end - start;
  }
}

/** How many of `pages` are on another site than `page`. It stops counting past `most`. */
function countOutside(pages: Uint32Array, siteOf: Uint32Array, page: number, most: number): number {
  let outside = 0;
  for (let k = 0; k < pages.length && outside <= most; k++) outside += +(siteOf[pages[k]] !== siteOf[page]);
  return outside;
}

/** The last place, going from `start` in `direction`, that has its value, which must occur in one run only. A galloping search. */
function edgeOfRun(values: Uint32Array, start: number, direction: number): number {
  let edge = start;
  let step = 1;
  for (; holds(values, edge + direction * step, values[start]); step *= 2) edge += direction * step;
  for (step >>= 1; step > 0; step >>= 1)
    if (holds(values, edge + direction * step, values[start])) edge += direction * step;
  return edge;
}

const holds = (values: Uint32Array, at: number, value: number): boolean =>
  at >= 0 && at < values.length && values[at] === value;

/** Removes row `r` of `blocks` from `values[start, end)`, both sorted, and returns the new end. */
function subtract(values: Uint32Array, start: number, end: number, { offsets, targets }: Adjacency, r: number): number {
  const last = offsets[r + 1];
  let kept = start;
  for (let k = start, at = offsets[r]; k < end; k++) {
    while (at < last && targets[at] < values[k]) at++;
    if (at === last || targets[at] !== values[k]) values[kept++] = values[k];
  }
  return kept;
}
