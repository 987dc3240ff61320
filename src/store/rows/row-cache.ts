// The blocks of rows that this thread read lately, still compressed, in a ring that overwrites the oldest.
import { cacheBytes } from '../residency.js';
import type { Section } from '../section-file.js';
import { after, RowCodec } from './codec.js';

/** Decoded rows are cut from slabs, since a typed array with a buffer of its own is slow to make. */
const SLAB_WORDS = 1 << 13;
/** A table entry for every 256 bytes of the ring makes collisions rare. */
const BYTES_PER_SLOT = 256;

class RowCache {
  readonly size: number;
  private readonly codec = new RowCodec();
  /** A direct-mapped table of pairs: a block's number plus one, and `written` at the time it was read. */
  private readonly slots: Float64Array;
  private readonly scratch: number;
  /** Bytes put in the ring so far. */
  private written = 0;
  private slab = new Uint32Array(0);
  private slabUsed = 0;

  constructor(size: number) {
    this.size = size;
    this.slots = new Float64Array(2 * 2 ** Math.floor(Math.log2(size / BYTES_PER_SLOT)));
    this.scratch = after(this.codec.heap, size);
  }

  /** Decodes a row of the block numbered `block`, which is `data[start, end)` and begins with `firstRow`. */
  row(row: number, length: number, block: number, firstRow: number, data: Section, start: number, end: number) {
    const { codec, slots, size } = this;
    const bytes = end - start;
    const isKept = bytes <= size / 8;
    const output = isKept ? this.scratch : after(this.scratch, bytes);
    codec.reserve(after(output, 4 * length));
    const slot = 2 * (block & (slots.length / 2 - 1));
    let input = this.scratch;
    if (!isKept) this.read(input, firstRow, data, start, end);
    else if (slots[slot] === block + 1 && this.written - slots[slot + 1] <= size)
      input = codec.heap + (slots[slot + 1] % size);
    else {
      const room = size - (this.written % size);
      if (room < bytes) this.written += room;
      input = codec.heap + (this.written % size);
      this.written += bytes;
      this.read(input, firstRow, data, start, end);
      slots[slot] = block + 1;
      slots[slot + 1] = this.written - bytes;
    }
    codec.wasm.decodeRow(row, row - firstRow, input, output);
    return this.copy(output / 4, length);
  }

  private read(address: number, firstRow: number, data: Section, start: number, end: number): void {
    data.readUnchecked(this.codec.bytes, address, start, end);
    if (!this.codec.wasm.isIntact(address, address + end - start, firstRow)) throw data.failsChecksum(start);
  }

  private copy(from: number, length: number): Uint32Array {
    const { words } = this.codec;
    if (length > SLAB_WORDS / 8) return words.slice(from, from + length);
    if (this.slabUsed + length > this.slab.length) {
      this.slab = new Uint32Array(SLAB_WORDS);
      this.slabUsed = 0;
    }
    const { slab, slabUsed } = this;
    for (let k = 0; k < length; k++) slab[slabUsed + k] = words[from + k];
    this.slabUsed += length;
    return slab.subarray(slabUsed, slabUsed + length);
  }
}

let cache: RowCache | undefined;
let numbered = 0;

export function rowCache(): RowCache {
  const size = cacheBytes();
  if (cache?.size !== size) cache = new RowCache(size);
  return cache;
}

/** Sets numbers aside for the blocks of some rows, and returns the first. */
export function numberRowBlocks(blocks: number): number {
  numbered += blocks;
  return numbered - blocks;
}
