// One step of the fit: with one side of every community fixed, each page of a partition chooses where it belongs on
// the other side. The rules are in assembly/join.ts, and the evidence in assembly/evidence.ts.
//
// A thread's kernel has copies of what it reads most: 3 bits for each page and 37 bytes for each community. It has the
// fixed side's heads and records too if they are small. If not, this file fetches those that a batch of links reaches.
import { copyInto, lowerBound, Uint32List } from '../../../core/arrays.js';
import { prefetch } from '../../../core/gather.js';
import { Kernel } from '../../../core/kernel.js';
import { memoryBudget } from '../../../core/memory-budget.js';
import type { Partition } from '../../../core/rows.js';
import type { Constant } from '../../../core/wasm.js';
import {
  type Assignment,
  headWordsOf,
  type MembershipList,
  membersBefore,
  type Role,
  recordRange,
  recordWordsOf,
  SHARE_OF_CODE,
} from './assignment.js';

/** What a page needs to know of each community. */
export type CommunityTable = {
  /** What it has become: itself, the one that it was merged into, or -1 if dissolved. */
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
  /**
   * From hubs, triples: a page's first community, the other one that most of its links reach, and how many do. Here
   * and in `crossLinks`, a triple may have the sums of several pages.
   */
  readonly rivals: Uint32Array;
  /**
   * From authorities, triples: 2c for links from c's partner to c, or 2c + 1 for the other way; their number; and how
   * many of them come from hubs that are in both.
   */
  readonly crossLinks: Uint32Array;
  /** How many votes were collected, on which the time of the step depends most. */
  readonly votes: number;
}

interface Exports {
  readonly stepAddress: Constant;
  reserveTable(communities: number): void;
  fillTable(...columns: number[]): void;
  beginTallies(): void;
  assignRows(first: number, rows: number, offsets: number, targets: number): number;
  finish(): void;
}

/** The kernel is handed rows with about so many links at a time. */
const PIECE_LINKS = 1 << 16;
/** How many fields the last result has in assembly/step.ts. They come first. */
const PREVIOUS_FIELDS = 4;
/**
 * A thread copies the fixed side if it takes at most this share of the thread's budget, and so many bytes. A larger
 * one is slow to read from either language, and the threads' copies would only compete for the processor's cache.
 */
const COPY_SHARE = 1 / 64;
const MOST_COPIED_BYTES = 1 << 24;

/** 0 if it is too large to copy. */
function copiedBytes({ heads, records }: Assignment): number {
  const bytes = heads.byteLength + records.byteLength;
  const budget = memoryBudget();
  return bytes <= Math.min(MOST_COPIED_BYTES, (COPY_SHARE * budget.bytes) / budget.threads) ? bytes : 0;
}

/** What a thread holds for a step. */
export const assignerBytes = (pages: number, { fixed, table }: Pick<AssignStep, 'fixed' | 'table'>): number =>
  (3 * pages) / 8 + 37 * table.successors.length + copiedBytes(fixed);

/** Keeps its memory from one partition and step to the next. */
export class Assigner {
  /** Memberships, rivals and cross links. */
  private readonly lists = [0, 1, 2].map(() => new Uint32List());
  private readonly kernel: Kernel<Exports> = new Kernel(
    'assign',
    'one page has too many links with communities. Load a part of the graph',
    {
      votes: {
        fetchHeads: (places: number, count: number, into: number) =>
          copyHeads(this.step.fixed.heads, this.headWords - 1, this.kernel.words(), places >>> 2, count, into >>> 2),
        fetchRecords: (addresses: number, count: number) =>
          copyRecords(this.step.fixed.records, this.kernel.words(), addresses >>> 2, count),
      },
      output: { takeTriples: (list: number, address: number, count: number) => this.take(list, address, 3 * count) },
    },
  );
  private step!: AssignStep;
  /** Of the fixed side. */
  private headWords = 2;

