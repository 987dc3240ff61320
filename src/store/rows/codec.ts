// The row codec of assembly/rows.wasm.ts, and its working memory.
import { WebtrawlError } from '../../core/errors.js';
import { type Constant, instantiate } from '../../core/wasm.js';

interface Exports {
  heap: Constant;
  isIntact(start: number, end: number, firstRow: number): number;
  encode(
    first: number,
    rows: number,
    offsets: number,
    targets: number,
    blockBytes: number,
    output: number,
    table: number,
  ): number;
  decode(first: number, blocks: number, table: number, input: number, offsets: number, targets: number): void;
  decodeRow(row: number, before: number, input: number, output: number): void;
  decodeSome(
    first: number,
    wanted: number,
    count: number,
    table: number,
    input: number,
    offsets: number,
    targets: number,
  ): number;
}

/** A block's entry in a partition's block table: its first row, byte and link. */
export const BLOCK_WORDS = 3;
const PAGE_BYTES = 1 << 16;
const MOST_BYTES = 2 ** 32;

/** The first aligned address that is safely past `bytes` at `start`: the codec overruns its areas a little. */
export const after = (start: number, bytes: number): number => 16 * Math.ceil((start + bytes) / 16) + 32;

export class RowCodec {
  readonly wasm = instantiate<Exports>('rows');
  readonly heap = this.wasm.heap.value;
  /** Views of the module's memory. `reserve` replaces them. */
  bytes = new Uint8Array(this.wasm.memory.buffer);
  words = new Uint32Array(this.wasm.memory.buffer);

  reserve(end: number): void {
    if (end <= this.bytes.length) return;
    if (end > MOST_BYTES)
      throw new WebtrawlError(
        'resources',
        'a few neighbouring pages have more links than a partition holds. Load a part of the graph',
      );
    const { memory } = this.wasm;
    // Growing is slow, and memory that is never written costs nothing.
    memory.grow(Math.ceil((Math.max(end, Math.min(2 * end, 2 ** 31)) - this.bytes.length) / PAGE_BYTES));
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Uint32Array(memory.buffer);
  }

  wordsAt(address: number, length: number): Uint32Array {
    return this.words.subarray(address / 4, address / 4 + length);
  }
}

let codec: RowCodec | undefined;

/** This thread's codec for whole partitions. What it returns is valid until its next use. */
export function partitionCodec(): RowCodec {
  codec ??= new RowCodec();
  return codec;
}
