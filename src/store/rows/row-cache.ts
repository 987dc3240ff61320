// The blocks of rows that this thread read lately, still compressed, in a ring that overwrites the oldest.

import { copyInto } from '../../core/arrays.js';
import { cacheBytes } from '../residency.js';
import type { Section } from '../section-file.js';
import { RowCodec } from './codec.js';

/** Decoded rows are cut from slabs, since a typed array with a buffer of its own is slow to make. */
const SLAB_WORDS = 1 << 13;
/** A table entry for every 256 bytes of the ring makes collisions rare. */
const BYTES_PER_SLOT = 256;
const SLOT_NUMBERS = 3;

class RowCache {
  readonly size: number;
  private readonly codec = new RowCodec();
  /** Two-way set associative. Each slot is a block's number plus one, `written` when it was read, and its address. */
  private readonly slots: Float64Array;
  private readonly setMask: number;
  private readonly ring: number;
  /** For a block that is too long to keep, and for the decoded row. */
  private readonly scratch: number;
  private scratchBytes = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private words: Uint32Array = new Uint32Array(0);
  /** Bytes put in the ring so far, and where in it the next go. */
  private written = 0;
  private head = 0;
  private slab = new Uint32Array(0);
  private slabUsed = 0;

  constructor(size: number) {
    this.size = size;
    this.setMask = 2 ** Math.floor(Math.log2(size / BYTES_PER_SLOT / 2)) - 1;
    this.slots = new Float64Array(2 * SLOT_NUMBERS * (this.setMask + 1));
    this.ring = this.codec.allocate(size);
    this.scratch = this.codec.top;
  }

  /** Decodes a row of the block numbered `block`, which is `data[start, end)` and begins with `firstRow`. */
  row(row: number, length: number, block: number, firstRow: number, data: Section, start: number, end: number) {
    const { codec, slots, size } = this;
    const bytes = end - start;
    const isKept = bytes <= size / 8;
    const output = isKept ? this.scratch : this.scratch + 4 * Math.ceil(bytes / 4);
    if (output + 4 * length > this.scratch + this.scratchBytes) this.reserve(output + 4 * length - this.scratch);
    const slot = this.slotOf(block);
    let input = this.scratch;
    if (!isKept) this.read(input, firstRow, data, start, end);
    else if (slots[slot] === block + 1 && this.written - slots[slot + 1] <= size) input = slots[slot + 2];
    else {
      if (this.head + bytes > size) {
        this.written += size - this.head;
        this.head = 0;
      }
      input = this.ring + this.head;
      this.head += bytes;
      this.written += bytes;
      this.read(input, firstRow, data, start, end);
      slots[slot] = block + 1;
      slots[slot + 1] = this.written - bytes;
      slots[slot + 2] = input;
    }
    codec.wasm.decodeRow(row, row - firstRow, input, output);
    return this.copy(output / 4, length);
  }

  private reserve(bytes: number): void {
    this.codec.release(this.scratch);
    this.codec.allocate(bytes);
    this.scratchBytes = bytes;
    this.words = this.codec.words();
    this.bytes = new Uint8Array(this.words.buffer);
  }

  /** The block's slot, or else the older of the two that it may take. */
  private slotOf(block: number): number {
    const { slots } = this;
    const first = 2 * SLOT_NUMBERS * (block & this.setMask);
    const second = first + SLOT_NUMBERS;
    if (slots[first] === block + 1) return first;
    return slots[second] === block + 1 || slots[second + 1] < slots[first + 1] ? second : first;
  }

  private read(address: number, firstRow: number, data: Section, start: number, end: number): void {
    data.readUnchecked(this.bytes, address, start, end);
    if (!this.codec.wasm.isIntact(address, address + end - start, firstRow)) throw data.failsChecksum(start);
  }

  private copy(from: number, length: number): Uint32Array {
    const { words } = this;
    if (length > SLAB_WORDS / 8) {
      const row = new Uint32Array(length);
      copyInto(row, words.subarray(from, from + length));
      return row;
    }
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
