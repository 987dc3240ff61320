// Splits a block into rows and cells, making no strings. Written by hand because csv-parse makes a string of every
// cell and gives up, or swallows the rows that follow, at a stray quote; the tests compare the two, and
// bench/cases/table-reader.mjs times them.

import { type Block, CR, LF } from '../text/blocks.js';
import { CUT_WINDOW_BYTES, type FindStart } from '../text/parts.js';
import { FORMULA } from '../write/csv.js';

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BACKSLASH = 0x5c;
/** A quote that is still open after this much is taken for a stray one. `rowStartFinder` relies on it. */
const MAX_QUOTED_BYTES = CUT_WINDOW_BYTES / 2;
const STRAY = -1;
const NEEDS_MORE = -2;

/** Holds one row at a time: cell `k` is `block.bytes[starts[k], ends[k])`, without quotes or blanks around it. */
export class RowScanner {
  starts = new Int32Array(64);
  ends = new Int32Array(64);
  count = 0;
  /** The line that the row starts on, and the first byte of that line. */
  line = 0;
  firstByte = 0;
  /** Whether the row holds a NUL byte, as no text does. */
  isBinary = false;
  view: DataView = new DataView(new ArrayBuffer(0));
  readonly block: Block;
  private viewed: Buffer | undefined = undefined;
  private readonly delimiter: number;
  /** For each cell: the byte that escapes quotes in it, if it has any. */
  private escapes = new Int32Array(64);
  private escape = 0;
  private innerLines = 0;

