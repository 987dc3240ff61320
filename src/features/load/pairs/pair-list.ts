// A list of links, compressed in chunks (see assembly/chunks.ts), as two sections:
//
//   pairs.coded    the chunks
//   pairs.chunks   for each chunk and for the end: its first byte, the links before it, and its first source
import { copyInto, NONE, Uint32List } from '../../../core/arrays.js';
import type { SectionFile } from '../../../store/section-file.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { LinkKernel } from './link-kernel.js';

const CHUNK_WORDS = 3;

/** The section `pairs.chunks`, while a list is written. */
export class ChunkTable {
  bytes = 0;
  links = 0;
  private readonly entries = new Uint32List();

  add(bytes: number, links: number, firstSource: number): void {
    this.entries.push(this.bytes);
    this.entries.push(this.links);
    this.entries.push(firstSource);
    this.bytes += bytes;
    this.links += links;
  }

  /** The chunks themselves are the writer's open section. */
  write(writer: SectionWriter): void {
    writer.end('pairs.coded');
    this.add(0, 0, NONE);
    writer.add('pairs.chunks', this.entries.view());
  }
}

/** Holds the compressed list until it is written. */
export class PairWriter {
  private readonly kernel = new LinkKernel();
  /** The links that are not yet compressed, as `source, target, ...`. */
  private readonly pending = this.kernel.view(Uint32Array, this.kernel.wasm.pairs.value, 2 * this.kernel.batchLinks);
  private pendingWords = 0;
  private readonly coded = this.kernel.top;
  private chunks = new ChunkTable();
  /** The largest source or target, once the list is written. */
  largest = 0;

  get count(): number {
    return this.chunks.links + this.pendingWords / 2;
  }

  clear(): this {
    this.chunks = new ChunkTable();
    this.pendingWords = this.largest = 0;
    return this;
  }

  add(source: number, target: number): void {
    this.pending[this.pendingWords++] = source;
    this.pending[this.pendingWords++] = target;
    if (this.pendingWords === this.pending.length) this.compress();
  }

  /** Adds `source, target, ...`, each raised by `offset`. */
  addAll(pairs: Uint32Array, offset = 0): void {
    const { pending } = this;
    for (let from = 0; from < pairs.length; ) {
      const words = Math.min(pairs.length - from, pending.length - this.pendingWords);
      copyInto(pending, pairs.subarray(from, from + words), this.pendingWords);
      if (offset !== 0) this.kernel.wasm.addToAll(pending.byteOffset + 4 * this.pendingWords, words, offset);
      from += words;
      this.pendingWords += words;
      if (this.pendingWords === pending.length) this.compress();
    }
  }

  write(writer: SectionWriter): void {
    if (this.pendingWords > 0) this.compress();
    writer.append(this.kernel.view(Uint8Array, this.coded, this.chunks.bytes));
    this.chunks.write(writer);
  }

  private compress(): void {
    const { kernel, chunks } = this;
    const { wasm } = kernel;
    const links = this.pendingWords / 2;
    kernel.release();
    kernel.allocate(chunks.bytes + wasm.MOST_CHUNK_BYTES.value);
    const bytes = wasm.encodeChunk(wasm.groupPairs(links), kernel.targets.byteOffset, this.coded + chunks.bytes);
    chunks.add(bytes, links, kernel.sources[0]);
    this.largest = Math.max(this.largest, wasm.largest.value >>> 0);
    this.pendingWords = 0;
  }
}

/** Gets the size of the batch that is in the kernel, and may overwrite that. */
export type VisitBatch = (groups: number, links: number) => void;

/** Consecutive chunks of a list. */
export class PairList {
  private readonly file: SectionFile;
  /** Their entries in `pairs.chunks`, and the next one. */
  private readonly chunks: Uint32Array;

  /** With `high`, the list must be sorted by source, and the chunks are those that may have one in `[low, high)`. */
  constructor(file: SectionFile, low = 0, high?: number) {
    const table = file.section('pairs.chunks');
    const count = table.length / 4 / CHUNK_WORDS - 1;
    const firstFrom = (source: number) => {
      let first = 0;
      for (let end = count; first < end; ) {
        const middle = (first + end) >>> 1;
        if (table.uint32At(CHUNK_WORDS * middle + 2) < source) first = middle + 1;
        else end = middle;
      }
      return first;
    };
    const [start, end] = high === undefined ? [0, count] : [Math.max(0, firstFrom(low) - 1), firstFrom(high)];
    this.file = file;
    this.chunks = table.uint32Range(CHUNK_WORDS * start, CHUNK_WORDS * (end + 1));
  }

  get links(): number {
    return this.chunks[this.chunks.length - CHUNK_WORDS + 1] - this.chunks[1];
  }

  /** Decodes each chunk into the kernel's batch. */
  each(kernel: LinkKernel, visit: VisitBatch): void {
    const { chunks } = this;
    const { wasm } = kernel;
    const coded = this.file.section('pairs.coded');
    const room = wasm.INPUT_BYTES.value - coded.roomFor(0, 0);
    for (let at = 0, end = 0; at + CHUNK_WORDS < chunks.length; ) {
      const from = chunks[at];
      while (end + CHUNK_WORDS < chunks.length && chunks[end + CHUNK_WORDS] - from <= room) end += CHUNK_WORDS;
      const base = coded.copyRange(from, chunks[end], kernel.sources.buffer, wasm.input.value) - from;
      for (; at < end; at += CHUNK_WORDS)
        visit(wasm.decodeChunk(base + chunks[at]), chunks[at + CHUNK_WORDS + 1] - chunks[at + 1]);
    }
  }
}
