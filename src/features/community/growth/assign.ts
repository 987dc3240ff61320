// One step of the fit: with one side of every community fixed, each page of a partition chooses where it belongs on
// the other side. The rules are in assembly/join.ts, and the evidence in assembly/tally.ts.
//
// A thread's kernel has copies of what it reads most: 3 bits for each page and 30 bytes for each community. The fixed
// side's records are too large for that, so this file fetches those that a batch of links reaches.
import { asBuffer, copyInto, lowerBound, type NumberArray, Uint32List } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import { gather, prefetch } from '../../../core/gather.js';
import type { Partition } from '../../../core/rows.js';
import { type Constant, instantiate } from '../../../core/wasm.js';
import { type Assignment, type MembershipList, membersBefore, type Role, SHARE_OF_CODE } from './assignment.js';

/** What a page needs to know of each community. */
export type CommunityTable = {
  /** What it has become: see `indexMemberships`. */
  readonly successors: Int32Array;
  readonly isActive: Uint8Array;
  /** All links of the graph over its own. */
  readonly lifts: Float32Array;
  /** The evidence that a page needs to join. */
  readonly thresholds: Float32Array;
  /** The links of a mean member of the side that is chosen. */
  readonly meanLinks: Float32Array;
  /** How many pages the fixed side has. */
  readonly opposite: Uint32Array;
  /** The community that it may be merged with, or -1. */
  readonly partners: Int32Array;
  /** 1 if it has a partner, or is one. */
  readonly isPaired: Uint8Array;
};

export interface AssignStep {
  /** The side that is chosen. */
  readonly role: Role;
  /** The links that a page needs with a community. */
  readonly leastLinks: number;
  readonly fixed: Assignment;
  /** The last result for the side that is chosen. */
  readonly previous: Assignment;
  readonly table: CommunityTable;
}

export interface Assigned extends MembershipList {
  /** From hubs, triples: a page's first community, the other one that most of its links reach, and how many do. */
  readonly rivals: Uint32Array;
  /**
   * From authorities, triples: 2c for links from c's partner to c, or 2c + 1 for the other way; their number; and how
   * many of them come from hubs that are in both.
   */
  readonly crossLinks: Uint32Array;
}

interface Exports extends Record<'heapStart' | 'top' | 'stepAddress', Constant> {
  allocate(bytes: bigint): number;
  release(mark: number): void;
  assignRows(first: number, rows: number, offsets: number, targets: number): void;
  finish(): void;
}

/** The kernel is handed rows with about so many links at a time, and their votes are looked up so many at a time. */
const PIECE_LINKS = 1 << 16;
const LOOKUP_LINKS = 1024;
/** Where the fields of the last result are in assembly/step.ts, in words. */
const PREVIOUS_FIELDS = 2;

/** What a thread holds for the steps of a fit. */
export const assignerBytes = (pages: number, communities: number): number => (3 * pages) / 8 + 30 * communities;

/** Keeps its memory from one partition and step to the next. */
export class Assigner {
  /** Memberships, rivals and cross links. */
  private readonly lists = [0, 1, 2].map(() => new Uint32List());
  private readonly wasm = instantiate<Exports>('assign', {
    'assign.wasm': {
      fetchVotes: (ranks: number, pages: number, voters: number) => this.fetchVotes(ranks >>> 2, pages >>> 2, voters),
    },
    output: {
      takeTriples: (list: number, address: number, count: number) =>
        this.lists[list].append(this.words.subarray(address >>> 2, (address >>> 2) + 3 * count)),
    },
    stack: {
      outOfMemory() {
        throw new WebtrawlError('resources', 'one page has too many links with communities. Load a part of the graph');
      },
    },
  });
  private words: Uint32Array = new Uint32Array(this.wasm.memory.buffer);
  private readonly starts = new Uint32Array(LOOKUP_LINKS);
  private readonly ends = new Uint32Array(LOOKUP_LINKS);
  private step!: AssignStep;
  /** Absent unless hubs on one site have one vote. */
  private siteOf: Uint32Array | undefined = undefined;

  /** The partition has the pages' out-links for hubs, and their in-links for authorities. A step is known by its table. */
  assign(step: AssignStep, partition: Partition, siteOf?: Uint32Array): Assigned {
    if (step.table !== this.step?.table) this.begin(step, siteOf);
    const { wasm, lists } = this;
    const { offsets } = partition;
    const mark = wasm.top.value;
    for (const list of lists) list.length = 0;
    for (let from = 0, rows = offsets.length - 1; from < rows; ) {
      const to = lowerBound(offsets, offsets[from] + PIECE_LINKS, from + 1, Math.min(rows, from + PIECE_LINKS));
      this.assignRows(partition, from, to);
      wasm.release(mark);
      from = to;
    }
    wasm.finish();
    const [memberships, rivals, crossLinks] = lists.map((list) => list.view().slice());
    return { memberships, rivals, crossLinks };
  }

