// Works out from the start of a table how it was saved: the delimiter, the header if any, and where the data starts.
import { DELIMITERS } from '../settings.js';
import { Block } from '../text/blocks.js';
import { commonest, isAddress, isColumnName, kindOf, kindOfColumn, plainName } from './columns.js';
import { RowScanner } from './row-scanner.js';

const SAMPLE_ROWS = 400;
/** The most rows above a header: in all, and not counting comments. */
const PREAMBLE_ROWS = 100;
const TITLE_ROWS = 12;
/** The share of rows that must have the same width for a file with no known header to be a table. */
const REGULAR_SHARE = 0.6;

export interface Hints {
  delimiter?: keyof typeof DELIMITERS;
  header?: 'yes' | 'no';
  /** Columns that the user asked for, by name or number. */
  columns: (string | undefined)[];
  /** Whether a row is a header of the kind sought. */
  isHeader(cells: string[]): boolean;
}

export interface Survey {
  delimiter: string;
  header?: string[];
  /** The lines up to this one are titles, comments and the header. */
  lastHeadLine: number;
  /** How many of those lines were told from data by their looks alone. */
  doubtfulRows?: number;
  /** How many cells a row has. */
  width: number;
  /** The first rows of data. */
  rows: string[][];
}

/** Why a file was not read. `kind` is a plural noun phrase, under which files in a folder are counted. */
export class Refusal {
  readonly kind: string;
  readonly cause: string;

  constructor(kind: string, cause: string) {
    this.kind = kind;
    this.cause = cause;
  }
}

export interface SampleRow {
  cells: string[];
  line: number;
}

/** The first rows of a text, split at one delimiter. */
export interface Sample {
  delimiter: string;
  rows: SampleRow[];
}

/** One sample for each delimiter that the text may have. */
export function samplesOf(text: string, given: Hints['delimiter']): Sample[] {
  const stated = given ? DELIMITERS[given] : /^"?sep=([\t;,|])/i.exec(text)?.[1];
  return (stated ? [stated] : Object.values(DELIMITERS)).map((delimiter) => ({
    delimiter,
    rows: sampleRows(text, delimiter),
  }));
}

/** Nothing if the file is no table. */
export function surveyTable(samples: Sample[], hints: Hints): Survey | undefined {
  for (const { delimiter, rows } of hints.header === 'no' ? [] : samples) {
    const survey = byKnownHeader(rows, delimiter, hints);
    if (survey) return survey;
  }
  const scores = samples.map(({ rows }) => regularity(rows.filter((row) => !isComment(row))));
  const best = Math.max(...scores);
  if (best < (samples.length === 1 ? Number.MIN_VALUE : REGULAR_SHARE)) return undefined;
  const { delimiter, rows } = samples[scores.findIndex((score) => score >= 0.9 * best)];
  return byShape(rows, delimiter, hints);
}

/** The column that the user means by a name or a number from 1; or -1. */
export function chosenColumn(choice: string, { header = [], width }: Pick<Survey, 'header' | 'width'>): number {
  const named = header.findIndex((name) => name === choice || plainName(name) === (plainName(choice) || choice));
  return named < 0 && /^[1-9]\d*$/.test(choice) && Number(choice) <= width ? Number(choice) - 1 : named;
}

/** For messages: `1 (from), 2 (to)`. */
export const columnList = ({ header, rows }: Survey): string =>
  (header ?? rows[0] ?? []).map((cell, k) => `${k + 1} (${cell.slice(0, 40)})`).join(', ');

function sampleRows(text: string, delimiter: string): SampleRow[] {
  const scanner = new RowScanner(Block.of(text), delimiter);
  const rows: SampleRow[] = [];
  while (rows.length < SAMPLE_ROWS && scanner.next()) {
    rows.push({ cells: scanner.isBinary ? [] : scanner.texts(), line: scanner.line });
  }
  return rows;
}

