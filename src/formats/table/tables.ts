// Delimited text: link tables (CSV, TSV, SNAP) and the vertex tables that name their numbers. Any text could be one,
// so the planner asks here last, and gets parts or the reason why not.
import type { Part, Source } from '../reader.js';
import type { ReadSettings } from '../settings.js';
import type { Sink } from '../sink.js';
import { encodingOf } from '../text/encoding.js';
import { type TextDetails, textParts } from '../text/parts.js';
import { isAddress, type Kind, kindOfColumn } from './columns.js';
import { isLabelHeader, type LinkColumns, linkColumns, namedEnds, unclear } from './link-columns.js';
import { type LinkLayout, readLinkRows } from './link-rows.js';
import { rowStartFinder } from './rows.js';
import { Refusal, type Survey, surveyTable } from './survey.js';
import { rowRules } from './table-body.js';
import { readVertices, type VertexLayout, vertexLayout } from './vertices.js';

const LINK_TABLE = 'link table';
const VERTEX_TABLE = 'vertex table';

/** Nothing if the file is no table. `isAmongPages` says that it was found in a folder of saved Web pages. */
export function planTable(source: Source, settings: ReadSettings, isAmongPages: boolean): Part[] | Refusal | undefined {
  const encoding = encodingOf(source.head, settings.encoding);
  const { delimiter, header, sourceColumn, targetColumn } = settings;
  const survey = surveyTable(source, encoding, {
    delimiter,
    header,
    columns: [sourceColumn, targetColumn],
    isHeader: (cells) => namedEnds(cells) !== undefined || isLabelHeader(cells),
  });
  if (!survey) return undefined;
  const findStart = rowStartFinder(survey.delimiter);
  const vertices = vertexLayout(survey);
  const isChosen = sourceColumn !== undefined && targetColumn !== undefined;
  if (vertices && !isAmongPages && !(isChosen && !source.folder && !survey.header && !vertices.isReversed)) {
    return textParts(VERTEX_TABLE, source, encoding, vertices, findStart);
  }
  const isVouchedFor = isChosen || delimiter !== undefined || namedEnds(survey.header ?? []) !== undefined;
  if (!isVouchedFor && isProse(survey)) return undefined;
  const columns = linkColumns(survey, settings);
  if (columns instanceof Refusal) return columns;

  const kinds = [columns.source, columns.target].map((column) => kindOfColumn(survey.rows, column));
  const layout = linkLayout(survey, columns, kinds);
  const isEvident = isVouchedFor || layout.hasAddresses || (layout.hasIds && !isAmongPages && !survey.header);
  if (source.folder && !isEvident) return unclear('nothing shows that it holds links. Name the file to load it');
  return textParts(LINK_TABLE, source, encoding, layout, findStart);
}

function linkLayout(survey: Survey, columns: LinkColumns, kinds: Kind[]): LinkLayout {
  const { source, target } = columns;
  const areNumbers = kinds.every((kind) => kind === 'integer');
  const isNumeric = areNumbers && survey.width === 2 && source === 0 && target === 1;
  return {
    ...rowRules(survey, Math.max(source, target)),
    columns,
    hasIds: areNumbers,
    hasAddresses: kinds.every(isAddress),
    doubtfulRows: survey.doubtfulRows ?? 0,
    isNumeric,
  };
}

/** Sentences and program text split at spaces and commas too. Without tabs, a table of words must be very regular. */
function isProse({ delimiter, rows, width, header }: Survey): boolean {
  if (delimiter === '\t' || isLabelHeader(header ?? [])) return false;
  const kinds = Array.from({ length: width }, (_, column) => kindOfColumn(rows, column));
  if (kinds.filter((kind) => isAddress(kind) || kind === 'integer').length > 1) return false;
  if (kinds.includes('url') && delimiter !== ' ') return false;
  const isRegular = (row: string[]) =>
    row.length === width && !/[{}<>=]|[:.]$/.test(row[0]) && !/[.!?;]$/.test(row[width - 1]);
  return rows.length < (header ? 1 : 2) || rows.filter(isRegular).length < 0.9 * rows.length;
}

export function readTable({ format, details }: Part, sink: Sink): Promise<void> {
  const { file, layout } = details as TextDetails<unknown>;
  return format === VERTEX_TABLE
    ? readVertices(file, layout as VertexLayout, sink)
    : readLinkRows(file, layout as LinkLayout, sink);
}
