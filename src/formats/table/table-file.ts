// A table in any container. Workbooks, Parquet and JSON are converted to tab-separated text as they are read, so that
// one set of rules says what a table means.
import { messageOf } from '../../core/errors.js';
import type { Problem, Source } from '../reader.js';
import { firstValues, isJsonArray, isRecord, jsonValues } from '../records/json-values.js';
import { type Reporter, type TextFile, TextInput } from '../text/blocks.js';
import { headText } from '../text/encoding.js';
import { linesOf } from './cell-text.js';
import { isColumnName } from './columns.js';
import { isParquet, type ParquetTable, parquetRows, sampleParquet, type TakeColumns } from './parquet.js';
import type { PartitionColumn } from './partitions.js';
import { RowScanner } from './row-scanner.js';
import { type Hints, isComment, type Sample, type Survey, samplesOf, surveyOf, surveyTable } from './survey.js';
import { isWorkbook, readSheets } from './workbook.js';

const HEAD_BYTES = 1 << 16;
const BATCH_ROWS = 1 << 10;

type Container =
  | ParquetTable
  | { kind: 'sheet'; name: string }
  /** With no keys, the elements are rows. */
  | { kind: 'json'; isArray: boolean; keys?: string[] }
  | { kind: 'text'; delimiter: string };

export interface TableFile extends TextFile {
  /** Absent for delimited text that is read as it is. */
  readonly container?: Container;
  /** Cells that are added to every row, after its first `width`. */
  readonly added?: { width: number; cells: string[] };
}

export interface TableStart {
  file: TableFile;
  text: string;
  samples: Sample[];
  /** If the container names the columns. The text then has only data. */
  header?: string[];
}

export const isBinaryTable = (source: Source): boolean => isParquet(source) || isWorkbook(source);

