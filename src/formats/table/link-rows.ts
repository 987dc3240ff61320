// Reads the rows of a link table into the sink, with no string made for an ordinary row.
import type { Name, Sink } from '../sink.js';
import type { Block, TextInput } from '../text/blocks.js';
import { MISSING_VALUE, REFORMATTED_NUMBER } from './columns.js';
import { dateOf } from './dates.js';
import { addMatrixPages, areZero, readDenseMatrix, rightName } from './graph-header.js';
import { attributesOf, MARK_BITS, NOT_HYPERLINK, REDIRECT, UNDIRECTED } from './link-attributes.js';
import { type LinkLayout, listedPages } from './link-layout.js';
import { LinkWriter } from './link-writer.js';
import { addNumberLinks, hasBareLinks, PlainRows } from './plain-rows.js';
import { RepeatedCell } from './repeated-cell.js';
import { reverseLabels } from './reversed-hosts.js';
import { RowScanner } from './row-scanner.js';
import { TableBody } from './table-body.js';
import { type TableFile, tableInput } from './table-file.js';
import { VertexNames } from './vertices.js';

const AMOUNT = /^\d[\d,.\s]*$/;
const CAPTION = /^\p{L}[\p{L}\p{M}\s]*:?$/u;
const NINE = 0x39;
const ID_BATCH = 1 << 16;

export async function readLinkRows(file: TableFile, layout: LinkLayout, sink: Sink): Promise<void> {
  const { matrix, vertexTables } = layout;
  if (matrix?.isDense) return readDenseMatrix(file, layout, layout.lastHeadLine, sink);
  const input = tableInput(file, sink, (columns) => addIdColumns(columns, layout, sink));
  const isFirstPart = !file.range?.[0];
  if (isFirstPart) {
    sink.skip('first rows taken for a title or a header (see --header)', layout.doubtfulRows);
    addMatrixPages(layout, sink);
  }
  const reader = new LinkRows(input, layout, sink, isFirstPart, vertexTables && (await VertexNames.read(vertexTables)));
  await input.eachBlock((block) => reader.read(block));
  if (matrix && !file.range && reader.count !== matrix.entries)
    input.problem(layout.lastHeadLine, `the matrix should have ${matrix.entries} entries, and has ${reader.count}`);
}

/** Parquet's columns of small whole numbers need not become text. */
function addIdColumns(columns: ArrayLike<unknown>[], layout: LinkLayout, sink: Sink): boolean {
  if (!layout.hasIds || !hasBareLinks(layout) || layout.columns.anchor >= 0) return false;
  const ends = [columns[layout.columns.source] ?? [], columns[layout.columns.target] ?? []];
  if (ends[0].length !== ends[1].length) return false;
  const pairs = new Uint32Array(2 * ends[0].length);
  for (let at = 0; at < pairs.length; at++) {
    const value = ends[at & 1][at >>> 1];
    const id = typeof value === 'bigint' ? Number(value) : value;
    if (typeof id !== 'number' || id >>> 0 !== id || id >= 1e9) return false;
    pairs[at] = id;
  }
  for (let at = 0; at < pairs.length; at += ID_BATCH) {
    addNumberLinks(sink, pairs.subarray(at, at + ID_BATCH));
    sink.rest();
  }
  return true;
}

class LinkRows {
  /** Rows of data so far. */
  count = 0;
  private readonly layout: LinkLayout;
  private readonly sink: Sink;
  private readonly names: VertexNames | undefined;
  private readonly writer: LinkWriter;
  private readonly rows: RowScanner;
  private readonly plainRows: PlainRows | undefined;
  private readonly body: TableBody;
  private readonly sources: RepeatedCell;
  private readonly dates: RepeatedCell;
  private readonly attributeCells: RepeatedCell[];
  private readonly attributes: number[] = [];
  private source: Name = 0;
  private date: number | undefined;

  constructor(input: TextInput, layout: LinkLayout, sink: Sink, isFirstPart: boolean, names?: VertexNames) {
    const { source, target, date, attributes } = layout.columns;
    this.layout = layout;
    this.sink = sink;
    this.names = names;
    this.writer = new LinkWriter(sink);
    this.rows = new RowScanner(input.block, layout.delimiter);
    this.plainRows = PlainRows.of(layout, sink);
    this.body = new TableBody(
      input,
      this.rows,
      layout,
      { source, target: layout.hasLists ? source : target },
      isFirstPart,
    );
    this.sources = new RepeatedCell(source);
    this.dates = new RepeatedCell(date);
    this.attributeCells = attributes.map(({ column }) => new RepeatedCell(column));
  }

