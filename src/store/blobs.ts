// A numbered list of byte strings (URLs, terms, protobuf records) as two sections, read one item at a time.
import { Uint32List } from '../core/arrays.js';
import type { Section, SectionFile } from './section-file.js';
import type { SectionWriter } from './section-writer.js';

/** Nothing else may be written to `writer` until `end`. */
export class BlobWriter {
  private readonly writer: SectionWriter;
  private readonly lengths = new Uint32List();

  constructor(writer: SectionWriter) {
    this.writer = writer;
  }

  add(bytes: Uint8Array, length = bytes.length): void {
    this.writer.appendBytes(bytes, 0, length);
    this.lengths.push(length);
  }

  end(name: string): void {
    this.writer.end(`${name}.bytes`);
    const offsets = new Float64Array(this.lengths.length + 1);
    for (let k = 0; k < this.lengths.length; k++) offsets[k + 1] = offsets[k] + this.lengths.array[k];
    this.writer.add(`${name}.offsets`, offsets);
  }
}

export function writeBlobs(writer: SectionWriter, name: string, items: Iterable<Uint8Array | string>): void {
  const blobs = new BlobWriter(writer);
  for (const item of items) blobs.add(typeof item === 'string' ? Buffer.from(item) : item);
  blobs.end(name);
}

export class Blobs {
  readonly count: number;
  private readonly offsets: Section;
  private readonly content: Section;

  constructor(file: SectionFile, name: string) {
    this.offsets = file.section(`${name}.offsets`).cacheWhole();
    this.content = file.section(`${name}.bytes`).cacheWhole();
    this.count = this.offsets.length / 8 - 1;
  }

  /** Holds the list in memory for all threads, as far as the budget allows. */
  share(): void {
    if (this.offsets.share()) this.content.share();
  }

  bytes(index: number): Buffer {
    return this.content.bytes(this.offsets.float64At(index), this.offsets.float64At(index + 1));
  }

  text(index: number): string {
    return this.bytes(index).toString();
  }

  /** In a sorted list, the first item that is not before the one sought. */
  lowerBound(isBefore: (item: Buffer) => boolean): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isBefore(this.bytes(middle))) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
