// Reads section files. Every byte is checked before it is used. No descriptor stays open, so nothing needs closing.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { asBuffer } from '../core/arrays.js';
import { systemCode, WebtrawlError } from '../core/errors.js';
import { cachedBlock, loadBlock, numberBlocks } from './block-cache.js';
import { unseal } from './sealed.js';
import { BLOCK_BYTES, MAGIC, type SectionEntry, sectionTable } from './section-format.js';

const damaged = (path: string, cause: string) =>
  new WebtrawlError(
    'damaged',
    `${path} is damaged: ${cause}. Restore it from a copy, or repeat the command that made it with --force`,
  );

function withFile<T>(path: string, use: (descriptor: number) => T): T {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
    throw new WebtrawlError(
      'damaged',
      `${path} is gone. If the run was redone meanwhile, open it again; if not, repeat the command that made it with --force`,
    );
  }
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readAt<T extends Uint8Array>(path: string, descriptor: number, into: T, position: number): T {
  for (let at = 0; at < into.length; ) {
    const read = readSync(descriptor, into, at, into.length - at, position + at);
    if (read === 0) throw damaged(path, `it ends at byte ${position + at}`);
    at += read;
  }
  return into;
}

const SPAN_BYTES = 32 * BLOCK_BYTES;

export class Section {
  readonly path: string;
  readonly name: string;
  /** In bytes. */
  readonly length: number;
  private readonly entry: SectionEntry;
  private readonly firstBlock: number;
  private missedBytes = 0;
  private holdAfter = Number.POSITIVE_INFINITY;
  private heldBytes: Buffer | undefined;
  /** The whole section, once it has been read; threads hand it to each other. */
  held: SharedArrayBuffer | undefined;

  constructor(path: string, entry: SectionEntry) {
    this.path = path;
    this.name = entry.name;
    this.length = entry.length;
    this.entry = entry;
    this.firstBlock = numberBlocks(entry.length);
  }

  /** The whole section on shared memory, read once and kept. It must not be written to. */
  whole(): SharedArrayBuffer {
    this.held ??= this.readInto(new SharedArrayBuffer(this.length));
    return this.held;
  }

  uint8 = (): Uint8Array => new Uint8Array(this.whole());
  uint32 = (): Uint32Array => new Uint32Array(this.whole());
  float32 = (): Float32Array => new Float32Array(this.whole());
  float64 = (): Float64Array => new Float64Array(this.whole());

  /** A private copy of the whole section, which is not kept. */
  copy(): ArrayBuffer {
    return this.readInto(new ArrayBuffer(this.length));
  }

