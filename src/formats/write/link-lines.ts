// Writes bare links as lines. A graph has many times more links than pages, so each page's name is escaped once, and
// a line is only copied together from those bytes.
import { ENTRY_HEAD, NameList } from '../../core/names.js';
import { CHUNK_BYTES, type LineFormat } from './table.js';

export class LinkLines {
  private readonly format: LineFormat;
  /** For each page: its cell, and the rest of a line that has it as the target. */
  private readonly lineEnds: NameList;
  private readonly endBytes: number;
  /** What goes before a line's source, and what follows it. */
  private readonly joints = new NameList();
  private readonly lineStart = new NameList();
  private bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  private view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  private length = 0;
  private isFirst = true;

  constructor(format: LineFormat, pages: number, nameOf: (page: number) => string) {
    this.format = format;
    const [before, middle, end] = format.aroundPair;
    this.endBytes = Buffer.byteLength(end);
    for (const joint of [format.between + before, middle]) this.store(this.joints, joint);
    this.lineEnds = new NameList(Math.min(32 * pages, 2 ** 28) + 8, pages + 1);
    for (let page = 0; page < pages; page++) this.store(this.lineEnds, format.cell(nameOf(page)) + end);
    this.write(format.head);
  }

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** What has been written since the last call. It is good until the next write. */
  take(): Uint8Array {
    const chunk = this.bytes.subarray(0, this.length);
    this.length = 0;
    return chunk;
  }

  /** There must be at least one target. */
  addLinks(source: number, targets: Uint32Array): void {
    const { lineStart, lineEnds } = this;
    const start = this.length;
    this.copy(this.joints, 0);
    this.copy(lineEnds, source);
    this.length -= this.endBytes;
    this.copy(this.joints, 1);
    lineStart.clear();
    lineStart.push(this.bytes, start, this.length);
    // No line goes before the first, and so nothing stands between.
    if (this.isFirst)
      this.length = start + this.bytes.copy(this.bytes, start, start + this.format.between.length, this.length);
    this.isFirst = false;
    // The names lie all over memory. Adding up their lengths first fetches them side by side, not one after another.
    let size = targets.length * lineStart.byteLength(0);
    for (let k = 0; k < targets.length; k++) size += lineEnds.byteLength(targets[k]);
    this.reserve(size);
    for (let k = 0; k < targets.length; k++) {
      if (k > 0) this.copy(lineStart, 0);
      this.copy(lineEnds, targets[k]);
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

  /** Encodes the text in the free part of the buffer, and keeps it in the list. */
  private store(list: NameList, text: string): void {
    const start = this.length;
    this.write(text);
    list.push(this.bytes, start, this.length);
    this.length = start;
  }

  /** Whole words are copied; what goes past the end is overwritten by what comes next. */
  private copy({ words, starts }: NameList, id: number): void {
    const entry = starts.array[id];
    const size = words[entry + 1];
    this.reserve(size + 4);
    const { view } = this;
    const end = this.length + size;
    for (let at = this.length, word = entry + ENTRY_HEAD; at < end; at += 4) view.setInt32(at, words[word++], true);
    this.length = end;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  }
}
