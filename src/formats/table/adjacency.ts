// Tables in which a row is a page and all its links: adjacency lists, and adjacency matrices.
import type { ReadSettings } from '../settings.js';
import type { Sink } from '../sink.js';
import { type MatrixStart, matrixStart, TITLE_ROWS, weightOf } from './adjacency-matrix.js';
import { commonest, isAddress, kindOf, plainName } from './columns.js';
import { isEdgeList } from './graph-header.js';
import { RowScanner } from './row-scanner.js';
import { isComment, type Sample, type SampleRow } from './survey.js';
import { type RowRules, TableBody } from './table-body.js';
import { type TableFile, type TableStart, tableInput } from './table-file.js';

const COLON = 0x3a;
const TOTAL = /^(?:grand )?(?:total|sum|summe|gesamt)s?:?$/i;
const LIST_HEADING = /^(?:targets|links|outlinks|neighbou?rs|successors|destinations|adjacency(?:list)?)$/;

export interface AdjacencyLayout extends RowRules, MatrixStart {
  isMatrix: boolean;
  /** Whether the pages of lists are URLs or hosts. */
  hasAddresses?: boolean;
  /** Whether the pages are addresses or numbers, which prose is not. */
  isEvident: boolean;
}

/** Nothing if the rows look like single links, or like nothing. */
export function adjacencyLayout(start: TableStart, settings: ReadSettings): AdjacencyLayout | undefined {
  const { tableLayout, sourceColumn, targetColumn } = settings;
  const holdsLinks = (sourceColumn ?? targetColumn) !== undefined || isEdgeList(start.text);
  if (tableLayout ? tableLayout === 'links' : holdsLinks) return undefined;
  const samples = start.samples.map(({ delimiter, rows }) => ({
    delimiter,
    rows: [...(start.header ? [{ cells: start.header, line: 0 }] : []), ...rows.filter((row) => !isComment(row))],
  }));
  for (const sample of samples) {
    const matrix = tableLayout === 'lists' ? undefined : matrixStart(sample.rows, tableLayout === 'matrix');
    if (matrix) return layoutOf(sample.delimiter, matrix.lastHeadLine, matrix);
    const layout = tableLayout !== 'matrix' && asLists(sample, start.header ? 'yes' : settings.header);
    if (layout) return layout;
  }
  const split = samples.find(({ rows }) => rows.some(({ cells }) => cells.length > 1));
  if (tableLayout !== 'lists' || !split) return undefined;
  return layoutOf(split.delimiter, settings.header === 'yes' ? split.rows[0].line : 0, { isMatrix: false });
}

const layoutOf = (delimiter: string, lastHeadLine: number, rest: Partial<AdjacencyLayout>): AdjacencyLayout => ({
  delimiter,
  lastHeadLine,
  maxCells: Number.MAX_SAFE_INTEGER,
  startsWithWords: false,
  isMatrix: true,
  isEvident: true,
  ...rest,
});