  /** The same, into the start of a buffer that is used again and again: fresh memory is slow to touch. */
  copyTo(buffer: ArrayBuffer): void {
    this.readInto(buffer, 0, this.length);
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

  /** For a section that may be read all over: once scattered reads have cost more than reading it whole, do that. */
  holdWhenBusy(): this {
    if (this.length < 2 ** 31) this.holdAfter = 2 * this.length;
    return this;
  }

  /** Bytes `[start, end)`, reading only their blocks. They must not be written to. */
  bytes(start: number, end: number): Buffer {
    if (start === end) return Buffer.alloc(0);
    this.checkRange(start, end);
    if (this.held) return Buffer.from(this.held, start, end - start);
    const first = Math.floor(start / BLOCK_BYTES);
    const base = first * BLOCK_BYTES;
    if (end <= base + 2 * BLOCK_BYTES) {
      const bytes = Buffer.allocUnsafe(end - start);
      const copied = this.block(first).copy(bytes, 0, start - base);
      if (copied < bytes.length) this.block(first + 1).copy(bytes, copied);
      return bytes;
    }
    const size = Math.min(this.length, Math.ceil(end / BLOCK_BYTES) * BLOCK_BYTES) - base;
    return Buffer.from(this.readInto(new ArrayBuffer(size), base), start - base, end - start);
  }

  /** Elements `[start, end)` of a section of 32-bit numbers. */
  uint32Range(start: number, end: number): Uint32Array {
    const bytes = this.bytes(4 * start, 4 * end);
    return new Uint32Array(bytes.buffer, bytes.byteOffset, end - start);
  }

  uint32At(index: number): number {
    const bytes = this.around(4 * index, 4);
    return bytes.readUInt32LE(bytes === this.heldBytes ? 4 * index : (4 * index) % BLOCK_BYTES);
  }

  float64At(index: number): number {
    const bytes = this.around(8 * index, 8);
    return bytes.readDoubleLE(bytes === this.heldBytes ? 8 * index : (8 * index) % BLOCK_BYTES);
  }

  private checkRange(start: number, end: number): void {
    if (!(start >= 0 && start < end && end <= this.length))
      throw new RangeError(`${this.path}: ${this.name} has no bytes ${start} to ${end}`);
  }

  /** The whole section if it is at hand, else the block that holds a position. */
  private around(position: number, size: number): Buffer {
    this.checkRange(position, position + size);
    if (!this.held || this.length >= 2 ** 32) return this.block(Math.floor(position / BLOCK_BYTES));
    this.heldBytes ??= Buffer.from(this.held);
    return this.heldBytes;
  }

  /** Use it at once: reading another block may overwrite it. */
  private block(index: number): Buffer {
    return cachedBlock(this.firstBlock + index) ?? this.readBlock(index);
  }

  private readBlock(index: number): Buffer {
    const start = index * BLOCK_BYTES;
    const length = Math.min(BLOCK_BYTES, this.length - start);
    this.missedBytes += length;
    if (this.missedBytes > this.holdAfter) this.whole();
    return loadBlock(this.firstBlock + index, (memory) => this.readInto(memory, start, length));
  }

  /** Fills `buffer` from `start`, which is a block's start. */
  private readInto<T extends ArrayBufferLike>(buffer: T, start = 0, length = buffer.byteLength): T {
    const checksums = asBuffer(this.entry.checksums);
    withFile(this.path, (descriptor) => {
      for (let at = 0; at < length; at += SPAN_BYTES) {
        const position = this.entry.start + start + at;
        const span = readAt(
          this.path,
          descriptor,
          new Uint8Array(buffer, at, Math.min(SPAN_BYTES, length - at)),
          position,
        );
        for (let k = 0; k < span.length; k += BLOCK_BYTES) {
          if (crc32(span.subarray(k, k + BLOCK_BYTES)) === checksums.readUInt32LE((4 * (start + at + k)) / BLOCK_BYTES))
            continue;
          throw damaged(this.path, `the block at byte ${position + k} (${this.name}) fails its checksum`);
        }
      }
    });
    return buffer;
  }
}

export class SectionFile {
  readonly path: string;
  readonly sections = new Map<string, Section>();

  constructor(path: string) {
    this.path = path;
    const table = withFile(path, (descriptor) => {
      const { size } = fstatSync(descriptor);
      const read = (position: number, length: number) => readAt(path, descriptor, Buffer.alloc(length), position);
      if (size < MAGIC.length + 4 || !read(0, MAGIC.length).equals(MAGIC))
        throw damaged(path, 'it does not start as a section file');
      const length = read(size - 4, 4).readUInt32LE();
      return length < size - 4 ? unseal(read(size - 4 - length, length)) : undefined;
    });
    if (!table) throw damaged(path, 'the table at its end is cut short or fails its checksum');
    for (const entry of sectionTable.decode(table).sections) this.sections.set(entry.name, new Section(path, entry));
  }

  has(name: string): boolean {
    return this.sections.has(name);
  }

  section(name: string): Section {
    const section = this.sections.get(name);
    if (!section) throw damaged(this.path, `it has no section ${name}`);
    return section;
  }

  /** Reads every block, and returns the number of bytes checked. */
  verify(): number {
    let bytes = 0;
    for (const section of this.sections.values()) for (const span of section.spans()) bytes += span.byteLength;
    return bytes;
  }
}
