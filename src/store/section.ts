// One section of a section file: read whole, in spans, or a few bytes at a time through the block cache.
import { crc32 } from 'node:zlib';
import { asBuffer } from '../core/arrays.js';
import type { WebtrawlError } from '../core/errors.js';
import { type BlockCache, blockCache } from './block-cache.js';
import type { OpenFile } from './descriptors.js';
import { damaged, keptDescriptor, readAt, withFile } from './file-reads.js';
import { mayHold } from './residency.js';
import type { SectionEntry } from './section-format.js';

const SPAN_BYTES = 1 << 20;
/** A Buffer cannot be longer on Node 20. */
const MAX_VIEW_BYTES = 2 ** 32;
let verifySpan: ArrayBuffer | undefined;

export class Section {
  readonly path: string;
  readonly name: string;
  /** In bytes. */
  readonly length: number;
  private readonly file: OpenFile;
  private readonly start: number;
  private readonly checksums: Buffer;
  private readonly blockBytes: number;
  private readonly cache: BlockCache;
  private readonly firstBlock: number;
  /** Bytes of blocks to read before trying to hold the whole section. */
  private missesLeft = Number.POSITIVE_INFINITY;
  private isCachedWhole = false;
  private heldBytes: Buffer | undefined = undefined;
  /** The whole section, once it has been read; threads hand it to each other. */
  held: SharedArrayBuffer | undefined = undefined;

  constructor(file: OpenFile, entry: SectionEntry, blockBytes: number) {
    this.file = file;
    this.path = file.path;
    this.name = entry.name;
    this.length = entry.length;
    this.start = entry.start;
    this.checksums = entry.length > 0 ? asBuffer(entry.checksums) : Buffer.alloc(0);
    this.blockBytes = blockBytes;
    this.cache = blockCache(blockBytes);
    this.firstBlock = this.cache.number(entry.length);
  }

  /** The whole section on shared memory, read once and kept whatever the budget. It must not be written to. */
  whole(): SharedArrayBuffer {
    this.held ??= this.readInto(new SharedArrayBuffer(this.length));
    return this.held;
  }

  uint8(): Uint8Array {
    return new Uint8Array(this.whole());
  }

  uint32(): Uint32Array {
    return new Uint32Array(this.whole());
  }

  float32(): Float32Array {
    return new Float32Array(this.whole());
  }

  float64(): Float64Array {
    return new Float64Array(this.whole());
  }

  /** Holds the whole section for all threads if it fits the memory budget, and returns whether it does. */
  share(): boolean {
    if (!this.held && mayHold(this.length, false)) this.whole();
    return this.held !== undefined;
  }

  /** For a section that may be read all over: once that has cost more than reading it whole, hold it if it fits. */
  cacheWhole(): this {
    if (!this.isCachedWhole) this.missesLeft = 2 * this.length;
    this.isCachedWhole = true;
    return this;
  }

  /** A private copy of the whole section, which is not kept. */
  copy(): ArrayBuffer {
    return this.readInto(new ArrayBuffer(this.length));
  }

  /** The same, into a buffer that is used again and again: fresh memory is slow to touch. */
  copyTo(buffer: ArrayBufferLike, offset = 0): void {
    this.readInto(buffer, 0, this.length, offset);
  }

  /** The room that `copyRange` needs. */
  roomFor(start: number, end: number): number {
    return end - start + 2 * this.blockBytes;
  }

  /** Reads the blocks that hold bytes `[start, end)` to `offset` in `buffer`, and returns where `start` is there. */
  copyRange(start: number, end: number, buffer: ArrayBufferLike, offset: number): number {
    const base = start - (start % this.blockBytes);
    const length = Math.min(this.length, Math.ceil(end / this.blockBytes) * this.blockBytes) - base;
    this.readInto(buffer, base, length, offset);
    return offset + start - base;
  }

  /** The section in order, a megabyte at a time. Each span overwrites the one before. */
  *spans(): Generator<ArrayBuffer> {
    let span = new ArrayBuffer(0);
    for (let at = 0; at < this.length; at += SPAN_BYTES) {
      const size = Math.min(SPAN_BYTES, this.length - at);
      if (size !== span.byteLength) span = new ArrayBuffer(size);
      yield this.readInto(span, at);
    }
  }

  /** Reads every block, and returns the number of bytes checked. */
  verify(): number {
    verifySpan ??= new ArrayBuffer(SPAN_BYTES);
    for (let at = 0; at < this.length; at += SPAN_BYTES)
      this.readInto(verifySpan, at, Math.min(SPAN_BYTES, this.length - at));
    return this.length;
  }

