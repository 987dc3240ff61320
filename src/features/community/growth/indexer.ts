// Turns a step's lists of memberships into the sizes of the communities, and into an assignment for the next steps.
// The kernel is handed a piece of a list at a time, and has at most 12 bytes for each community.
import { copyInto, sharedUint32 } from '../../../core/arrays.js';
import { popcount } from '../../../core/bit-set.js';
import { Kernel } from '../../../core/kernel.js';
import type { Constant } from '../../../core/wasm.js';
import type { CommunityTable } from './assign.js';
import { type Assignment, type MembershipList, SHARE_OF_CODE } from './assignment.js';

interface Exports extends Record<'headWords' | 'recordWords' | 'activeMembers', Constant> {
  /** See assembly/memberships.wasm.ts. */
  index(...addresses: number[]): void;
  addSizes(triples: number, count: number, members: number, links: number): void;
}

/** By community: the pages on one side, and their links with the other. */
export interface SideSizes {
  readonly members: Uint32Array;
  readonly links: Float64Array;
}

const PIECE_WORDS = 3 << 14;
/**
 * Rows are filtered by `active` unless this share of the members is. That takes a pass over all links, which pays only
 * if it rules out many rows.
 */
const MOSTLY_ACTIVE = 0.75;

export class Indexer {
  private readonly kernel = new Kernel<Exports>('memberships', 'there are too many cores. Load a part of the graph');
  private readonly pageCount: number;

  constructor(pageCount: number) {
    this.pageCount = pageCount;
  }

  /** Returns what adds a list to the sizes. They are valid until the next call on this indexer. */
  beginSizes(communities: number): SideSizes & { add(list: MembershipList): void } {
    const { kernel } = this;
    kernel.release();
    const members = kernel.zeros(4 * communities);
    const links = kernel.zeros(8 * communities);
    const addPiece = (triples: Uint32Array) =>
      kernel.wasm.addSizes(kernel.push(triples), triples.length / 3, members, links);
    return {
      members: kernel.view(Uint32Array, members, communities),
      links: kernel.view(Float64Array, links, communities),
      add: (list) => this.eachPiece([list], addPiece),
    };
  }

  /** The memory of an assignment that is `spent` is used again. */
  index(
    lists: readonly MembershipList[],
    { successors, isActive }: Pick<CommunityTable, 'successors' | 'isActive'>,
    siteOf?: Uint32Array,
    spent?: Assignment,
  ): Assignment {
    const { kernel } = this;
    const { wasm } = kernel;
    const most = lists.reduce((sum, { memberships }) => sum + memberships.length / 3, 0);
    const words = (this.pageCount >>> 5) + 1;
    const headWords = siteOf ? 3 : 2;
    const directory = spent?.directory.fill(0) ?? sharedUint32(2 * words);
    const active = spent?.active?.fill(0) ?? sharedUint32(words);
    const [heads, records] = [roomFor(headWords * most, spent?.heads), roomFor(2 * most, spent?.records)];
    let [headsEnd, recordsEnd, activeMembers] = [0, 0, 0];
    kernel.release();
    const tables = [successors, isActive, SHARE_OF_CODE].map((table) => kernel.push(table));
    this.eachPiece(lists, (triples) => {
      const count = triples.length / 3;
      const [first, last] = [triples[0], triples[triples.length - 3]];
      const [from, to] = [first >>> 5, (last >>> 5) + 1];
      const sites = siteOf ? kernel.pushRange(siteOf, first, last + 1) : 0;
      const directoryAt = kernel.pushRange(directory, 2 * from, 2 * to);
      const activeAt = kernel.pushRange(active, from, to);
      const [headsAt, recordsAt] = [kernel.allocate(4 * headWords * count), kernel.allocate(8 * count)];
      const parts = [directoryAt, activeAt, headsAt, recordsAt];
      wasm.index(kernel.push(triples), count, ...tables, sites, 4 * headWords, ...parts, recordsEnd);
      this.copyOut(directoryAt + 8 * from, 2 * (to - from), directory, 2 * from);
      this.copyOut(activeAt + 4 * from, to - from, active, from);
      headsEnd = this.copyOut(headsAt, wasm.headWords.value, heads, headsEnd);
      recordsEnd = this.copyOut(recordsAt, wasm.recordWords.value, records, recordsEnd);
      activeMembers += wasm.activeMembers.value;
    });
    countBefore(directory);
    return {
      directory,
      active: activeMembers < (MOSTLY_ACTIVE * headsEnd) / headWords ? active : undefined,
      heads: heads.subarray(0, headsEnd),
      records: records.subarray(0, recordsEnd),
    };
  }

  /** A piece has all memberships of its pages, and is not empty. What `visit` allocates is released. */
  private eachPiece(lists: readonly MembershipList[], visit: (triples: Uint32Array) => void): void {
    const mark = this.kernel.top;
    for (const { memberships } of lists) {
      for (let from = 0, to = 0; from < memberships.length; from = to) {
        to = Math.min(memberships.length, from + PIECE_WORDS);
        while (to < memberships.length && memberships[to] === memberships[to - 3]) to += 3;
        visit(memberships.subarray(from, to));
        this.kernel.release(mark);
      }
    }
  }

  /** Returns the place after the copy. */
  private copyOut(address: number, length: number, target: Uint32Array, at: number): number {
    copyInto(target, this.kernel.view<Uint32Array>(Uint32Array, address, length), at);
    return at + length;
  }
}

/** What is never written to takes no memory, while fresh memory is slow to write to. */
function roomFor(length: number, spent: Uint32Array | undefined): Uint32Array {
  return spent && spent.buffer.byteLength >= 4 * length ? new Uint32Array(spent.buffer) : sharedUint32(length);
}

function countBefore(directory: Uint32Array): void {
  for (let at = 2; at < directory.length; at += 2)
    directory[at + 1] = directory[at - 1] + popcount(directory[at - 2] | 0);
}