  read(block: Block): void {
    const { rows, body, plainRows } = this;
    for (const cache of [this.sources, this.dates, ...this.attributeCells, plainRows]) cache?.forget();
    for (;;) {
      if (plainRows && block.line > body.lastHeadLine) this.count += plainRows.read(block);
      if (!rows.next()) break;
      if (body.isData() && this.areEndsSound(block.bytes) && this.isInDates()) this.addRow(block.bytes);
    }
    this.writer.rest();
  }

  private addRow(bytes: Buffer): void {
    const attributes = this.attributesOfRow();
    this.count++;
    if (attributes & NOT_HYPERLINK) this.sink.skip('rows that are no hyperlinks, such as images and scripts');
    else if (this.layout.matrix && areZero(this.rows, 2)) this.sink.skip('entries of a matrix that are zero');
    else this.addLinks(bytes, attributes);
  }

  private addLinks(bytes: Buffer, attributes: number): void {
    const { rows, sink, layout } = this;
    const { source, target } = layout.columns;
    if (rows.count > layout.width)
      sink.notice('rows with cells past the last column, which were not read (see --table-layout)');
    if (layout.areReversed)
      for (const column of [source, target]) reverseLabels(bytes, rows.starts[column], rows.ends[column]);
    if (!this.sources.isSame(rows)) this.source = this.nameAt(bytes, rows.starts[source], rows.ends[source]);

    if (layout.hasLists) {
      sink.node(this.source);
      for (const page of listedPages(rows.text(target)).map((text) => Buffer.from(text)))
        this.addLink(this.nameAt(page, 0, page.length), attributes);
    } else if (layout.isBipartite) this.addLink(sink.name(rightName(rows.text(target))), attributes);
    else this.addLink(this.nameAt(bytes, rows.starts[target], rows.ends[target]), attributes);
  }

  private nameAt(bytes: Buffer, start: number, end: number): Name {
    return this.names ? this.names.nameAt(this.sink, bytes, start, end) : this.sink.nameAt(bytes, start, end);
  }

  private addLink(target: Name, attributes: number): void {
    const { rows, writer, source } = this;
    if (attributes & REDIRECT) {
      writer.close();
      this.sink.redirect(source, target, undefined);
      return;
    }
    const { anchor } = this.layout.columns;
    const start = rows.has(anchor) ? rows.starts[anchor] : 0;
    const end = rows.has(anchor) ? rows.ends[anchor] : 0;
    writer.add(source, target, attributes & MARK_BITS, rows.block.bytes, start, end);
    if (attributes & UNDIRECTED && source !== target)
      writer.add(target, source, attributes & MARK_BITS, rows.block.bytes, start, end);
  }

  private attributesOfRow(): number {
    const { rows, attributes, attributeCells, layout } = this;
    let all = layout.isUndirected ? UNDIRECTED : 0;
    for (let k = 0; k < attributeCells.length; k++) {
      const { column, role } = layout.columns.attributes[k];
      if (!rows.has(column)) continue;
      if (!attributeCells[k].isSame(rows)) attributes[k] = attributesOf(role, rows.text(column));
      all |= attributes[k];
    }
    return all;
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
    rows.dropZeroFraction(column);
    const cell = rows.text(column);
    if (
      REFORMATTED_NUMBER.test(cell) ||
      MISSING_VALUE.test(cell) ||
      (this.layout.delimiter === ' ' && !/^\d+$/.test(cell))
    )
      return this.body.broken(`${cell.slice(0, 40)} is not a page's number`);
    return true;
  }

  private isInDates(): boolean {
    const { rows } = this;
    const { date, dateOrder } = this.layout.columns;
    if (date < 0) return true;
    if (rows.has(date) && !this.dates.isSame(rows)) this.date = dateOf(rows.text(date), dateOrder);
    if (rows.has(date) && this.date !== undefined) return this.sink.wants(this.date);
    if (rows.has(date) && !MISSING_VALUE.test(rows.text(date)))
      return this.body.broken(`--from and --until cannot read the date ${rows.text(date).slice(0, 40)}`);
    this.sink.notice('rows with no date, which --from and --until let pass');
    return true;
  }
}
