// A sorted run of names: distinct sort keys (see sort-key.ts) in order, front-coded in blocks, as three sections.
//
//   names.coded    for each: the bytes that it shares with the one before, how many follow (two varints), and those
//   names.blocks   where each block of BLOCK_NAMES starts, then the end. A block's first name shares nothing
//   names.count    how many there are
import { lowerBound } from '../../../core/arrays.js';
import type { Section, SectionFile } from '../../../store/section-file.js';
import { keyLengthOf, MAX_SORT_KEY_BYTES, sharedNameBytes, writeName } from './sort-key.js';

export const BLOCK_NAMES = 16;
/** A reader that goes through names in order takes twice as many each time, up to this. */
const MOST_READ_AHEAD = 4096;

export class NameRun {
  readonly count: number;
  readonly coded: Section;
  readonly blocks: Section;

  constructor(file: SectionFile) {
    this.count = file.section('names.count').uint32At(0);
    this.coded = file.section('names.coded');
    this.blocks = file.section('names.blocks');
  }

  /** For a run that is read all over. */
  cacheWhole(): this {
    this.coded.cacheWhole();
    this.blocks.cacheWhole();
    return this;
  }

  /** The bytes of the blocks that hold places `[start, end)`. */
  byteRange(start: number, end: number): { from: number; to: number } {
    const { blocks } = this;
    return {
      from: blocks.uint32At(Math.floor(start / BLOCK_NAMES)),
      to: blocks.uint32At(Math.ceil(end / BLOCK_NAMES)),
    };
  }
}

/** Reads names from runs that follow each other, numbered through all of them. Ascending numbers are quickest. */
export class NameReader {
  readonly count: number;
  /** Holds the name that `read` was last asked for. It must not be written to. */
  readonly name = Buffer.allocUnsafe(MAX_SORT_KEY_BYTES);
  /** At least so many of its first bytes are those of the name that was read before it. */
  keptBytes = 0;
  private readonly firsts: ArrayLike<number>;
  private readonly open: (run: number) => NameRun;
  private readonly runs: (NameRun | undefined)[] = [];
  private readonly sortKey = Buffer.allocUnsafe(MAX_SORT_KEY_BYTES);
  private length = 0;
  /** Of the sort key that `name` was made from: its last byte, and how much of its key is still in `sortKey`. */
  private nameCode = 0;
  private nameKeyBytes = 0;
  private block: Buffer = Buffer.alloc(0);
  private at = 0;
  /** The number of the name in `sortKey`, and of the first one past what `block` holds. */
  private current = -1;
  private blockEnd = 0;
  private readAhead = BLOCK_NAMES;

  /** `firsts` has the number of each run's first name, and then the number of names. */
  constructor(firsts: ArrayLike<number>, open: (run: number) => NameRun) {
    this.firsts = firsts;
    this.open = open;
    this.count = firsts[firsts.length - 1];
  }

  static of(run: NameRun): NameReader {
    return new NameReader([0, run.count], () => run);
  }

  /** Copies a name to `name`, and returns its length. */
  read(id: number): number {
    this.seek(id);
    const { sortKey, length } = this;
    this.keptBytes = sharedNameBytes(sortKey[length - 1], this.nameCode, Math.min(this.nameKeyBytes, length - 2));
    this.nameCode = sortKey[length - 1];
    this.nameKeyBytes = length - 2;
    return writeName(sortKey, length, this.name, this.keptBytes);
  }

  text(id: number): string {
    return this.name.toString('utf8', 0, this.read(id));
  }

  /** A view that the next call overwrites. */
  key(id: number): Buffer {
    this.seek(id);
    return this.sortKey.subarray(0, keyLengthOf(this.sortKey, this.length));
  }

  /** The first name from `start` on whose key is not before this one. */
  lowerBound(key: Buffer, start = 0): number {
    let low = start;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.key(middle).compare(key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private seek(id: number): void {
    if (!(id >= this.current && id < this.blockEnd && id <= this.current + BLOCK_NAMES)) this.loadBlock(id);
    const { block, sortKey } = this;
    for (; this.current < id; this.current++) {
      let to = this.varint();
      const rest = this.varint();
      this.length = to + rest;
      if (to < this.nameKeyBytes) this.nameKeyBytes = to;
      for (let from = this.at, end = from + rest; from < end; from++) sortKey[to++] = block[from];
      this.at += rest;
    }
  }

  private varint(): number {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.block[this.at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  private loadBlock(id: number): void {
    if (!(id >= 0 && id < this.count)) throw new RangeError(`there is no name ${id} among ${this.count}`);
    const index = lowerBound(this.firsts, id + 1) - 1;
    this.runs[index] ??= this.open(index);
    const run = this.runs[index];
    const place = id - this.firsts[index];
    const isInOrder = id >= this.blockEnd && id <= this.current + BLOCK_NAMES;
    this.readAhead = isInOrder ? Math.min(MOST_READ_AHEAD, 2 * this.readAhead) : BLOCK_NAMES;
    const end = Math.min(run.count, place - (place % BLOCK_NAMES) + this.readAhead);
    const { from, to } = run.byteRange(place, end);
    this.block = run.coded.bytes(from, to);
    this.at = 0;
    this.current = id - (place % BLOCK_NAMES) - 1;
    this.blockEnd = this.firsts[index] + end;
  }
}
