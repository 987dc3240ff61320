// Inverts as much text as fits in a fixed amount of memory: a segment of the index.
//
// A segment is one entry for each term, grouped in buckets by the term's hash. An entry is the term, the number of
// pages whose title or text has it, its postings and its positions (see postings.ts); all but the number are counted
// bytes. Segments are joined bucket by bucket, by copying: no posting is decoded again.
import { Uint32List } from '../core/arrays.js';
import { NameTable } from '../core/names.js';
import { eachIndexTerm, FIELDS, TextField } from './postings.js';
import { hashOfToken } from './tokens.js';
import { VarintWriter } from './varint.js';

export const BUCKETS = 1 << 12;
export const bucketOf = (hash: number): number => hash >>> 20;

/** A segment takes about 12 bytes for each occurrence, and 40 for each text. */
const FULL_OCCURRENCES = 4 << 20;
const FULL_TEXTS = 1 << 20;

/**
 * The numbers from 0 to `count`, in the order of their keys; equal keys keep their order.
 * Unlike the counting sort in core, it takes keys of any size.
 */
export function orderByKey(count: number, keyOf: (index: number) => number): Uint32Array {
  const pairs = new Uint32Array(2 * count);
  for (let k = 0; k < count; k++) {
    pairs[2 * k] = k;
    pairs[2 * k + 1] = keyOf(k);
  }
  // On a little-endian machine each pair is one 64-bit number with its key on top, and sorts without a callback.
  new BigUint64Array(pairs.buffer).sort();
  for (let k = 0; k < count; k++) pairs[k] = pairs[2 * k];
  return pairs.subarray(0, count);
}

/** Keeps its memory from one segment to the next. */
export class SegmentBuilder {
  private terms = new NameTable();
  /** Each occurrence as its term's number, times two, plus its step. */
  private readonly stream = new Uint32List(1 << 16);
  /** For each text: its slot, and where it ends in `stream`. */
  private readonly slots = new Uint32List();
  private readonly ends = new Uint32List();
  /** Slot and position for each occurrence, by term. */
  private readonly inverted = new Uint32List();
  private readonly postings = new VarintWriter();
  private readonly positions = new VarintWriter();
  private readonly entries = new VarintWriter();

  get isEmpty(): boolean {
    return this.stream.length === 0;
  }

  get isFull(): boolean {
    return this.stream.length >= FULL_OCCURRENCES || this.slots.length >= FULL_TEXTS;
  }

  clear(): void {
    this.terms = new NameTable();
    this.stream.length = this.slots.length = this.ends.length = 0;
  }

  /** A slot may get several texts. No phrase runs from one into the next. */
  add(slot: number, text: Uint8Array): void {
    const before = this.stream.length;
    eachIndexTerm(text, this.addTerm);
    if (this.stream.length === before) return;
    this.slots.push(slot);
    this.ends.push(this.stream.length);
  }

  private readonly addTerm = (token: Buffer, from: number, to: number, step: number): void => {
    this.stream.push(2 * this.terms.intern(token, from, to) + step);
  };

  /** Hands over each bucket's entries in turn, and returns a slot and its number of terms for each slot. */
  finish(segment: number, write: (bytes: Uint8Array, length: number) => void): Uint32Array {
    const { terms, entries } = this;
    const { starts, lengths } = this.invert();
    const buckets = new Uint16Array(terms.size).map((_, id) => bucketOf(hashOfToken(terms.scratch, terms.read(id))));
    const order = orderByKey(terms.size, (id) => buckets[id]);
    for (let bucket = 0, k = 0; bucket < BUCKETS; bucket++) {
      entries.length = 0;
      for (; k < order.length && buckets[order[k]] === bucket; k++) {
        const pages = this.encode(segment, starts[order[k]], starts[order[k] + 1]);
        entries.counted(terms.scratch, terms.read(order[k]));
        entries.reserve(5);
        entries.number(pages);
        entries.counted(this.postings.bytes, this.postings.length);
        entries.counted(this.positions.bytes, this.positions.length);
      }
      write(entries.bytes, entries.length);
    }
    return lengths;
  }

  /** A counting sort of the occurrences by term, taking the texts in the order of their slots. */
  private invert(): { starts: Uint32Array; lengths: Uint32Array } {
    const [stream, slots, ends] = [this.stream.view(), this.slots.view(), this.ends.array];
    const starts = new Uint32Array(this.terms.size + 2);
    for (let k = 0; k < stream.length; k++) starts[(stream[k] >>> 1) + 2] += 2;
    for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
    this.inverted.reserve(2 * stream.length);
    const inverted = this.inverted.array;
    const lengths = new Uint32List();
    const order = orderByKey(slots.length, (text) => slots[text]);
    for (let k = 0, position = 0, length = 0; k < order.length; k++) {
      const text = order[k];
      const slot = slots[text];
      const start = text > 0 ? ends[text - 1] : 0;
      for (let at = start; at < ends[text]; at++) {
        const next = (stream[at] >>> 1) + 1;
        position += stream[at] & 1;
        inverted[starts[next]] = slot;
        inverted[starts[next] + 1] = position;
        starts[next] += 2;
      }
      position++;
      length += ends[text] - start;
      if (k + 1 < order.length && slots[order[k + 1]] === slot) continue;
      lengths.push(slot);
      lengths.push(length);
      position = length = 0;
    }
    return { starts, lengths: lengths.view().slice() };
  }

  /** Encodes one term's occurrences, and returns the number of pages whose title or text has it. */
  private encode(segment: number, start: number, end: number): number {
    const { postings, positions } = this;
    const inverted = this.inverted.array;
    postings.length = positions.length = 0;
    postings.reserve(6 + 5 * (end - start));
    positions.reserve(3 * (end - start));
    postings.number(0);
    postings.number(segment);
    let pages = 0;
    for (let at = start, previous = -1; at < end; ) {
      const slot = inverted[at];
      const first = at;
      for (let position = 0; at < end && inverted[at] === slot; at += 2) {
        positions.number(inverted[at + 1] - position);
        position = inverted[at + 1];
      }
      postings.number(slot - previous);
      postings.number((at - first) >>> 1);
      const field = slot % FIELDS;
      if (field === TextField.title || (field === TextField.text && previous !== slot - 1)) pages++;
      previous = slot;
    }
    return pages;
  }
}