  /** Bytes `[start, end)`, reading only their blocks. They must not be written to. */
  bytes(start: number, end: number): Buffer {
    if (start === end) return Buffer.alloc(0);
    this.checkRange(start, end);
    if (this.held) return Buffer.from(this.held, start, end - start);
    const { blockBytes } = this;
    const first = Math.floor(start / blockBytes);
    const base = first * blockBytes;
    if (end <= base + 2 * blockBytes) {
      const bytes = Buffer.allocUnsafe(end - start);
      const copied = this.block(first).copy(bytes, 0, start - base);
      if (copied < bytes.length) this.block(first + 1).copy(bytes, copied);
      return bytes;
    }
    const size = Math.min(this.length, Math.ceil(end / blockBytes) * blockBytes) - base;
    return Buffer.from(this.readInto(new ArrayBuffer(size), base), start - base, end - start);
  }

  /** Elements `[start, end)` of a section of 32-bit numbers. */
  uint32Range(start: number, end: number): Uint32Array {
    const bytes = this.bytes(4 * start, 4 * end);
    return new Uint32Array(bytes.buffer, bytes.byteOffset, end - start);
  }

  uint8At(index: number): number {
    const bytes = this.around(index, 1);
    return bytes[bytes === this.heldBytes ? index : index % this.blockBytes];
  }

  uint32At(index: number): number {
    const bytes = this.around(4 * index, 4);
    return bytes.readUInt32LE(bytes === this.heldBytes ? 4 * index : (4 * index) % this.blockBytes);
  }

  float64At(index: number): number {
    const bytes = this.around(8 * index, 8);
    return bytes.readDoubleLE(bytes === this.heldBytes ? 8 * index : (8 * index) % this.blockBytes);
  }

  /** Reads bytes `[start, end)` to `into[offset]`, for content that carries checksums of its own. */
  readUnchecked(into: Uint8Array, offset: number, start: number, end: number): void {
    readAt(this.path, keptDescriptor(this.file), into, offset, end - start, this.start + start);
  }

  failsChecksum(position: number): WebtrawlError {
    return damaged(this.path, `the block at byte ${this.start + position} (${this.name}) fails its checksum`);
  }

  private checkRange(start: number, end: number): void {
    if (!(start >= 0 && start < end && end <= this.length))
      throw new RangeError(`${this.path}: ${this.name} has no bytes ${start} to ${end}`);
  }

  /** The whole section if it is at hand, else the block that holds a position. */
  private around(position: number, size: number): Buffer {
    this.checkRange(position, position + size);
    if (!this.held || this.length >= MAX_VIEW_BYTES) return this.block(Math.floor(position / this.blockBytes));
    this.heldBytes ??= Buffer.from(this.held);
    return this.heldBytes;
  }

  /** Use it at once: reading another block may overwrite it. */
  private block(index: number): Buffer {
    return this.cache.find(this.firstBlock + index) ?? this.readBlock(index);
  }

  private readBlock(index: number): Buffer {
    const start = index * this.blockBytes;
    const length = Math.min(this.blockBytes, this.length - start);
    this.missesLeft -= length;
    if (this.missesLeft < 0) {
      this.missesLeft = Number.POSITIVE_INFINITY;
      if (this.length < MAX_VIEW_BYTES && mayHold(this.length, true)) this.whole();
    }
    return this.cache.load(this.firstBlock + index, (memory) => {
      this.readUnchecked(memory, 0, start, start + length);
      this.check(length < memory.length ? memory.subarray(0, length) : memory, start);
    });
  }

  private check(block: Uint8Array, position: number): void {
    if (crc32(block) !== this.checksums.readUInt32LE((4 * position) / this.blockBytes))
      throw this.failsChecksum(position);
  }

  /** Fills `buffer` at `offset` from `start`, which is a block's start. */
  private readInto<T extends ArrayBufferLike>(buffer: T, start = 0, length = buffer.byteLength, offset = 0): T {
    withFile(this.path, (descriptor) => {
      for (let at = 0; at < length; at += SPAN_BYTES) {
        const span = new Uint8Array(buffer, offset + at, Math.min(SPAN_BYTES, length - at));
        readAt(this.path, descriptor, span, 0, span.length, this.start + start + at);
        for (let k = 0; k < span.length; k += this.blockBytes)
          this.check(span.subarray(k, k + this.blockBytes), start + at + k);
      }
    });
    return buffer;
  }
}