/** `%C3%89ire` is a name. Three backticks fence a table that was copied from Markdown. */
export const isComment = ({ cells: [first = ''] }: SampleRow): boolean => /^(?:#|%(?![\dA-F]{2})|sep=|```)/.test(first);

const isNote = ({ cells }: SampleRow): boolean =>
  /[\s:]|\d\d[-/.]\d\d/.test(cells.join('')) && !isAddress(kindOf(cells[0]));

const filled = ({ cells }: SampleRow): number => cells.filter(Boolean).length;

/** One cell, which is not a row of data that was split in the wrong way. */
const isTitle = (row: SampleRow): boolean =>
  filled(row) < 2 && !isAddress(kindOf(row.cells[0])) && !/^\d+\s+\d+\b/.test(row.cells[0]);

const usualWidth = (rows: SampleRow[]): number =>
  commonest(rows.filter((row) => filled(row) > 1).map(({ cells }) => cells.length)) ?? 0;

/** The share of rows that are whole. Optional last columns make rows ragged, so rows with addresses count too. */
function regularity(rows: SampleRow[]): number {
  const body = rows.slice(
    Math.max(
      0,
      rows.slice(0, 4).findIndex((row) => !isTitle(row)),
    ),
  );
  const width = usualWidth(body);
  const urls = ({ cells }: SampleRow) => cells.filter((cell) => kindOf(cell) === 'url');
  const isUnsplit = (row: SampleRow) => urls(row).some((cell) => /\s\w+:\/\//.test(cell));
  const isWhole = (row: SampleRow) =>
    filled(row) > 1 && !isUnsplit(row) && (row.cells.length === width || urls(row).length > 1);
  return body.filter(isWhole).length / Math.max(1, body.length);
}

function byKnownHeader(rows: SampleRow[], delimiter: string, hints: Hints): Survey | undefined {
  const names = hints.columns.filter((choice) => choice !== undefined && !/^\d+$/.test(choice)) as string[];
  const isHeader = (header: string[]) =>
    names.length > 0
      ? header.length > 1 && names.every((name) => chosenColumn(name, { header, width: 0 }) >= 0)
      : hints.isHeader(header);
  const preamble = rows.slice(0, PREAMBLE_ROWS);
  for (const [at, row] of preamble.entries()) {
    const header = delimiter === ' ' && /^[#%]+$/.test(row.cells[0]) ? row.cells.slice(1) : row.cells;
    if (!isHeader(header)) continue;
    const below = rows.slice(at + 1).filter((other) => !isComment(other));
    const width = usualWidth(below);
    // A sentence can hold "from" and "to" too, but it is not as wide as the rows below it.
    if ((delimiter === ' ' || isComment(row)) && width !== header.length && (below.length > 0 || header.length > 2))
      continue;
    const above = preamble.slice(0, at).filter((other) => !isComment(other));
    if (above.length > TITLE_ROWS || (above.length > 0 && below.length > 0 && regularity(below) < REGULAR_SHARE))
      return undefined;
    // With rows of data above it, this is one too: there are pages called "Source" and "Target".
    if (above.some((other) => filled(other) >= header.length && !isNote(other))) return undefined;
    return surveyOf(delimiter, row.line, below, header);
  }
  return undefined;
}

/** With no names to go by, the rows above the data are those whose cells are of another kind than the rest. */
function byShape(all: SampleRow[], delimiter: string, hints: Hints): Survey {
  const rows = all.filter((row) => !isComment(row));
  const width = usualWidth(rows);
  const later = rows.slice(rows.length > 1 ? 1 : 0).map(({ cells }) => cells);
  const kinds = Array.from({ length: width }, (_, column) => kindOfColumn(later, column));
  const telling = [...kinds.keys()].filter((column) => kinds[column] !== 'text' && kinds[column] !== 'empty');
  // No heading comes back further down, and a page mostly does.
  const isUnique = (row: SampleRow) => {
    const below = new Set(
      rows.slice(rows.indexOf(row) + 1).flatMap(({ cells }) => (cells.join() === row.cells.join() ? [] : cells)),
    );
    return !row.cells.some((cell) => cell !== '' && below.has(cell));
  };
  const isWords = (row: SampleRow) =>
    telling.length > 0 &&
    telling.every((column) => ['text', 'empty'].includes(kindOf(row.cells[column]))) &&
    isUnique(row);
  const isWide = (row: SampleRow) => !isTitle(row) && (row.cells.length === width || !isWords(row));

  const firstWide = Math.max(0, rows.findIndex(isWide));
  let start = firstWide;
  if (hints.header !== 'no') {
    while (start < Math.min(rows.length, TITLE_ROWS) && (isTitle(rows[start]) || isWords(rows[start]))) start++;
    const first = rows[firstWide];
    const isNamed = telling.length === 0 && first.cells.some(isColumnName) && isUnique(first);
    if (start === firstWide && (hints.header === 'yes' || isNamed || isNumbering(first.cells, kinds))) start++;
  }
  const header = rows.slice(firstWide, start).findLast(isWide)?.cells;
  const survey = surveyOf(delimiter, (rows[start]?.line ?? rows[start - 1].line + 1) - 1, rows.slice(start), header);
  return { ...survey, doubtfulRows: kinds.includes('url') || hints.header ? 0 : start };
}

/** pandas heads unnamed columns 0, 1, 2. */
const isNumbering = (cells: string[], kinds: string[]): boolean =>
  kinds.includes('url') && cells.filter(Boolean).every((cell, column) => cell === String(column));

export const surveyOf = (delimiter: string, lastHeadLine: number, rows: SampleRow[], header?: string[]): Survey => ({
  delimiter,
  header,
  lastHeadLine,
  width: Math.max(header?.length ?? 0, usualWidth(rows)),
  rows: rows.map(({ cells }) => cells),
});
