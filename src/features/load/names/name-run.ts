// A sorted run of names: distinct sort keys (see sort-key.ts) in order, front-coded in blocks, as three sections.
//
//   names.coded    for each: the bytes that it shares with the one before, how many follow (two varints), and those
//   names.blocks   where each block of BLOCK_NAMES starts, then the end. A block's first name shares nothing
//   names.count    how many there are
import { lowerBound } from '../../../core/arrays.js';
import type { Section, SectionFile } from '../../../store/section-file.js';
import { headOfCode, keyLengthOf, LITERAL, MAX_SORT_KEY_BYTES, sharedNameBytes } from './sort-key.js';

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

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Four at a time: for the few dozen bytes of a name, a call into Node costs more. */
function copyBytes(source: DataView, from: number, length: number, target: DataView, to: number): void {
  let k = 0;
  for (; k + 4 <= length; k += 4) target.setInt32(to + k, source.getInt32(from + k, true), true);
  for (; k < length; k++) target.setUint8(to + k, source.getUint8(from + k));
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
  private readonly keyView = viewOf(this.sortKey);
  private readonly nameView = viewOf(this.name);
  private block = this.keyView;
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
    if (this.nameCode === LITERAL) return sortKey.copy(this.name, 0, sortKey.indexOf(0) + 1, length - 1);
    const head = headOfCode[this.nameCode];
    let to = this.keptBytes;
    for (; to < head.length; to++) this.name[to] = head[to];
    const from = to - head.length + 1;
    copyBytes(this.keyView, from, length - 2 - from, this.nameView, to);
    return head.length + length - 3;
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
    for (; this.current < id; this.current++) {
      const shared = this.varint();
      const rest = this.varint();
      this.length = shared + rest;
      if (shared < this.nameKeyBytes) this.nameKeyBytes = shared;
      copyBytes(this.block, this.at, rest, this.keyView, shared);
      this.at += rest;
    }
  }

  private varint(): number {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.block.getUint8(this.at++);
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
    this.block = viewOf(run.coded.bytes(from, to));
    this.at = 0;
    this.current = id - (place % BLOCK_NAMES) - 1;
    this.blockEnd = this.firsts[index] + end;
  }
}
