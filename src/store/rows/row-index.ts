// Finds a row in compressed rows: its partition, its block and its length. The tables are on shared memory, and any
// thread fills in a partition's part of them when it first needs that.
import type { SectionFile } from '../section-file.js';
import { BLOCK_WORDS } from './codec.js';
import { LONG_ROW } from './layout.js';

/** A guide has the block of every 2^5-th row, from which a row's own is a step or two away. */
const GUIDE_SHIFT = 5;
/** The same for partitions has about 2^12 entries. */
const PARTITION_GUIDE_BITS = 12;

export interface PartitionBlocks {
  /** The partition's section `blocks`. */
  readonly table: Uint32Array;
  readonly guide: Uint32Array;
}

export class RowIndex {
  readonly count: number;
  readonly partitions: number;
  readonly cuts: Uint32Array;
  /** The links and the blocks before each partition, then their totals. */
  readonly starts: Float64Array;
  readonly blockStarts: Float64Array;
  private readonly file: SectionFile;
  private readonly partitionFile: (k: number) => SectionFile;
  private readonly partitionShift: number;
  private readonly partitionGuide: Uint32Array;
  /** As the sections `degrees`; 0 until the row's partition has been read. */
  private degrees = new Uint16Array(new SharedArrayBuffer(0));
  private readonly longRows = new Map<number, number>();
  private readonly blocks: (PartitionBlocks | undefined)[];

  constructor(file: SectionFile, partitionFile: (k: number) => SectionFile) {
    this.file = file;
    this.partitionFile = partitionFile;
    const numbers = (name: string) => new Float64Array(file.section(name).copy());
    this.cuts = Uint32Array.from(numbers('cuts'));
    this.starts = numbers('starts');
    this.blockStarts = numbers('blocks');
    this.partitions = this.cuts.length - 1;
    this.count = this.cuts[this.partitions];
    this.blocks = new Array(this.partitions).fill(undefined);
    this.partitionShift = Math.max(0, 32 - Math.clz32(this.count) - PARTITION_GUIDE_BITS);
    this.partitionGuide = new Uint32Array(Math.ceil(this.count / 2 ** this.partitionShift));
    fillGuide(this.partitionGuide, this.partitionShift, this.cuts, 1);
  }

  /** Sets the tables' memory aside, so that threads which are given this file's held sections share it. */
  share(): void {
    this.degreeMemory();
    this.blockMemory();
  }

  partitionOf(r: number): number {
    if (!(r >= 0 && r < this.count)) throw new RangeError(`${this.file.path} has no row ${r}`);
    let k = this.partitionGuide[r >>> this.partitionShift];
    while (this.cuts[k + 1] <= r) k++;
    return k;
  }

  degree(r: number): number {
    const stored = r < this.degrees.length ? this.degrees[r] : 0;
    return stored !== 0 && stored !== LONG_ROW ? stored - 1 : (this.longRows.get(r) ?? this.readDegree(r));
  }

  blocksOf(k: number): PartitionBlocks {
    return this.blocks[k] ?? this.readBlocks(k);
  }

  private degreeMemory(): SharedArrayBuffer {
    return this.file.derive('degrees', () => new SharedArrayBuffer(2 * this.count));
  }

  private readDegree(r: number): number {
    const k = this.partitionOf(r);
    if (this.degrees.length === 0) this.degrees = new Uint16Array(this.degreeMemory());
    const { degrees } = this;
    if (degrees[r] === 0) {
      copyEach(new Uint16Array(this.partitionFile(k).section('degrees').copy()), degrees, this.cuts[k]);
    }
    if (degrees[r] !== LONG_ROW) return degrees[r] - 1;
    const long = new Uint32Array(this.partitionFile(k).section('long').copy());
    for (let at = 0; at < long.length; at += 2) this.longRows.set(long[at], long[at + 1]);
    return this.longRows.get(r) as number;
  }

  /** The block memory has a flag for each partition, and then each one's table and guide. */
  private blockMemoryStart(k: number): number {
    return this.partitions + BLOCK_WORDS * (this.blockStarts[k] + k) + (this.cuts[k] >>> GUIDE_SHIFT) + k;
  }

  private blockMemory(): SharedArrayBuffer {
    return this.file.derive('blocks', () => new SharedArrayBuffer(4 * this.blockMemoryStart(this.partitions)));
  }

  private readBlocks(k: number): PartitionBlocks {
    const memory = new Uint32Array(this.blockMemory());
    const start = this.blockMemoryStart(k);
    const end = start + BLOCK_WORDS * (this.blockStarts[k + 1] - this.blockStarts[k] + 1);
    const table = memory.subarray(start, end);
    const guide = memory.subarray(end, end + Math.ceil((this.cuts[k + 1] - this.cuts[k]) / 2 ** GUIDE_SHIFT));
    if (Atomics.load(memory, k) === 0) {
      table.set(new Uint32Array(this.partitionFile(k).section('blocks').copy()));
      fillGuide(guide, GUIDE_SHIFT, table, BLOCK_WORDS);
      Atomics.store(memory, k, 1);
    }
    this.blocks[k] = { table, guide };
    return this.blocks[k];
  }
}

/** One at a time: a bulk copy may go by bytes, and another thread would see half a number. */
function copyEach(from: Uint16Array, to: Uint16Array, first: number): void {
  for (let at = 0; at < from.length; at++) to[first + at] = from[at];
}

/** Entry g becomes the range that holds row `g << shift`. Range k starts at row `firsts[stride * k]`. */
function fillGuide(guide: Uint32Array, shift: number, firsts: Uint32Array, stride: number): void {
  for (let g = 0, k = 0; g < guide.length; g++) {
    while (firsts[stride * (k + 1)] <= g << shift) k++;
    guide[g] = k;
  }
}

/** The block that holds a row. Both are counted within their partition. */
export function blockOf({ table, guide }: PartitionBlocks, row: number): number {
  let block = guide[row >>> GUIDE_SHIFT];
  while (table[BLOCK_WORDS * (block + 1)] <= row) block++;
  return block;
}
