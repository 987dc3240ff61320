// Reads compressed rows. Passes decode a partition at a time, and single rows come through the row cache. If the
// rows fit the memory budget and are shared or much used, each partition is decoded once into shared CSR arrays.

import { copyInto } from '../../core/arrays.js';
import { type Adjacency, MAX_LINKS } from '../../core/csr.js';
import { WebtrawlError } from '../../core/errors.js';
import type { Partition } from '../../core/rows.js';
import { mayHold, reserveShared } from '../residency.js';
import type { Section, SectionFile } from '../section-file.js';
import { BLOCK_WORDS, partitionCodec, type RowCodec, type RowsAt } from './codec.js';
import { type Bands, indexPath, partitionPath } from './layout.js';
import { decodeBatches, decodeInto, decodeSome } from './read.js';
import { numberRowBlocks, rowCache } from './row-cache.js';
import { blockOf, RowIndex } from './row-index.js';
import { type FileOpener, type StoredRows, sumBands } from './stored-rows.js';

const EMPTY = new Uint32Array(0);
/** Reading one row through the cache takes about as long as decoding this many links into fresh memory. */
const LINKS_PER_READ = 64;
const REVIEW_READS = 1024;

/** Any thread fills in a partition when it first needs it, and then sets its flag. Two at once write the same. */
interface Decoded extends Adjacency {
  readonly isReady: Int32Array;
}

export class CompressedRows implements StoredRows {
  readonly location: string;
  readonly count: number;
  readonly links: number;
  readonly cuts: readonly number[];
  readonly hasMarks: boolean;
  private readonly opener: FileOpener;
  private readonly indexFile: SectionFile;
  private readonly index: RowIndex;
  private readonly partitions: number;
  private readonly starts: Float64Array;
  private readonly blockStarts: Float64Array;
  private readonly firstBlock: number;
  private readonly data: (Section | undefined)[];
  private decoded: Decoded | undefined = undefined;
  /** The same, once every partition is in it. */
  private complete: Adjacency | undefined = undefined;
  /** Single rows read up to the last review, and how many may be read before the next. */
  private reads = 0;
  private untilReview = 0;
  private offsets = EMPTY;
  private targets = EMPTY;

  constructor(opener: FileOpener, stem: string) {
    this.opener = opener;
    this.location = stem;
    this.indexFile = opener.open(indexPath(stem));
    this.index = new RowIndex(this.indexFile, (k) => this.file(k));
    this.cuts = [...this.index.cuts];
    this.starts = this.index.starts;
    this.blockStarts = this.index.blockStarts;
    this.partitions = this.index.partitions;
    this.count = this.index.count;
    this.links = this.starts[this.partitions];
    this.hasMarks = this.indexFile.section('marked').bytes(0, 1)[0] === 1;
    this.firstBlock = numberRowBlocks(this.blockStarts[this.partitions]);
    this.data = new Array(this.partitions).fill(undefined);
  }

  degree(r: number): number {
    return this.index.degree(r);
  }

  row(r: number): Uint32Array {
    const { complete } = this;
    return complete ? complete.targets.subarray(complete.offsets[r], complete.offsets[r + 1]) : this.readRow(r);
  }

  partition(k: number): Partition {
    const [first, links] = [this.cuts[k], this.starts[k + 1] - this.starts[k]];
    const rows = this.cuts[k + 1] - first;
    if (this.offsets.length <= rows) this.offsets = new Uint32Array(Math.ceil(1.5 * rows) + 1);
    const offsets = this.offsets.subarray(0, rows + 1);
    const decoded = this.sharedCopy();
    if (decoded) {
      this.fill(decoded, k);
      const codec = partitionCodec();
      const copy = codec.push(decoded.offsets.subarray(first, first + rows + 1));
      codec.wasm.addToAll(copy, rows + 1, -this.starts[k]);
      copyInto(offsets, codec.view(Uint32Array, copy, rows + 1));
      return { first, offsets, targets: decoded.targets.subarray(this.starts[k], this.starts[k + 1]) };
    }
    if (this.targets.length < links) this.targets = new Uint32Array(Math.ceil(1.5 * links));
    decodeInto(this.file(k), first, 0, offsets, this.targets);
    return { first, offsets, targets: this.targets.subarray(0, links) };
  }

  select(k: number, wanted: Uint32Array): Adjacency {
    return decodeSome(this.file(k), this.cuts[k], this.starts[k + 1] - this.starts[k], wanted);
  }

  eachBatch(k: number, codec: RowCodec, visit: (batch: RowsAt) => void): void {
    decodeBatches(codec, this.file(k), this.cuts[k], 0, visit);
  }

