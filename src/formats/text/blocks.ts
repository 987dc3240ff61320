// A text file, or a range of one, as blocks of whole UTF-8 lines in one reused buffer.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { memoryBudget } from '../../core/memory-budget.js';
import type { Source } from '../reader.js';
import { chunksOf } from '../stream/chunks.js';
import { asUtf8, linesBeforeBadUtf8, repairUtf8 } from './encoding.js';
import { gunzipAhead } from './gunzip-ahead.js';

export const LF = 0x0a;
export const CR = 0x0d;
const MAX_LINE_BYTES = 64 << 20;
/** Small enough for a block to stay in the processor's cache while it is checked and then parsed. */
const READ_BYTES = 1 << 18;
/** Scanners read whole words, so a little may be read past the last line. */
const SLACK = 8;

export interface TextFile {
  readonly path: string;
  readonly compression: Source['compression'];
  readonly encoding: string;
  /** From the start of one line to that of another. Only for plain UTF-8 files. */
  readonly range?: [start: number, end: number];
  /** For a gzip file: whether a second thread may inflate it. */
  readonly inflatesAhead?: boolean;
}

/** Supplies a file's content as UTF-8 text in place of its bytes, for formats that are converted to a text table. */
export interface Converter {
  chunks(): AsyncIterable<Buffer>;
  /** Where a line of that text came from: `row 7`. */
  place(line: number): string;
}

export interface Reporter {
  problem(file: string, place: string, cause: string): void;
  /** The flag that sets this file's character set, if it is not `--encoding`. */
  readonly encodingFlag?: string;
}

type ReadLine = (bytes: Buffer, start: number, end: number, line: number) => void;

/** `bytes[at, end)` is unread, and ends with a line end. Whoever reads it moves `at` and `line` on. */
export class Block {
  bytes: Buffer;
  at = 0;
  end = 0;
  /** The number of the line at `at`. */
  line = 1;
  /** Whether nothing more can be added, so that a row still open at `end` will never close. */
  isLast = false;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  static of(text: string): Block {
    const bytes = Buffer.from(text + '\n'.repeat(SLACK));
    return Object.assign(new Block(bytes), { end: bytes.length - SLACK + 1, isLast: true });
  }

  /** Moves past the line end at `at`: LF, CR LF or CR. */
  endLine(at: number): void {
    this.at = this.bytes[at] === CR && this.bytes[at + 1] === LF ? at + 2 : at + 1;
    this.line++;
  }

  /** Calls `read` with each line less its end, blank ones too. */
  eachLine(read: ReadLine): void {
    const lines = this.bytes.subarray(0, this.end);
    const next = (byte: number) => lines.indexOf(byte, this.at) >>> 0;
    for (let lf = -1, cr = -1; this.at < this.end; ) {
      if (lf < this.at) lf = next(LF);
      if (cr < this.at) cr = next(CR);
      read(this.bytes, this.at, Math.min(lf, cr), this.line);
      this.endLine(Math.min(lf, cr));
    }
  }
}

export class TextInput {
  readonly block = new Block(Buffer.allocUnsafe(4 * READ_BYTES));
  private readonly file: TextFile;
  private readonly reporter: Reporter;
  private readonly converter: Converter | undefined;
  /** The start of the next line lies between the block's end and here. */
  private filled = 0;
  private lastBreak = lastLineEnd;
  private piece = '';
  private counted = 0;
  private isInLongLine = false;
  private hasWarnedOfEncoding = false;

  constructor(file: TextFile, reporter: Reporter, converter?: Converter) {
    this.converter = converter;
    this.file = file;
    this.reporter = reporter;
  }

  problem(line: number, cause: string): void {
    const start = this.file.range?.[0];
    const place = this.converter?.place(line) ?? (start ? `line ${line} after byte ${start}` : `line ${line}`);
    this.reporter.problem(this.file.path, place, cause);
  }

  /** Calls `read` whenever the block has more lines. What `read` leaves unread is offered again with what follows. */
  async eachBlock(read: (block: Block) => void): Promise<void> {
    for await (const block of this.blocks()) read(block);
  }

  async *blocks(): AsyncIterable<Block> {
    const { path, encoding } = this.file;
    let isCutShort = false;
    const onDamage = (place: string, cause: string) => {
      // Half a line would pass for a whole one, with half a URL.
      isCutShort = true;
      this.reporter.problem(path, place, cause);
    };
    const bytes = bytesOf(this.file, onDamage, encoding === 'utf-8' ? () => this.room(READ_BYTES) : undefined);
    for await (const chunk of this.converter?.chunks() ?? (encoding === 'utf-8' ? bytes : asUtf8(bytes, encoding))) {
      if (this.add(chunk)) yield this.block;
    }
    if (!isCutShort && this.filled > this.block.end) this.add(Buffer.of(LF));
    this.block.isLast = true;
    yield this.block;
  }

  /** As `Block.eachLine`, calling `afterBlock` between lines now and then. */
  eachLine(read: ReadLine, afterBlock?: () => void) {
    return this.eachBlock((block) => {
      block.eachLine(read);
      afterBlock?.();
    });
  }

