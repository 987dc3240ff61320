// Writes bare links as lines. A graph has many times more links than pages, so each page's name is escaped once, and
// a line is only copied together from those bytes.
import { CHUNK_BYTES, type LineFormat } from './table.js';

/** Byte strings in one array: each is a word with its length, and then its bytes, padded to whole words. */
class Entries {
  words = new Int32Array(0);
  private bytes = Buffer.alloc(0);
  private used = 0;

  /** Forgets every entry, and makes room for about so many bytes. */
  reset(capacity: number): void {
    this.used = 0;
    this.reserve(capacity >>> 2);
  }

  /** Returns the entry's place. */
  add(text: string): number {
    const entry = this.used;
    this.reserve(entry + 2 + ((3 * text.length) >>> 2));
    this.words[entry] = this.bytes.write(text, 4 * entry + 4, 3 * text.length);
    this.used += 1 + ((this.words[entry] + 3) >>> 2);
    return entry;
  }

  /** As `add`, from `source[start, end)`. */
  addBytes(source: Buffer, start: number, end: number): number {
    const entry = this.used;
    this.reserve(entry + 2 + ((end - start) >>> 2));
    this.used += 1 + ((end - start + 3) >>> 2);
    this.words[entry] = source.copy(this.bytes, 4 * entry + 4, start, end);
    return entry;
  }

  private reserve(words: number): void {
    if (words <= this.words.length) return;
    const grown = new Int32Array(words + (words >>> 3));
    grown.set(this.words.subarray(0, this.used));
    this.words = grown;
    this.bytes = Buffer.from(grown.buffer);
  }
}

export class LinkLines {
  private readonly format: LineFormat;
  private readonly nameOf: (page: number) => string;
  /** For each prepared page: its cell, and the rest of a line that has it as the target. */
  private readonly lineEnds = new Entries();
  private readonly entryOf: Uint32Array;
  private readonly endBytes: number;
  /** What goes before a line's source, and what follows it. */
  private readonly joints = new Entries();
  private readonly before: number;
  private readonly middle: number;
  private readonly lineStart = new Entries();
  private bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  private view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  private length = 0;
  private isFirst = true;

  constructor(format: LineFormat, pages: number, nameOf: (page: number) => string) {
    this.format = format;
    this.nameOf = nameOf;
    const [before, middle, end] = format.aroundPair;
    this.endBytes = Buffer.byteLength(end);
    this.before = this.joints.add(format.between + before);
    this.middle = this.joints.add(middle);
    this.entryOf = new Uint32Array(pages);
    this.write(format.head);
  }

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** The memory that preparing a page takes. */
  bytesOf(page: number): number {
    return Buffer.byteLength(this.format.cell(this.nameOf(page))) + this.endBytes + 6;
  }

  /** Escapes the names of the wanted pages, which take about `bytes`, in place of those that were prepared before. */
  prepare(isWanted: (page: number) => boolean, bytes: number): void {
    const { format, lineEnds, entryOf } = this;
    lineEnds.reset(bytes);
    for (let page = 0; page < entryOf.length; page++)
      if (isWanted(page)) entryOf[page] = lineEnds.add(format.cell(this.nameOf(page)) + format.aroundPair[2]);
  }

  /** What has been written since the last call. It is good until the next write. */
  take(): Uint8Array {
    const chunk = this.bytes.subarray(0, this.length);
    this.length = 0;
    return chunk;
  }

  /** There must be at least one target, and all the pages must be prepared. */
  addLinks(source: number, targets: Uint32Array): void {
    const { lineStart, lineEnds, entryOf } = this;
    const start = this.length;
    this.copy(this.joints, this.before);
    this.copy(lineEnds, entryOf[source]);
    this.length -= this.endBytes;
    this.copy(this.joints, this.middle);
    lineStart.reset(0);
    lineStart.addBytes(this.bytes, start, this.length);
    // No line goes before the first, and so nothing stands between.
    if (this.isFirst)
      this.length = start + this.bytes.copy(this.bytes, start, start + this.format.between.length, this.length);
    this.isFirst = false;
    // Summing the lengths first prefetches the names: their cache misses overlap.
    let size = targets.length * lineStart.words[0];
    for (let k = 0; k < targets.length; k++) size += lineEnds.words[entryOf[targets[k]]];
    this.reserve(size);
    for (let k = 0; k < targets.length; k++) {
      if (k > 0) this.copy(lineStart, 0);
      this.copy(lineEnds, entryOf[targets[k]]);
    }
  }

  addLine(line: string): void {
    this.write(this.isFirst ? line : this.format.between + line);
    this.isFirst = false;
  }

  end(): Uint8Array {
    this.write(this.format.tail);
    return this.take();
  }

  private write(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Whole words are copied; what goes past the end is overwritten by what comes next. */
  private copy({ words }: Entries, entry: number): void {
    const size = words[entry];
    this.reserve(size + 4);
    const { view } = this;
    const end = this.length + size;
    for (let at = this.length, word = entry + 1; at < end; at += 4) view.setInt32(at, words[word++], true);
    this.length = end;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  }
}