  start(r: number): number {
    if (r === this.count) return this.links;
    const k = this.index.partitionOf(r);
    const blocks = this.index.blocksOf(k);
    const { table } = blocks;
    const at = BLOCK_WORDS * blockOf(blocks, r - this.cuts[k]);
    let start = this.starts[k] + table[at + 2];
    for (let before = this.cuts[k] + table[at]; before < r; before++) start += this.degree(before);
    return start;
  }

  share(): boolean {
    this.index.share();
    return this.holdIfFits(false);
  }

  whole(): Adjacency {
    if (this.links > MAX_LINKS)
      throw new WebtrawlError('resources', `${this.links} links are more than the ${MAX_LINKS} that fit one array`);
    const decoded = this.hold();
    for (let k = 0; k < this.partitions; k++) this.fill(decoded, k);
    this.complete ??= { offsets: decoded.offsets, targets: decoded.targets };
    return this.complete;
  }

  marks(k: number): Uint8Array | undefined {
    return this.marksIn(k, 0, this.starts[k + 1] - this.starts[k]);
  }

  markedRow(r: number): Uint8Array | undefined {
    if (!this.hasMarks) return undefined;
    const k = this.index.partitionOf(r);
    return this.marksIn(k, this.start(r) - this.starts[k], this.degree(r)) ?? new Uint8Array(this.degree(r));
  }

  bands(columns: number): Bands {
    return sumBands(columns, this.partitions, (k) => new Uint32Array(this.file(k).section('bands').copy()));
  }

  private file(k: number): SectionFile {
    return this.opener.open(partitionPath(this.location, k));
  }

  private marksIn(k: number, start: number, length: number): Uint8Array | undefined {
    if (!this.hasMarks || !this.file(k).has('marks')) return undefined;
    const bits = this.file(k)
      .section('marks')
      .bytes(start >>> 3, Math.ceil((start + length) / 8));
    const marks = new Uint8Array(length);
    for (let at = 0, bit = start & 7; at < length; at++, bit++) marks[at] = (bits[bit >>> 3] >>> (bit & 7)) & 1;
    return marks;
  }

  private readRow(r: number): Uint32Array {
    const k = this.index.partitionOf(r);
    if (this.untilReview-- === 0) this.review();
    const { decoded } = this;
    if (decoded) {
      this.fill(decoded, k);
      return decoded.targets.subarray(decoded.offsets[r], decoded.offsets[r + 1]);
    }
    const length = this.degree(r);
    if (length === 0) return EMPTY;
    const blocks = this.index.blocksOf(k);
    const { table } = blocks;
    const block = blockOf(blocks, r - this.cuts[k]);
    const at = BLOCK_WORDS * block;
    this.data[k] ??= this.file(k).section('data');
    const number = this.firstBlock + this.blockStarts[k] + block;
    const start = table[at + 1];
    const end = table[at + BLOCK_WORDS + 1];
    return rowCache().row(r, length, number, this.cuts[k] + table[at], this.data[k], start, end);
  }

  /** Moves to a quicker way of reading rows, if there now is one. */
  private review(): void {
    const decoded = this.sharedCopy();
    if (decoded?.isReady.every((flag) => flag === 1)) this.whole();
    const justGotBusy =
      this.reads > 0 && Math.ceil(this.links / LINKS_PER_READ / REVIEW_READS) === this.reads / REVIEW_READS;
    if (!decoded && justGotBusy) this.holdIfFits(true);
    this.reads += REVIEW_READS;
    this.untilReview = REVIEW_READS - 1;
  }

  private get decodedBytes(): number {
    return 4 * (this.links + this.count + 1 + this.partitions);
  }

  private holdIfFits(isPrivate: boolean): boolean {
    if (!this.sharedCopy() && this.links <= MAX_LINKS && mayHold(this.decodedBytes, isPrivate)) this.hold();
    return this.decoded !== undefined;
  }

  private sharedCopy(): Decoded | undefined {
    return this.decoded ?? (this.indexFile.hasDerived('decoded') ? this.hold() : undefined);
  }

  private hold(): Decoded {
    const memory = this.indexFile.derive('decoded', () => reserveShared(this.decodedBytes));
    this.decoded ??= {
      targets: new Uint32Array(memory, 0, this.links),
      offsets: new Uint32Array(memory, 4 * this.links, this.count + 1),
      isReady: new Int32Array(memory, 4 * (this.links + this.count + 1)),
    };
    return this.decoded;
  }

  private fill(decoded: Decoded, k: number): void {
    if (Atomics.load(decoded.isReady, k) === 1) return;
    const [first, start] = [this.cuts[k], this.starts[k]];
    decodeInto(this.file(k), first, start, decoded.offsets.subarray(first), decoded.targets);
    Atomics.store(decoded.isReady, k, 1);
  }
}
