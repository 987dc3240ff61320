// A list of `source, target` pairs, compressed in chunks (see assembly/pairs.wasm.ts), as two sections:
//
//   pairs.coded    the chunks
//   pairs.chunks   for each chunk and for the end: its first byte, the pairs before it, and its first source
import { NONE, Uint32List } from '../../../core/arrays.js';
import { type Constant, instantiate } from '../../../core/wasm.js';
import type { SectionFile } from '../../../store/section-file.js';
import type { SectionWriter } from '../../../store/section-writer.js';

type Constants = 'CHUNK_PAIRS' | 'INPUT_BYTES' | 'unencoded' | 'encoded' | 'input' | 'decoded' | 'largest';

interface Exports extends Record<Constants, Constant> {
  encode(count: number): number;
  decode(start: number, count: number, less: number): void;
}

const CHUNK_WORDS = 3;
/** So many chunks fit the codec's input area, however badly they compress. */
const CHUNKS_PER_READ = 40;

let instance: ReturnType<typeof instantiate<Exports>> | undefined;

function codec() {
  instance ??= instantiate<Exports>('pairs');
  return instance;
}

/** Holds the compressed list until it is written. */
export class PairWriter {
  /** The pairs that are not yet compressed. */
  private readonly pending = new Uint32Array(2 * codec().CHUNK_PAIRS.value);
  private pendingWords = 0;
  private coded = new Uint8Array(1 << 16);
  private bytes = 0;
  private readonly chunks = new Uint32List();
  private compressed = 0;
  /** The largest source or target, once the list is written. */
  largest = 0;

  get count(): number {
    return this.compressed + this.pendingWords / 2;
  }

  clear(): this {
    this.pendingWords = this.bytes = this.chunks.length = this.compressed = this.largest = 0;
    return this;
  }

  add(source: number, target: number): void {
    this.pending[this.pendingWords++] = source;
    this.pending[this.pendingWords++] = target;
    if (this.pendingWords === this.pending.length) this.compress();
  }

  /** Adds a link from `source` to each of `targets[start, end)`. */
  addRow(source: number, targets: Uint32Array, start: number, end: number): void {
    const { pending } = this;
    let to = this.pendingWords | 0;
    for (let k = start; k < end; k++) {
      pending[to++] = source;
      pending[to++] = targets[k];
      if (to < pending.length) continue;
      this.pendingWords = to;
      this.compress();
      to = 0;
    }
    this.pendingWords = to;
  }

  /** Adds `source, target, ...`, each raised by `offset`. */
  addAll(pairs: Uint32Array, offset = 0): void {
    const { pending } = this;
    for (let from = 0; from < pairs.length; ) {
      const end = Math.min(pairs.length, from + pending.length - this.pendingWords);
      let to = this.pendingWords;
      while (from < end) pending[to++] = (pairs[from++] + offset) | 0;
      this.pendingWords = to;
      if (to === pending.length) this.compress();
    }
  }

  write(writer: SectionWriter): void {
    if (this.pendingWords > 0) this.compress();
    this.noteChunk(NONE);
    writer.add('pairs.coded', this.coded.subarray(0, this.bytes));
    writer.add('pairs.chunks', this.chunks.view());
  }

  private noteChunk(source: number): void {
    this.chunks.push(this.bytes);
    this.chunks.push(this.compressed);
    this.chunks.push(source);
  }

  private compress(): void {
    const wasm = codec();
    const { buffer } = wasm.memory;
    this.noteChunk(this.pending[0]);
    new Uint32Array(buffer, wasm.unencoded.value).set(this.pending);
    const length = wasm.encode(this.pendingWords / 2);
    if (this.bytes + length > this.coded.length) {
      const grown = new Uint8Array(Math.min(NONE, Math.max(2 ** 24, 2 * this.coded.length)));
      grown.set(this.coded);
      this.coded = grown;
    }
    this.coded.set(new Uint8Array(buffer, wasm.encoded.value, length), this.bytes);
    this.bytes += length;
    this.compressed += this.pendingWords / 2;
    this.largest = Math.max(this.largest, wasm.largest.value >>> 0);
    this.pendingWords = 0;
  }
}

export class PairList {
  private readonly file: SectionFile;
  private readonly less: number;
  private readonly chunkCount: number;

  /** Every number is read as `less` lower than it was written. */
  constructor(file: SectionFile, less = 0) {
    this.file = file;
    this.less = less;
    this.chunkCount = file.section('pairs.chunks').length / 4 / CHUNK_WORDS - 1;
  }

  /** Visits the pairs a chunk at a time. `visit` may overwrite them, but must not read another list. */
  each(visit: (pairs: Uint32Array) => void, start = 0, end = this.chunkCount): void {
    const wasm = codec();
    const { buffer } = wasm.memory;
    const coded = this.file.section('pairs.coded');
    const chunks = this.file.section('pairs.chunks').uint32Range(CHUNK_WORDS * start, CHUNK_WORDS * (end + 1));
    for (let first = 0; first < end - start; first += CHUNKS_PER_READ) {
      const last = Math.min(end - start, first + CHUNKS_PER_READ);
      const from = chunks[CHUNK_WORDS * first];
      const base = coded.copyRange(from, chunks[CHUNK_WORDS * last], buffer, wasm.input.value) - from;
      for (let at = CHUNK_WORDS * first; at < CHUNK_WORDS * last; at += CHUNK_WORDS) {
        const count = chunks[at + CHUNK_WORDS + 1] - chunks[at + 1];
        wasm.decode(base + chunks[at], count, this.less);
        visit(new Uint32Array(buffer, wasm.decoded.value, 2 * count));
      }
    }
  }

  /** In a list that is sorted by source, visits only the pairs whose source is in `[low, high)`. */
  eachFrom(low: number, high: number, visit: (pairs: Uint32Array) => void): void {
    const inRange = (pairs: Uint32Array) => {
      let [start, end] = [0, pairs.length];
      while (start < end && pairs[start] < low) start += 2;
      while (end > start && pairs[end - 2] >= high) end -= 2;
      visit(pairs.subarray(start, end));
    };
    this.each(inRange, Math.max(0, this.firstChunkFrom(low) - 1), this.firstChunkFrom(high));
  }

  private firstChunkFrom(source: number): number {
    const chunks = this.file.section('pairs.chunks');
    let low = 0;
    for (let high = this.chunkCount; low < high; ) {
      const middle = (low + high) >>> 1;
      if (chunks.uint32At(CHUNK_WORDS * middle + 2) < source) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