/** The start of each table that a file may hold: one, or one for each sheet that is not empty. */
export async function openTables(
  source: Source,
  encoding: string,
  delimiter: Hints['delimiter'],
): Promise<TableStart[] | Problem> {
  const { path, compression, head } = source;
  const file = { path, compression, encoding };
  const converted = (container: Container, rows: unknown[][], header?: string[]): TableStart => {
    const text = linesOf(rows);
    return { file: { ...file, container }, text, samples: samplesOf(text, 'tab'), header };
  };
  if (isParquet(source)) {
    const sample = await sampleParquet(path).catch(messageOf);
    if (typeof sample !== 'string') return [converted(sample.table, sample.rows, sample.table.columns)];
    return { file: path, place: 'the end', cause: `the table of contents is missing or damaged (${sample})` };
  }
  if (isWorkbook(source)) {
    const sheets = await readSheets(path).catch(messageOf);
    if (typeof sheets === 'string')
      return { file: path, place: 'byte 0', cause: `the workbook is damaged (${sheets})` };
    return sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => converted({ kind: 'sheet', name: sheet }, data.slice(0, BATCH_ROWS)));
  }
  const whole = headText(head, encoding);
  const isArray = isJsonArray(whole);
  const values = isArray || /^\s*\{/.test(whole) ? firstValues(whole) : [];
  const records = values.filter(isRecord);
  if (records.length > 0) {
    const keys = [...new Set(records.flatMap(Object.keys))];
    const rows = records.map((record) => keys.map((key) => record[key]));
    return [converted({ kind: 'json', isArray, keys }, rows, keys)];
  }
  if (isArray && values.length > 0) return [converted({ kind: 'json', isArray }, values as unknown[][])];
  if (isArray || /^\s*\{\s*"/.test(whole)) return [];
  const text =
    head.length < HEAD_BYTES ? whole : whole.slice(0, Math.max(0, whole.lastIndexOf('\n'), whole.lastIndexOf('\r')));
  return [{ file, text, samples: samplesOf(text, delimiter) }];
}

/** Nothing if the file is no table. */
export const surveyStart = ({ samples, header }: TableStart, hints: Hints): Survey | undefined =>
  header ? surveyOf('\t', 0, samples[0].rows, header) : surveyTable(samples, hints);

/** The table with partition columns after its own. Text that is no table by itself is taken for one column. */
export function withColumns(
  { file, samples }: TableStart,
  own: Survey | undefined,
  columns: PartitionColumn[],
): { file: TableFile; survey: Survey } {
  const lines = samples[0].rows.filter((row) => !isComment(row));
  const isHeaded = lines.length > 0 && isColumnName(lines[0].cells[0] ?? '');
  const survey =
    own ?? (isHeaded ? surveyOf('\t', lines[0].line, lines.slice(1), lines[0].cells) : surveyOf('\t', 0, lines));
  const width = Math.max(1, survey.width);
  const cells = columns.map(([, value]) => value);
  return {
    file: {
      ...file,
      container: file.container ?? { kind: 'text', delimiter: survey.delimiter },
      added: { width, cells },
    },
    survey: {
      ...survey,
      delimiter: '\t',
      header: [...padded(survey.header ?? [], width), ...columns.map(([name]) => name)],
      width: width + cells.length,
      rows: survey.rows.map((row) => [...padded(row, width), ...cells]),
    },
  };
}

const padded = <T>(row: T[], width: number): (T | '')[] => Array.from({ length: width }, (_, k) => row[k] ?? '');

/** The same table, less the work of decoding other columns than these. */
export function onlyColumns(file: TableFile, needed: number[]): TableFile {
  if (file.container?.kind !== 'parquet') return file;
  const columns = file.container.columns.map((name, column) => (needed.includes(column) ? name : ''));
  return { ...file, container: { ...file.container, columns } };
}

/** For messages. */
export const tableName = ({ path, container }: TableFile): string =>
  container?.kind === 'sheet' ? `${path}, sheet ${container.name}` : path;

export function tableInput(file: TableFile, reporter: Reporter, take?: TakeColumns): TextInput {
  const { container, added } = file;
  if (!container) return new TextInput(file, reporter);
  const first = container.kind === 'parquet' ? (container.groups[0]?.rowStart ?? 0) : 0;
  const unit = { parquet: 'row', sheet: 'row', json: 'record', text: 'line' }[container.kind];
  const input: TextInput = new TextInput(file, reporter, {
    place: (line) => `${container.kind === 'sheet' ? `sheet ${container.name}, ` : ''}${unit} ${first + line}`,
    async *chunks() {
      for await (const rows of rowsIn(file, container, reporter, take)) {
        if (typeof rows === 'number') input.block.line += rows;
        else if (!added) yield Buffer.from(linesOf(rows));
        else
          yield Buffer.from(
            linesOf(
              rows.map((row) => (row.length > 0 ? padded(row, added.width) : row)),
              added.cells,
            ),
          );
      }
    },
  });
  return input;
}

async function* rowsIn(
  file: TableFile,
  container: Container,
  reporter: Reporter,
  take?: TakeColumns,
): AsyncIterable<unknown[][] | number> {
  if (container.kind === 'parquet') yield* parquetRows(file.path, container, reporter, take);
  else if (container.kind === 'sheet') {
    const { data = [] } = (await readSheets(file.path)).find(({ sheet }) => sheet === container.name) ?? {};
    for (let at = 0; at < data.length; at += BATCH_ROWS) yield data.slice(at, at + BATCH_ROWS);
  } else if (container.kind === 'json') yield* jsonRows(new TextInput(file, reporter), container);
  else yield* textRows(new TextInput(file, reporter), container.delimiter);
}

async function* jsonRows(
  input: TextInput,
  { isArray, keys }: Container & { kind: 'json' },
): AsyncIterable<unknown[][]> {
  const known = new Set(keys);
  const rowOf = (value: unknown, line: number): unknown[] => {
    if (!keys && Array.isArray(value)) return value;
    if (!keys || !isRecord(value)) {
      input.problem(line, `the value is not a JSON ${keys ? 'object' : 'array'}, as the first ones are`);
      return [];
    }
    for (const key in value) {
      if (known.has(key) || !isColumnName(key)) continue;
      known.add(key);
      input.problem(line, `the key ${key} is not read, because the first records lack it. Add it to the first record`);
    }
    return keys.map((key) => value[key]);
  };
  for await (const batch of jsonValues(input, isArray)) yield batch.map(({ value, line }) => rowOf(value, line));
}

/** Blank rows keep the lines at their numbers. */
async function* textRows(input: TextInput, delimiter: string): AsyncIterable<unknown[][]> {
  const scanner = new RowScanner(input.block, delimiter);
  let line = 1;
  for await (const _ of input.blocks()) {
    const rows: string[][] = [];
    for (; scanner.next(); line++) {
      for (; line < scanner.line; line++) rows.push([]);
      rows.push(scanner.texts());
    }
    yield rows;
  }
}