  private begin(step: AssignStep, siteOf: Uint32Array | undefined): void {
    const { role, leastLinks, fixed, table } = step;
    const { successors, isActive, lifts, thresholds, meanLinks, opposite, partners, isPaired } = table;
    this.step = step;
    this.siteOf = role === 'authority' ? siteOf : undefined;
    this.wasm.release(this.wasm.heapStart.value);
    const slotOf = this.allocate(4 * successors.length);
    this.words.fill(0, slotOf / 4, slotOf / 4 + successors.length);
    const fields = [
      this.push(fixed.directory),
      this.push(fixed.active),
      ...[0, 0, 0],
      ...[successors, isActive, lifts, thresholds, meanLinks, opposite, partners, isPaired].map((column) =>
        this.push(column),
      ),
      slotOf,
      successors.length,
      this.push(SHARE_OF_CODE),
      leastLinks,
      Number(role === 'authority'),
      Number(this.siteOf !== undefined),
    ];
    this.words.set(fields, this.wasm.stepAddress.value / 4);
  }

  private assignRows({ first, offsets, targets }: Partition, from: number, to: number): void {
    const { directory, offsets: starts, records } = this.step.previous;
    const [low, high] = [from, to].map((r) => membersBefore(directory, first + r));
    const previous = [
      this.pushRange(directory, 2 * ((first + from) >>> 5), 2 * ((first + to) >>> 5) + 2),
      this.pushRange(starts, low, high + 1),
      this.pushRange(records, starts[low], starts[high]),
    ];
    this.words.set(previous, this.wasm.stepAddress.value / 4 + PREVIOUS_FIELDS);
    const rows = this.push(offsets.subarray(from, to + 1));
    this.wasm.assignRows(first + from, to - from, rows, this.pushRange(targets, offsets[from], offsets[to]));
  }

  /** See assembly/assign.wasm.ts. The lists are given by their first words. */
  private fetchVotes(ranks: number, pages: number, voters: number): void {
    const { starts, ends, siteOf } = this;
    const { offsets, records } = this.step.fixed;
    this.viewUpTo(this.wasm.top.value >>> 0);
    for (let from = ranks; from < ranks + voters; from += LOOKUP_LINKS) {
      const count = Math.min(LOOKUP_LINKS, ranks + voters - from);
      gather(offsets, this.words, from, from + count, starts);
      prefetch(records, starts, 0, count);
      const votes = this.allocate(4 * findEnds(offsets, this.words, from, count, starts, ends));
      copyRanges(records, starts, ends, count, this.words, votes >>> 2, from);
    }
    if (siteOf) gather(siteOf, this.words, pages, pages + voters, this.words, pages);
  }

  private allocate(bytes: number): number {
    const address = this.wasm.allocate(BigInt(bytes)) >>> 0;
    this.viewUpTo(address + bytes);
    return address;
  }

  /** The memory may have grown past the view of it. */
  private viewUpTo(address: number): void {
    if (address > this.words.byteLength) this.words = new Uint32Array(this.wasm.memory.buffer);
  }

  /** Returns the copy's address. */
  private push(array: NumberArray): number {
    const address = this.allocate(array.byteLength);
    copyInto<Uint8Array>(new Uint8Array(this.wasm.memory.buffer, address, array.byteLength), asBuffer(array));
    return address;
  }

  /** Copies `array[from, to)`, and returns the address that its start would have, modulo 2^32. */
  private pushRange(array: Uint32Array, from: number, to: number): number {
    return (this.push(array.subarray(from, to)) - 4 * from) | 0;
  }
}

/** Fills `ends` for the ranks at `words[from, from + count)`, and returns the total length of their ranges. */
function findEnds(
  offsets: Uint32Array,
  words: Uint32Array,
  from: number,
  count: number,
  starts: Uint32Array,
  ends: Uint32Array,
): number {
  let total = 0;
  for (let k = 0; k < count; k++) {
    const end = offsets[words[from + k] + 1];
    ends[k] = end;
    total = (total + end - starts[k]) | 0;
  }
  return total;
}

/** Copies ranges of records to `words` from `first` on, and notes from `noted` on the address at which each ends. */
function copyRanges(
  records: Uint32Array,
  starts: Uint32Array,
  ends: Uint32Array,
  count: number,
  words: Uint32Array,
  first: number,
  noted: number,
): void {
  for (let k = 0, at = first | 0; k < count; k++) {
    const end = ends[k];
    let from = starts[k];
    do {
      words[at] = records[from];
      words[at + 1] = records[from + 1];
      at += 2;
      from += 2;
    } while (from < end);
    words[noted + k] = at << 2;
  }
}
