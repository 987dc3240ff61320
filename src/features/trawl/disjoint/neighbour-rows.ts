// The rows of the neighbours of a batch of seeds, which are those seeds' two-hop neighbourhoods.
// Rows that fit the memory budget are used where they lie. Else each batch copies its rows in one pass over the partitions.
import { copyInto, Uint32List } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import type { Adjacency } from '../../../core/csr.js';
import { type Rows, selectRows } from '../../../core/rows.js';

/** With all rows at hand a batch needs only its lists of neighbours, and this many keep those in the cache. */
const NEIGHBOURS_IN_PLACE = 1 << 14;

export class NeighbourRows {
  readonly rows: Rows;
  /** The rows of the batch, once it is loaded; `indexOf` says which is whose. */
  loaded: Adjacency;
  /** Absent if all rows are at hand. */
  private readonly wanted: BitSet | undefined;
  private readonly capacity: number;
  private readonly buffer: Uint32List;
  private readonly members = new Uint32List();
  private wantedRows = 0;
  private wantedLinks = 0;

  /** `room` is all the rows in memory, or how many numbers a batch may take of `buffer`. */
  constructor(rows: Rows, room: Adjacency | number, buffer = new Uint32List()) {
    this.rows = rows;
    this.buffer = buffer;
    const isCopied = typeof room === 'number';
    this.loaded = isCopied ? { offsets: buffer.view(), targets: buffer.view() } : room;
    this.wanted = isCopied ? new BitSet(rows.count) : undefined;
    this.capacity = isCopied ? room : NEIGHBOURS_IN_PLACE;
  }

  /** Adds `vertices[from, to)` to the batch. `lengths[ranks[v]]` is at least the length of v's row. */
  want(vertices: Uint32Array, from: number, to: number, ranks: Uint8Array, lengths: Uint32Array): void {
    const { wanted } = this;
    if (wanted === undefined) return;
    for (let k = from; k < to; k++) {
      const isNew = 1 - wanted.bit(vertices[k]);
      wanted.add(vertices[k]);
      this.wantedRows += isNew;
      this.wantedLinks += isNew * lengths[ranks[vertices[k]]];
    }
  }

  /** Whether the batch is full, with `held` more numbers in the caller's own lists. */
  isFull(held: number): boolean {
    return held + this.wantedRows + this.wantedLinks >= this.capacity;
  }

  load(): void {
    const { wanted, rows, buffer } = this;
    if (wanted === undefined) return;
    wanted.count();
    const needed = this.wantedRows + 1 + this.wantedLinks;
    // Memory that is never written costs nothing, and a buffer that grew batch by batch would leave its old copies behind.
    if (needed > buffer.array.length) buffer.reserve(2 * needed);
    const offsets = buffer.array.subarray(0, this.wantedRows + 1).fill(0, 0, 1);
    const targets = buffer.array.subarray(offsets.length);
    for (let k = 0, copied = 0; k + 1 < rows.cuts.length; k++) {
      this.members.reserve(rows.cuts[k + 1] - rows.cuts[k]);
      const members = wanted.membersBetween(rows.cuts[k], rows.cuts[k + 1], this.members.array);
      if (members.length === 0) continue;
      const selected = selectRows(rows, k, members);
      const start = offsets[copied];
      copyInto(targets, selected.targets, start);
      for (let r = 1; r <= members.length; r++) offsets[++copied] = start + selected.offsets[r];
    }
    this.loaded = { offsets, targets };
  }

  indexOf(vertex: number): number {
    return this.wanted === undefined ? vertex : this.wanted.rank(vertex);
  }

  clear(): void {
    this.wanted?.words.fill(0);
    this.wantedRows = this.wantedLinks = 0;
  }
}
