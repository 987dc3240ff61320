// Byte strings numbered from 0, held in typed arrays: V8's Map stops at 2^24 entries, and a string for each
// page would outweigh the graph. Names are padded with zeros to whole 32-bit words, so that they are hashed
// and compared four bytes at a time, and so that one array holds 16 GB of them.

import { NONE, Uint32List } from './arrays.js';
import { WebtrawlError } from './errors.js';

export const MAX_NAME_BYTES = 16_384;

export const wordsFor = (bytes: number): number => (bytes + 3) >>> 2;

/** An entry is its number, its length in bytes, then its words. */
export const ENTRY_HEAD = 2;

function hashOf(words: Int32Array, start: number): number {
  let mixed = 0;
  for (let at = start + 1, end = start + ENTRY_HEAD + wordsFor(words[start + 1]); at < end; at++) {
    mixed = Math.imul(mixed ^ words[at], 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  mixed = Math.imul(mixed, 0x85ebca6b);
  return (mixed ^ (mixed >>> 16)) & 0x3fffffff;
}

export class NameList {
  words: Int32Array;
  used = 0;
  /** Where each name's entry starts in `words`. */
  readonly starts: Uint32List;
  /** Holds the name that `read` was last asked for. */
  readonly scratch = Buffer.alloc(MAX_NAME_BYTES + 64);
  private readonly scratchWords = new Int32Array(
    this.scratch.buffer,
    this.scratch.byteOffset,
    this.scratch.length >>> 2,
  );
  private viewed: Uint8Array = this.scratch;
  private view: DataView = new DataView(this.scratch.buffer, this.scratch.byteOffset, this.scratch.length);

  /** Memory that is never written costs nothing, so generous guesses are free and spare the copying. */
  constructor(expectedWords = 1 << 12, expectedNames = 1 << 8) {
    this.words = new Int32Array(Math.min(NONE, expectedWords));
    this.starts = new Uint32List(expectedNames);
  }

  get size(): number {
    return this.starts.length;
  }

  byteLength(id: number): number {
    return this.words[this.starts.array[id] + 1];
  }

  /** Copies a name to `scratch`, and returns its length. */
  read(id: number): number {
    const { words, scratchWords } = this;
    const start = this.starts.array[id];
    const length = words[start + 1];
    for (let k = 0, count = wordsFor(length); k < count; k++) scratchWords[k] = words[start + ENTRY_HEAD + k];
    return length;
  }

  text(id: number): string {
    return this.scratch.toString('utf8', 0, this.read(id));
  }

  /** Adds a name without looking for an equal one. */
  push(bytes: Uint8Array, start: number, end: number): number {
    this.stage(bytes, start, end);
    return this.commit();
  }

  /** Empties a plain list, keeping its memory. */
  clear(): void {
    this.used = 0;
    this.starts.length = 0;
  }

  entries(): Int32Array {
    return this.words.subarray(0, this.used);
  }

  /** Writes an entry after the last one, where `commit` keeps it and the next `stage` overwrites it. */
  protected stage(bytes: Uint8Array, start: number, end: number): void {
    if (bytes !== this.viewed) {
      this.viewed = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.reserve(end - start);
    const { words, view } = this;
    let to = this.used + 1;
    words[to++] = end - start;
    let at = start;
    for (; at + 4 <= end; at += 4) words[to++] = view.getInt32(at, true);
    let last = 0;
    for (let shift = 0; at < end; at++, shift += 8) last |= bytes[at] << shift;
    words[to] = last;
  }

  protected reserve(bytes: number): void {
    const needed = this.used + ENTRY_HEAD + 1 + wordsFor(bytes);
    if (needed <= this.words.length) return;
    if (needed > NONE) {
      throw new WebtrawlError(
        'resources',
        'the names add up to more than the 16 GB that one list holds. Load fewer files',
      );
    }
    const grown = new Int32Array(Math.min(NONE, 2 * needed));
    grown.set(this.entries());
    this.words = grown;
  }

  protected commit(): number {
    const id = this.size;
    this.words[this.used] = id;
    this.starts.push(this.used);
    this.used += ENTRY_HEAD + wordsFor(this.words[this.used + 1]);
    return id;
  }
}

/** A NameList that gives equal names one number, by open addressing with linear probing. */
export class NameTable extends NameList {
  /** Pairs of a hash and its entry's start plus one; at most half are taken. */
  private slots: Uint32Array;
  private readonly encoded = Buffer.alloc(3 * MAX_NAME_BYTES);

  constructor(expectedWords?: number, expectedNames = 1 << 8) {
    super(expectedWords, expectedNames);
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(4 * Math.max(4, expectedNames))));
  }

  intern(bytes: Uint8Array, start: number, end: number): number {
    this.stage(bytes, start, end);
    const hash = hashOf(this.words, this.used);
    const found = this.probe(this.words, this.used, hash);
    return found >= 0 ? found : this.insertStaged(~found, hash);
  }

  /** The name's number, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    this.stage(bytes, start, end);
    return Math.max(-1, this.probe(this.words, this.used, hashOf(this.words, this.used)));
  }

  internText(text: string): number {
    return this.intern(this.encoded, 0, this.encoded.write(text));
  }

  /** The number of the name at `entries[at]`, or the complement of the free slot where it would go. */
  private probe(entries: Int32Array, at: number, hash: number): number {
    const { words, slots } = this;
    const size = ENTRY_HEAD + wordsFor(entries[at + 1]);
    const mask = (slots.length >>> 1) - 1;
    let slot = hash & mask;
    for (; slots[2 * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[2 * slot] !== hash) continue;
      const start = slots[2 * slot + 1] - 1;
      let w = 1;
      while (w < size && words[start + w] === entries[at + w]) w++;
      if (w === size) return words[start];
    }
    return ~slot;
  }

  private insertStaged(slot: number, hash: number): number {
    const { slots } = this;
    slots[2 * slot] = hash;
    slots[2 * slot + 1] = this.used + 1;
    if (4 * this.size > slots.length && slots.length < 2 ** 31) this.rehash();
    return this.commit();
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Uint32Array(2 * old.length);
    const mask = old.length - 1;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = old[at] & mask;
      while (slots[2 * slot + 1] !== 0) slot = (slot + 1) & mask;
      slots[2 * slot] = old[at];
      slots[2 * slot + 1] = old[at + 1];
    }
    this.slots = slots;
  }
}
