import { closeSync, openSync, renameSync, rmSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { asBuffer, copyInto, Uint32List } from '../core/arrays.js';
import { temporaryName, writeAll } from '../formats/write/atomic-files.js';
import { withChecksum } from './sealed.js';
import { type BlockSize, LARGE_BLOCKS, MAGIC_BYTES, type SectionEntry, sectionTable } from './section-format.js';

const BATCH_BYTES = 1 << 18;
/** The batches of finished writers: fresh memory is slow to touch. */
const spareBatches: Buffer[] = [];

/** Writes a section file, one section after another. The file appears under its name only at `finish`. */
export class SectionWriter {
  private readonly path: string;
  private readonly temporary: string;
  private descriptor: number | undefined;
  private readonly sections: SectionEntry[] = [];
  private readonly batch = spareBatches.pop() ?? Buffer.allocUnsafe(BATCH_BYTES);
  private readonly blockBytes: number;
  private batched = 0;
  private readonly checksums = new Uint32List();
  private start = MAGIC_BYTES;
  /** The bytes appended to the open section. */
  length = 0;

  constructor(path: string, blocks = LARGE_BLOCKS) {
    this.blockBytes = blocks.bytes;
    this.path = path;
    this.temporary = temporaryName(path);
    this.descriptor = openSync(this.temporary, 'w');
    this.write(Buffer.from(blocks.magic));
  }

  /** Appends to the open section; `end` names it. */
  append(data: ArrayBufferView): void {
    for (let at = 0; at < data.byteLength; ) {
      const size = Math.min(data.byteLength - at, BATCH_BYTES - this.batched);
      const piece = new Uint8Array(data.buffer, data.byteOffset + at, size);
      if (size === BATCH_BYTES) this.writeBlocks(piece);
      else {
        copyInto<Uint8Array>(this.batch, piece, this.batched);
        this.batched += size;
        if (this.batched === BATCH_BYTES) this.flush();
      }
      at += size;
    }
    this.length += data.byteLength;
  }

  /** Appends `bytes[start, end)`; quicker than `append` for a few bytes. */
  appendBytes(bytes: Uint8Array, start: number, end: number): void {
    if (end - start > 128 || this.batched + end - start >= BATCH_BYTES) {
      this.append(bytes.subarray(start, end));
      return;
    }
    for (let at = start; at < end; at++) this.batch[this.batched++] = bytes[at];
    this.length += end - start;
  }

  end(name: string): void {
    this.flush();
    this.sections.push({
      name,
      start: this.start,
      length: this.length,
      checksums: asBuffer(this.checksums.view().slice()),
    });
    this.start += this.length;
    this.length = 0;
    this.checksums.length = 0;
  }

  /** Writes a whole section. */
  add(name: string, data: ArrayBufferView): void {
    this.append(data);
    this.end(name);
  }

  finish(): void {
    const table = withChecksum(sectionTable.encode({ sections: this.sections }));
    this.write(table);
    this.write(asBuffer(Uint32Array.of(table.length)));
    this.close();
    renameSync(this.temporary, this.path);
  }

  /** Removes an unfinished file. After `finish` it does nothing. */
  abandon(): void {
    this.close();
    rmSync(this.temporary, { force: true });
  }

  private close(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    if (spareBatches.length < 4) spareBatches.push(this.batch);
    this.descriptor = undefined;
  }

  private flush(): void {
    this.writeBlocks(this.batch.subarray(0, this.batched));
    this.batched = 0;
  }

  private writeBlocks(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += this.blockBytes)
      this.checksums.push(crc32(bytes.subarray(at, at + this.blockBytes)));
    this.write(bytes);
  }

  private write(bytes: Uint8Array): void {
    writeAll(this.descriptor as number, bytes, this.path);
  }
}

/** Writes a section file from whole arrays, or by a function that is handed the writer, whose result it returns. */
export function writeSections<T = void>(
  path: string,
  content: Record<string, ArrayBufferView> | ((writer: SectionWriter) => T),
  blocks?: BlockSize,
): T {
  const writer = new SectionWriter(path, blocks);
  try {
    const result = typeof content === 'function' ? content(writer) : undefined;
    if (typeof content !== 'function') for (const [name, data] of Object.entries(content)) writer.add(name, data);
    writer.finish();
    return result as T;
  } finally {
    writer.abandon();
  }
}
