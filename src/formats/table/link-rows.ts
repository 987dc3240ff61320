// The inner loop of link tables: from bytes to the sink, with no string made for a row.
import { marksOfRel } from '../../url/link-marks.js';
import type { Name, Sink } from '../sink.js';
import { type Block, CR, LF, type TextFile, TextInput } from '../text/blocks.js';
import { dateOf } from './columns.js';
import type { LinkColumns } from './link-columns.js';
import { LinkWriter } from './link-writer.js';
import { Rows } from './rows.js';
import { type RowRules, TableBody } from './table-body.js';

export interface LinkLayout extends RowRules {
  columns: LinkColumns;
  doubtfulRows: number;
  /** Whether the pages are mostly numbers, and whether rows hold nothing else. */
  hasIds: boolean;
  isNumeric: boolean;
  /** Whether the pages are mostly URLs or hosts. */
  hasAddresses: boolean;
}

/** What spreadsheets and data frames make of numbers, and of missing ones: 1.2E+07, 1,234, NaN, #REF!. */
const SPOILT_NUMBER = /^(?:\d[.,]\d+e\+?\d+|\d{1,3}(?:[,.\s]\d{3})+|-+|n\/?a|nan|null|none|-?inf(?:inity)?|#.*[!?A])$/i;
const AMOUNT = /^\d[\d,.\s]*$/;
const CAPTION = /^\p{L}[\p{L}\p{M}\s]*:?$/u;
const ZERO = 0x30;
const NINE = 0x39;
/** Longer numbers may not fit 32 bits, and go the general way. */
const MAX_DIGITS = 9;

export function readLinkRows(file: TextFile, layout: LinkLayout, sink: Sink): Promise<void> {
  const input = new TextInput(file, sink);
  const isFirstPart = !file.range?.[0];
  if (isFirstPart) sink.skip('first rows taken for a title or a header (see --header)', layout.doubtfulRows);
  const reader = new LinkRows(input, layout, sink, isFirstPart);
  return input.eachBlock((block) => reader.read(block));
}

/** Tells whether a column's cell is the same as in the last row. Tables are mostly sorted, so it mostly is. */
class Repeats {
  private readonly column: number;
  private start = 0;
  private length = -1;

  constructor(column: number) {
    this.column = column;
  }

  forget(): void {
    this.length = -1;
  }

  /** Compares from the end, where the URLs of one site differ. */
  isSame({ starts, ends, view }: Rows): boolean {
    const before = this.start;
    const start = starts[this.column];
    let left = ends[this.column] - start;
    const isAsLong = left === this.length;
    this.start = start;
    this.length = left;
    if (!isAsLong) return false;
    while (left >= 4 && view.getInt32(start + left - 4, true) === view.getInt32(before + left - 4, true)) left -= 4;
    while (left > 0 && view.getUint8(start + left - 1) === view.getUint8(before + left - 1)) left--;
    return left === 0;
  }
}

class LinkRows {
  private readonly layout: LinkLayout;
  private readonly sink: Sink;
  private readonly writer: LinkWriter;
  private readonly rows: Rows;
  private readonly body: TableBody;
  private readonly sources: Repeats;
  private readonly dates: Repeats;
  private source: Name = 0;
  private date: number | undefined;

  constructor(input: TextInput, layout: LinkLayout, sink: Sink, isFirstPart: boolean) {
    const { source, target, date } = layout.columns;
    this.layout = layout;
    this.sink = sink;
    this.writer = new LinkWriter(sink);
    this.rows = new Rows(input.block, layout.delimiter);
    this.body = new TableBody(input, this.rows, layout, { source, target }, isFirstPart);
    this.sources = new Repeats(source);
    this.dates = new Repeats(date);
  }

  read(block: Block): void {
    const { rows, body } = this;
    const { isNumeric } = this.layout;
    this.sources.forget();
    this.dates.forget();
    for (;;) {
      if (isNumeric && block.line > body.lastHeadLine) this.readNumbers(block);
      if (!rows.next()) break;
      if (body.isData() && this.areEndsSound(block.bytes)) this.addRow(block.bytes);
    }
    this.writer.rest();
  }

  private addRow(bytes: Buffer): void {
    const { rows, sink } = this;
    const { starts, ends } = rows;
    const { source, target, anchor, date, rel } = this.layout.columns;
    if (date >= 0 && !sink.wants(this.dateOfRow(date))) return;
    if (!this.sources.isSame(rows)) this.source = sink.nameAt(bytes, starts[source], ends[source]);
    const to = sink.nameAt(bytes, starts[target], ends[target]);
    const marks = rows.has(rel) ? marksOfRel(rows.text(rel)) : 0;
    if (rows.has(anchor)) this.writer.add(this.source, to, marks, bytes, starts[anchor], ends[anchor]);
    else this.writer.add(this.source, to, marks, bytes, 0, 0);
  }

  private areEndsSound(bytes: Buffer): boolean {
    const { hasIds, hasAddresses, columns } = this.layout;
    if (hasIds) return this.isSoundId(columns.source) && this.isSoundId(columns.target);
    return !hasAddresses || this.areAddressesSound(bytes);
  }

  /** A spreadsheet's `Total, 120` under rows of addresses is no link. */
  private areAddressesSound(bytes: Buffer): boolean {
    const { rows } = this;
    const { source, target } = this.layout.columns;
    if (bytes[rows.starts[source]] > NINE && bytes[rows.starts[target]] > NINE) return true;
    const cells = [rows.text(source), rows.text(target)];
    if (!cells.some((cell) => AMOUNT.test(cell)) || !cells.some((cell) => CAPTION.test(cell))) return true;
    return this.body.broken('the row has a word and a number among rows of URLs or hosts, so it is taken for a total');
  }

  /** A name may stand among numbers, but not what is left of a number; and words between spaces are no names. */
  private isSoundId(column: number): boolean {
    const { rows } = this;
    if (rows.wholeNumber(column) >= 0) return true;
    const cell = rows.text(column);
    if (/^\d+\.0+$/.test(cell)) rows.ends[column] = rows.starts[column] + cell.indexOf('.');
    else if (SPOILT_NUMBER.test(cell) || (this.layout.delimiter === ' ' && !/^\d+$/.test(cell)))
      return this.body.broken(`${cell.slice(0, 40)} is not a page's number`);
    return true;
  }

  private dateOfRow(column: number): number | undefined {
    if (!this.rows.has(column)) return undefined;
    if (!this.dates.isSame(this.rows)) this.date = dateOf(this.rows.text(column));
    return this.date;
  }

  /** Reads lines of two plain numbers, and stops before the first line that is anything else. */
  private readNumbers(block: Block): void {
    const { sink } = this;
    const { bytes, end } = block;
    const delimiter = this.layout.delimiter.charCodeAt(0);
    let { at: lineStart, line } = block;
    while (lineStart < end) {
      let at = lineStart;
      let source = 0;
      let target = 0;
      let digit = bytes[at] - ZERO;
      for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) source = (10 * source + digit) | 0;
      if (digit !== delimiter - ZERO || !isPlainNumber(bytes, lineStart, at)) break;
      const second = ++at;
      for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) target = (10 * target + digit) | 0;
      if (!isPlainNumber(bytes, second, at)) break;
      if (digit === CR - ZERO) at++;
      if (bytes[at] !== LF) break;
      sink.link(sink.number(source), sink.number(target));
      lineStart = at + 1;
      line++;
    }
    block.at = lineStart;
    block.line = line;
  }
}

/** `007` is a name of its own, not the number 7. */
const isPlainNumber = (bytes: Buffer, start: number, end: number): boolean =>
  end - start === 1 || (end > start && end - start <= MAX_DIGITS && bytes[start] !== ZERO);