  /** A space as `delimiter` stands for any run of spaces and tabs. */
  constructor(block: Block, delimiter: string) {
    this.block = block;
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Moves to the next row that is not blank. False if the block holds no more whole rows. */
  next(): boolean {
    const { block } = this;
    if (block.bytes !== this.viewed) {
      this.viewed = block.bytes;
      this.view = new DataView(block.bytes.buffer, block.bytes.byteOffset, block.bytes.length);
    }
    while (block.at < block.end) {
      if (!this.split()) return false;
      if (this.count > 0) return true;
    }
    return false;
  }

  has(cell: number): boolean {
    return cell >= 0 && cell < this.count && this.ends[cell] > this.starts[cell];
  }

  text(cell: number): string {
    return this.has(cell) ? this.block.bytes.toString('utf8', this.starts[cell], this.ends[cell]).trim() : '';
  }

  /** The cell as a number of at most nine digits, or -1. */
  wholeNumber(cell: number): number {
    const { bytes } = this.block;
    const end = this.ends[cell];
    if (end - this.starts[cell] > 9) return -1;
    let value = 0;
    for (let at = this.starts[cell]; at < end; at++) {
      if (bytes[at] < 0x30 || bytes[at] > 0x39) return -1;
      value = 10 * value + bytes[at] - 0x30;
    }
    return value;
  }

  /** Data frames write the id 12 as `12.0`. But `12.000` may be twelve thousand. */
  dropZeroFraction(cell: number): void {
    const end = this.ends[cell];
    if (this.block.bytes[end - 1] !== 0x30 || this.wholeNumber(cell) >= 0) return;
    this.ends[cell] = end - (/^\d+(\.0(?:0|0{3,})?)$/.exec(this.text(cell))?.[1].length ?? 0);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  /** Empty cells at the end of the row are not counted. */
  private split(): boolean {
    const { block, delimiter } = this;
    const { bytes } = block;
    let at = block.at;
    let count = 0;
    let hasEscapes = false;
    this.innerLines = 0;
    this.isBinary = false;
    for (let cell = 0; ; cell++, at++) {
      if (cell === this.starts.length) this.grow();
      at = this.skipBlanks(at);
      let start = at;
      let end = bytes[at] === QUOTE ? this.closingQuote(at + 1) : STRAY;
      if (end === NEEDS_MORE) return false;
      if (end === STRAY) {
        at = end = this.cellEnd(at);
        while (end > start && bytes[end - 1] <= SPACE) end--;
        this.escapes[cell] = 0;
      } else {
        start++;
        at = delimiter === SPACE ? end + 1 : this.skipBlanks(end + 1);
        this.escapes[cell] = this.escape;
        hasEscapes ||= this.escape !== 0;
      }
      this.starts[cell] = bytes[start] === APOSTROPHE && isGuardedFormula(bytes, start, end) ? start + 1 : start;
      this.ends[cell] = end;
      if (end > start || this.isBinary) count = cell + 1;
      if (bytes[at] === LF || bytes[at] === CR) break;
    }
    this.count = count;
    this.line = block.line;
    this.firstByte = bytes[block.at];
    if (hasEscapes) for (let cell = 0; cell < count; cell++) this.unescape(cell);
    block.line += this.innerLines;
    block.endLine(at);
    return true;
  }

  private grow(): void {
    [this.starts, this.ends, this.escapes] = [this.starts, this.ends, this.escapes].map((old) => {
      const doubled = new Int32Array(2 * old.length);
      doubled.set(old);
      return doubled;
    });
  }

  private skipBlanks(from: number): number {
    const { bytes } = this.block;
    let at = from;
    while (bytes[at] === SPACE || (bytes[at] === TAB && this.delimiter !== TAB)) at++;
    return at;
  }

  private endsCell(byte: number): boolean {
    return byte === this.delimiter || byte === LF || byte === CR || (byte === TAB && this.delimiter === SPACE);
  }

  /** Looks at four bytes at a time. `(x - n) & ~x` sets the top bit of the first byte of x that is less than n. */
  private cellEnd(from: number): number {
    const { view } = this;
    const { bytes } = this.block;
    const delimiters = Math.imul(this.delimiter, 0x01010101);
    for (let at = from; ; at++) {
      let found = 0;
      for (; found === 0; at += 4) {
        const word = view.getInt32(at, true);
        const other = word ^ delimiters;
        found = (((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & 0x80808080;
      }
      at -= 1 + (Math.clz32(found & -found) >>> 3);
      if (this.endsCell(bytes[at])) return at;
      if (bytes[at] === 0) this.isBinary = true;
    }
  }

  /** Quotes inside are doubled (RFC 4180) or, failing that, follow a backslash, as Spark writes them. */
  private closingQuote(from: number): number {
    const end = this.closingQuoteBy(QUOTE, from);
    return end === STRAY ? this.closingQuoteBy(BACKSLASH, from) : end;
  }

  private closingQuoteBy(escaper: number, from: number): number {
    const { bytes, end, isLast } = this.block;
    const limit = Math.min(end, from + MAX_QUOTED_BYTES);
    let lines = 0;
    this.escape = 0;
    for (let at = from; at < limit; at++) {
      const byte = bytes[at];
      if (byte === escaper && bytes[at + 1] === QUOTE) {
        this.escape = escaper;
        at++;
      } else if (byte > QUOTE) continue;
      else if (byte === QUOTE) {
        if (!this.endsCell(bytes[at + 1]) && !this.endsCell(bytes[this.skipBlanks(at + 1)])) return STRAY;
        this.innerLines += lines;
        return at;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) lines++;
      // Most tab-separated files have no quoting at all, and a tab on a later line shows that this is another row.
      else if (byte === 0 || (lines > 0 && (this.delimiter === SPACE || (byte === TAB && this.delimiter === TAB))))
        return STRAY;
    }
    return limit === end && !isLast ? NEEDS_MORE : STRAY;
  }

  private unescape(cell: number): void {
    const { bytes } = this.block;
    const escaper = this.escapes[cell];
    if (escaper === 0) return;
    let to = this.starts[cell];
    for (let at = to; at < this.ends[cell]; at++) {
      if (bytes[at] === escaper && bytes[at + 1] === QUOTE) at++;
      bytes[to++] = bytes[at];
    }
    this.ends[cell] = to;
  }
}

/** Our own export, like others, puts an apostrophe before what a spreadsheet would take for a formula. */
const isGuardedFormula = (bytes: Buffer, start: number, end: number): boolean =>
  FORMULA.test(bytes.toString('utf8', start + 1, end));

/**
 * Finds the start of a row without knowing whether the window starts inside quotes. An odd run of quotes that does
 * not start a cell either closes one or is stray, so what follows it is outside quotes, up to the next lone quote.
 */
export function rowStartFinder(delimiter: string): FindStart {
  const afterClosing = new RegExp(`[^"\\s\\\\${delimiter}]"(?:"")*(?!")(?:[^"\\n]|"")*\\n`);
  return (window) => {
    if (!window.replaceAll('""', '').includes('"')) {
      const start = window.indexOf('\n') + 1;
      return start < window.length - MAX_QUOTED_BYTES ? start : 0;
    }
    const match = afterClosing.exec(window);
    return match ? match.index + match[0].length : 0;
  };
}