function asLists({ delimiter, rows: all }: Sample, hasHeader?: 'yes' | 'no'): AdjacencyLayout | undefined {
  const pagesOf = ({ cells: [first = '', ...rest] }: SampleRow) => [first.replace(/:$/, ''), ...rest.filter(Boolean)];
  const isData = (row: SampleRow) => kindOf(pagesOf(row)[0]) !== 'text';
  const start = hasHeader ? Number(hasHeader === 'yes') : Math.max(0, all.slice(0, TITLE_ROWS).findIndex(isData));
  const header = all.slice(0, start).findLast(({ cells }) => cells.length > 1)?.cells;
  // A lone phrase is a caption, and says nothing of the table.
  const rows = all
    .slice(start)
    .map(pagesOf)
    .filter((row) => row.length > 1 || kindOf(row[0]) !== 'text' || !isData(all[start]));
  const widths = new Set(rows.map((row) => row.length).filter((width) => width > 1));
  const widest = Math.max(0, ...widths);
  if (widest < 3 || (header && !headsLists(header, widest, rows))) return undefined;

  const cells = rows.flat();
  const kinds = cells.map(kindOf);
  const share = (count: number) => count / cells.length;
  const sources = new Set(rows.map(([source]) => source));
  const areSourcesDistinct = sources.size >= 0.9 * rows.length;
  const isRagged = widths.size > 1;
  const layout = layoutOf(delimiter, all[start].line - 1, { isMatrix: false });
  if (share(kinds.filter(isAddress).length) >= 0.95) {
    // The cells that make the rows lists must be addresses too, and not anchors or the pieces of a URL with commas.
    const further = rows.flatMap((row) => row.slice(2)).map(kindOf);
    if (further.filter(isAddress).length < 0.9 * further.length) return undefined;
    if (cells.some((cell) => /\t|[\s,;|]\w+:\/\//.test(cell))) return undefined;
    layout.hasAddresses = true;
    if (isRagged && widest > 3) return layout;
    // Otherwise the third column may be a final URL, a host or an anchor.
    const usual = commonest(kinds);
    const isUniform = share(kinds.filter((kind) => kind === usual).length) >= 0.9;
    const repeating = rows.filter((row) => new Set(row).size < row.length).length;
    return areSourcesDistinct && isUniform && repeating <= rows.length / 4 ? layout : undefined;
  }
  if (sources.size < rows.length) return undefined;
  if (kinds.every((kind) => kind === 'integer')) {
    // A first line may give the graph's size.
    const isRaggedBelow = new Set(rows.slice(1).map((row) => row.length)).size > 1;
    const isMarked = header !== undefined || all[start].cells[0].endsWith(':');
    return isMarked || (isRagged && (isRaggedBelow || widest > 3)) ? layout : undefined;
  }
  const targets = rows.flatMap((row) => row.slice(1));
  const recurs = targets.filter((cell) => sources.has(cell)).length >= 0.7 * targets.length;
  return isRagged && recurs ? { ...layout, isEvident: false } : undefined;
}

/** `page, link 1, link 2`; `page, links` above wider rows; or any two names above rows of three addresses or more. */
function headsLists(header: string[], widest: number, rows: string[][]): boolean {
  const names = header.slice(1).filter(Boolean).map(plainName);
  if (names.length > 1)
    return names.every((name) => /\d$/.test(name) && name.replace(/\d+$/, '') === names[0].replace(/\d+$/, ''));
  return (
    widest > header.length && (LIST_HEADING.test(names[0]) || rows.flat().every((cell) => isAddress(kindOf(cell))))
  );
}

export function readAdjacency(file: TableFile, layout: AdjacencyLayout, sink: Sink): Promise<void> {
  const input = tableInput(file, sink);
  const rows = new RowScanner(input.block, layout.delimiter);
  const body = new TableBody(input, rows, layout, { page: 0, name: 0 }, !file.range?.[0]);
  const { isMatrix, columnNames } = layout;
  // A page may be called Total, but then it has a column that is not the last.
  const isTotal = (name = '') => TOTAL.test(name) && !columnNames?.slice(0, -1).includes(name);
  const end = isTotal(columnNames?.at(-1)) ? (columnNames?.length ?? 0) : Number.POSITIVE_INFINITY;
  let rowNumber = 0;

  const readList = (bytes: Buffer) => {
    const { starts, ends } = rows;
    if (rows.count === 1 && layout.hasAddresses && kindOf(rows.text(0).replace(/:$/, '')) === 'text')
      return void body.broken('the row has no URL or host, so it is taken for a caption');
    const source = sink.nameAt(bytes, starts[0], bytes[ends[0] - 1] === COLON ? ends[0] - 1 : ends[0]);
    if (rows.count === 1) sink.node(source);
    for (let cell = 1; cell < rows.count; cell++)
      if (rows.has(cell)) sink.link(source, sink.nameAt(bytes, starts[cell], ends[cell]));
  };
  const readMatrixRow = () => {
    const first = columnNames ? 1 : 0;
    if (columnNames && rows.count > columnNames.length + 1)
      return void body.broken(`the row has ${rows.count - 1} values for ${columnNames.length} columns`);
    if (columnNames && isTotal(rows.text(0))) return void body.broken('the row is taken for a total');
    const source = columnNames ? sink.name(rows.text(0)) : sink.number(rowNumber++);
    sink.node(source);
    for (let cell = first; cell < Math.min(rows.count, end); cell++) {
      const whole = rows.wholeNumber(cell);
      const weight = whole >= 0 ? whole : weightOf(rows.text(cell));
      if (Number.isNaN(weight)) body.broken(`${rows.text(cell).slice(0, 40)} in column ${cell + 1} is not a number`);
      else if (weight !== 0) sink.link(source, columnNames ? sink.name(columnNames[cell - 1]) : sink.number(cell));
    }
  };

  if (Number.isFinite(end)) input.problem(layout.lastHeadLine, 'the last column is taken for a total');
  for (const name of columnNames?.slice(0, end - 1) ?? []) sink.node(sink.name(name));
  return input.eachBlock(({ bytes }) => {
    while (rows.next()) if (body.isData()) isMatrix ? readMatrixRow() : readList(bytes);
    sink.rest();
  });
}