  /** For formats in which lines mean nothing, and may be endless: the text in pieces that end anywhere. */
  async *pieces(): AsyncIterable<string> {
    this.lastBreak = (chunk) => chunk.findLastIndex((byte) => byte < 0x80);
    for await (const block of this.blocks()) {
      const text = block.bytes.toString('utf8', block.at, block.end);
      this.piece = text;
      this.counted = 0;
      yield text;
      this.lineAt(text.length);
      block.at = block.end;
    }
  }

  async eachPiece(read: (text: string) => void): Promise<void> {
    for await (const text of this.pieces()) read(text);
  }

  /** The line of a place in the present piece. Places must be asked for in order. */
  lineAt(place: number): number {
    for (; this.counted < place; this.counted++) if (this.piece.charCodeAt(this.counted) === LF) this.block.line++;
    return this.block.line;
  }

  /** Returns whether the block has grown. */
  private add(whole: Buffer): boolean {
    const { block } = this;
    const chunk = this.isInLongLine ? this.afterLongLine(whole) : whole;
    const last = this.lastBreak(chunk);
    this.append(chunk);
    if (last < 0) {
      if (this.filled - block.end > MAX_LINE_BYTES) this.dropLongLine();
      return false;
    }
    const start = block.end;
    block.end = this.filled - chunk.length + last + 1;
    if (!isUtf8(block.bytes.subarray(start, block.end))) this.repair(start);
    if (block.line === 1 && block.at === 0 && block.bytes.toString('hex', 0, 3) === 'efbbbf') block.at = 3;
    return true;
  }

  private append(chunk: Buffer): void {
    const room = this.room(chunk.length);
    if (room.buffer !== chunk.buffer || room.byteOffset !== chunk.byteOffset) chunk.copy(room);
    this.filled += chunk.length;
  }

  /** Where the next bytes go. A chunk that is read to there needs no copying. */
  private room(length: number): Buffer {
    const { block } = this;
    const needed = this.filled - block.at + length + SLACK;
    const bytes = needed > block.bytes.length ? Buffer.allocUnsafe(2 * needed) : block.bytes;
    if (block.at > 0 || bytes !== block.bytes) block.bytes.copy(bytes, 0, block.at, this.filled);
    block.bytes = bytes;
    block.end -= block.at;
    this.filled -= block.at;
    block.at = 0;
    return bytes.subarray(this.filled, this.filled + length);
  }

  private repair(start: number): void {
    const { block } = this;
    if (!this.hasWarnedOfEncoding) {
      const flag = this.reporter.encodingFlag ?? '--encoding';
      const line = block.line + linesBeforeBadUtf8(block.bytes.subarray(block.at, block.end));
      this.problem(
        line,
        `this is not UTF-8, and was read as windows-1252. If that is wrong, name the code page with ${flag}`,
      );
      this.hasWarnedOfEncoding = true;
    }
    const rest = Buffer.from(block.bytes.subarray(block.end, this.filled));
    const repaired = repairUtf8(block.bytes.subarray(start, block.end));
    this.filled = start;
    this.append(Buffer.concat([repaired, rest]));
    block.end = this.filled - rest.length;
  }

  private dropLongLine(): void {
    this.problem(this.block.line, `the line is longer than ${MAX_LINE_BYTES >> 20} MB, and was left out`);
    this.filled = this.block.end;
    this.isInLongLine = true;
  }

  /** The line's end is kept, as a blank line, so that later lines keep their numbers. */
  private afterLongLine(chunk: Buffer): Buffer {
    const end = Math.min(chunk.indexOf(LF) >>> 0, chunk.indexOf(CR) >>> 0);
    this.isInLongLine = end >= chunk.length;
    return chunk.subarray(end);
  }
}

function lastLineEnd(chunk: Buffer): number {
  const lastLf = chunk.lastIndexOf(LF);
  // A CR at the very end may be half of a CR LF.
  return lastLf >= 0 ? lastLf : chunk.subarray(0, -1).lastIndexOf(CR);
}

function bytesOf(
  { path, compression, range, inflatesAhead }: TextFile,
  onDamage: (place: string, cause: string) => void,
  room: (() => Buffer) | undefined,
) {
  if (compression === 'none') return plainChunks(path, room, range);
  return compression === 'gzip' && inflatesAhead && memoryBudget().threads > 1
    ? gunzipAhead(path, onDamage)
    : chunksOf(path, compression, onDamage);
}

/** Each chunk is read into what `room` then returns, or else into one buffer. */
async function* plainChunks(
  path: string,
  room: (() => Buffer) | undefined,
  [start, end] = [0, Number.POSITIVE_INFINITY],
): AsyncIterable<Buffer> {
  const own = Buffer.allocUnsafe(room ? 0 : READ_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    for (let at = start; at < end; ) {
      const buffer = room?.() ?? own;
      const length = readSync(descriptor, buffer, 0, Math.min(READ_BYTES, end - at), at);
      if (length === 0) return;
      yield buffer.subarray(0, length);
      at += length;
    }
  } finally {
    closeSync(descriptor);
  }
}
