// How the rows of a link table are to be read.
import { isAddress, kindOf, kindOfColumn, REFORMATTED_NUMBER } from './columns.js';
import type { GraphHeader } from './graph-header.js';
import type { LinkColumns } from './link-columns.js';
import { areSurelyReversed } from './reversed-hosts.js';
import type { Survey } from './survey.js';
import { type RowRules, rowRules } from './table-body.js';
import type { VertexTable } from './vertices.js';

/** With fewer lists than this share of the rows, they are taken for URLs that hold other URLs. */
const LIST_SHARE = 0.1;

export interface LinkLayout extends RowRules, GraphHeader {
  columns: LinkColumns;
  /** Cells past this many belong to no column. */
  width: number;
  doubtfulRows: number;
  /** Whether the pages are mostly numbers, or mostly URLs and hosts. */
  hasIds: boolean;
  hasAddresses: boolean;
  areReversed: boolean;
  /** Whether a target cell lists several pages. */
  hasLists: boolean;
  /** The date of rows that have none, from a partition column. */
  fileDate?: number;
  /** The tables that name this one's ids, where the sink cannot. */
  vertexTables?: VertexTable[];
}

/** The pages in `a.example b.example`, `1,2,3` or `['x', 'y']`. A comma may also be part of a URL. */
export function listedPages(cell: string): string[] {
  const inner = /^\[(.*)\]$/s.exec(cell)?.[1];
  if (inner !== undefined && /^\s*["']/.test(inner)) {
    return Array.from(inner.matchAll(/"((?:\\.|[^"])*)"|'((?:\\.|[^'])*)'/g), ([, double, single]) =>
      (double ?? single).replace(/\\(.)/g, '$1').trim(),
    ).filter(Boolean);
  }
  const list = inner ?? cell;
  return list.split(list.includes('://') ? /[\s,;|]+(?=\w+:\/\/)|[\s,;|]+$/ : /[\s,;|]+/).filter(Boolean);
}

function isList(cell: string): boolean {
  if (/^\[.*\]$/s.test(cell)) return true;
  const kinds = listedPages(cell).map(kindOf);
  const areNumbers = kinds.every((kind) => kind === 'integer') && !REFORMATTED_NUMBER.test(cell);
  return kinds.length > 1 && (areNumbers || kinds.every(isAddress));
}

export function linkLayout(survey: Survey, columns: LinkColumns, graph: GraphHeader): LinkLayout {
  const { source, target, anchor } = columns;
  const { rows } = survey;
  const kinds = [source, target].map((column) => kindOfColumn(rows, column));
  const holdsReformattedIds = (column: number) =>
    kindOfColumn(rows, column) !== 'host' &&
    rows.filter((row) => /^\d+$/.test(row[column]) || REFORMATTED_NUMBER.test(row[column])).length > rows.length / 2;
  const lists = rows.filter((row) => isList(row[target] ?? '')).length;
  const hasLists = lists > LIST_SHARE * rows.length && (lists > 1 || kinds[0] !== 'integer' || rows.length < 4);
  return {
    ...rowRules(survey, Math.max(source, target)),
    ...graph,
    columns,
    width: Math.max(survey.width, anchor + 1),
    doubtfulRows: survey.doubtfulRows ?? 0,
    hasIds: !hasLists && [source, target].every((column, k) => kinds[k] === 'integer' || holdsReformattedIds(column)),
    hasAddresses: kinds.every(isAddress) || (hasLists && isAddress(kinds[0])),
    areReversed:
      !hasLists &&
      kinds.every((kind) => kind === 'host') &&
      areSurelyReversed(rows.flatMap((row) => [row[source] ?? '', row[target] ?? ''])),
    hasLists,
  };
}