  /** The partition has the pages' out-links for hubs, and their in-links for authorities. A step is known by its table. */
  assign(step: AssignStep, partition: Partition): Assigned {
    if (step.table !== this.step?.table) this.begin(step);
    const { kernel, lists } = this;
    const { offsets } = partition;
    const mark = kernel.top;
    for (const list of lists) list.length = 0;
    let votes = 0;
    for (let from = 0, rows = offsets.length - 1; from < rows; ) {
      const to = lowerBound(offsets, offsets[from] + PIECE_LINKS, from + 1, Math.min(rows, from + PIECE_LINKS));
      votes += this.assignRows(partition, from, to);
      kernel.release(mark);
      from = to;
    }
    kernel.wasm.finish();
    const [memberships, rivals, crossLinks] = lists.map((list) => list.view().slice());
    return { memberships, rivals, crossLinks, votes };
  }

  private begin(step: AssignStep): void {
    const { kernel } = this;
    const { role, leastLinks, fixed, table } = step;
    const { successors, isActive, lifts, thresholds, meanLinks, opposite, partners } = table;
    this.step = step;
    this.headWords = headWordsOf(fixed);
    kernel.release();
    kernel.wasm.reserveTable(successors.length);
    const mark = kernel.top;
    const columns = [successors, isActive, lifts, thresholds, meanLinks, opposite, partners];
    kernel.wasm.fillTable(...columns.map((column) => kernel.push(column)));
    kernel.release(mark);
    kernel.wasm.beginTallies();
    const isCopied = copiedBytes(fixed) > 0;
    this.setFields(PREVIOUS_FIELDS, [
      kernel.push(fixed.directory),
      fixed.active ? kernel.push(fixed.active) : 0,
      isCopied ? kernel.push(fixed.heads) : 0,
      isCopied ? kernel.push(fixed.records) : 0,
      4 * this.headWords,
      kernel.push(SHARE_OF_CODE),
      leastLinks,
      Number(role === 'authority'),
      Number(this.headWords === 3),
    ]);
  }

  private setFields(first: number, fields: number[]): void {
    this.kernel.words().set(fields, this.kernel.wasm.stepAddress.value / 4 + first);
  }

  private assignRows({ first, offsets, targets }: Partition, from: number, to: number): number {
    const { kernel } = this;
    const { directory, heads, records } = this.step.previous;
    const headWords = headWordsOf(this.step.previous);
    const low = headWords * membersBefore(directory, first + from);
    const high = headWords * membersBefore(directory, first + to);
    this.setFields(0, [
      kernel.pushRange(directory, 2 * ((first + from) >>> 5), 2 * ((first + to) >>> 5) + 2),
      kernel.pushRange(heads, low, high),
      kernel.pushRange(records, ...recordRange(heads, headWords, low, high)),
      4 * headWords,
    ]);
    const rows = kernel.push(offsets.subarray(from, to + 1));
    const links = kernel.pushRange(targets, offsets[from], offsets[to]);
    return kernel.wasm.assignRows(first + from, to - from, rows, links) >>> 0;
  }

  private take(number: number, address: number, length: number): void {
    const list = this.lists[number];
    list.reserve(length);
    copyInto(list.array, this.kernel.view<Uint32Array>(Uint32Array, address, length), list.length);
    list.length += length;
  }
}

/** See assembly/votes.ts. `last` is the place of a head's last word, and the lists are given by their first words. */
function copyHeads(heads: Uint32Array, last: number, words: Uint32Array, places: number, count: number, into: number) {
  prefetch(heads, words, places, places + count);
  for (let k = 0, at = into | 0; k < count; k++, at += 3) {
    const place = words[places + k];
    words[at] = heads[place];
    words[at + 1] = heads[place + 1];
    words[at + 2] = heads[place + last];
  }
}

/** The first loop has no branch on what it reads, and so waits for many cache misses at once. */
function copyRecords(records: Uint32Array, words: Uint32Array, addresses: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const at = words[addresses + k] >>> 2;
    const from = words[at];
    words[at + 2] = records[from];
    words[at + 3] = records[from + recordWordsOf(words[at + 1]) - 1];
  }
  for (let k = 0; k < count; k++) {
    let at = words[addresses + k] >>> 2;
    let from = words[at];
    const end = from + recordWordsOf(words[at + 1]);
    do {
      words[at] = records[from];
      words[at + 1] = records[from + 1];
      at += 2;
      from += 2;
    } while (from < end);
  }
}
