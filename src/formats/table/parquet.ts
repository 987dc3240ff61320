// Link tables in Parquet. Only the columns that are needed are read, a row group at a time.
import type { ParquetScan } from 'hyparquet';
import { messageOf } from '../../core/errors.js';
import { marksOfRel } from '../../url/link-marks.js';
import type { Part, Source } from '../reader.js';
import type { ReadSettings } from '../settings.js';
import type { Name, Sink } from '../sink.js';
import { dateOf } from './columns.js';
import { type LinkColumns, linkColumns } from './link-columns.js';
import { LinkWriter } from './link-writer.js';
import { Refusal } from './survey.js';

export const PARQUET = 'Parquet';
const PART_ROWS = 1 << 21;
const SAMPLE_ROWS = 200;
const NOTHING = Buffer.alloc(0);

type Role = keyof LinkColumns;
type Group = ParquetScan['ranges'][number];

/** A file that cannot be opened has no groups, and says why. */
interface Details {
  names: Partial<Record<Role, string>>;
  groups: Group[];
  damage?: string;
}

export const isParquet = ({ head, compression }: Source): boolean =>
  compression === 'none' && head.toString('latin1', 0, 4) === 'PAR1';

async function open(path: string): Promise<{ scan: ParquetScan; header: string[] }> {
  const [parquet, { compressors }] = await Promise.all([import('hyparquet'), import('hyparquet-compressors')]);
  const file = await parquet.asyncBufferFromFile(path);
  const metadata = await parquet.parquetMetadataAsync(file);
  const flat = parquet.parquetSchema(metadata).children.filter(({ children }) => children.length === 0);
  const header = flat.map(({ element }) => element.name);
  return { scan: await parquet.parquetScan({ file, metadata, compressors, columns: header }), header };
}

function textOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  return value instanceof Uint8Array ? Buffer.from(value).toString() : String(value ?? '');
}

export async function planParquet({ path, size }: Source, settings: ReadSettings): Promise<Part<Details>[] | Refusal> {
  const part = (bytes: number, details: Details) => ({ format: PARQUET, files: [path], bytes, details });
  const opened = await open(path).catch(messageOf);
  if (typeof opened === 'string') return [part(size, { names: {}, groups: [], damage: opened })];
  const { scan, header } = opened;
  const survey = { delimiter: '', header, lastHeadLine: 0, width: header.length, rows: [] };
  // Most tables are clear from their names alone, which spares reading a row group of every column.
  let columns = linkColumns(survey, settings);
  if (columns instanceof Refusal || columns.date >= 0)
    columns = linkColumns({ ...survey, rows: await sample(scan, header) }, settings);
  if (columns instanceof Refusal) return columns;
  const roles = Object.entries(columns).filter(([, column]) => column >= 0);
  const names = Object.fromEntries(roles.map(([role, column]) => [role, header[column]]));

  const batches: Group[][] = [[]];
  for (const group of scan.ranges) {
    const batch = batches[batches.length - 1];
    if (batch.length > 0 && group.rowEnd - batch[0].rowStart > PART_ROWS) batches.push([group]);
    else batch.push(group);
  }
  return batches.map((groups) => part(Math.ceil(size / batches.length), { names, groups }));
}

/** Damage gives empty cells here, and is reported when the group is read. */
async function sample(scan: ParquetScan, header: string[]): Promise<string[][]> {
  const rowEnd = Math.min(SAMPLE_ROWS, scan.ranges[0]?.rowEnd ?? 0);
  const columns = await Promise.all(
    header.map((column) => scan.readColumn({ column, rowStart: 0, rowEnd }).catch(() => [])),
  );
  return Array.from({ length: rowEnd }, (_, row) => columns.map((cells) => textOf(cells[row])));
}

export async function readParquet({ files: [path], details }: Part, sink: Sink): Promise<void> {
  const { names, groups, damage } = details as Details;
  if (damage) return sink.problem(path, 'the end', `the table of contents is missing or damaged (${damage})`);
  const { scan } = await open(path);
  for (const group of groups) {
    const cells = await readGroup(scan, names, group).catch(messageOf);
    if (typeof cells !== 'string')
      addLinks(cells, sink, (row, cause) => sink.problem(path, `row ${group.rowStart + row + 1}`, cause));
    else sink.problem(path, `rows ${group.rowStart + 1} to ${group.rowEnd}`, `they cannot be read (${cells})`);
  }
}

type Cells = Record<Role, ArrayLike<unknown>>;

async function readGroup(scan: ParquetScan, names: Details['names'], group: Group): Promise<Cells> {
  const cells: Cells = { source: [], target: [], anchor: [], date: [], rel: [] };
  for (const [role, column] of Object.entries(names) as [Role, string][]) {
    cells[role] = await scan.readColumn({ column, ...group });
    if (cells[role].length !== group.rowEnd - group.rowStart) throw new Error(`the column ${column} is cut short`);
  }
  return cells;
}

function addLinks(cells: Cells, sink: Sink, problem: (row: number, cause: string) => void): void {
  const writer = new LinkWriter(sink);
  const nameOf = (value: unknown): Name =>
    Number.isSafeInteger(value) && (value as number) >= 0 ? sink.number(value as number) : sink.name(textOf(value));
  const isMissing = (value: unknown) => value == null || value === '' || Number.isNaN(value);
  let source: Name = 0;
  let lastSource: unknown;
  let date: number | undefined;
  for (let row = 0; row < cells.source.length; row++) {
    const [from, to] = [cells.source[row], cells.target[row]];
    if (row < cells.date.length && cells.date[row] !== cells.date[row - 1]) date = dateOf(textOf(cells.date[row]));
    if (isMissing(from) || isMissing(to)) problem(row, `the row has no ${isMissing(from) ? 'source' : 'target'}`);
    else if (sink.wants(date)) {
      if (from !== lastSource) source = nameOf(from);
      lastSource = from;
      const anchor = cells.anchor[row] ? Buffer.from(textOf(cells.anchor[row])) : NOTHING;
      const marks = cells.rel[row] ? marksOfRel(textOf(cells.rel[row])) : 0;
      writer.add(source, nameOf(to), marks, anchor, 0, anchor.length);
    }
  }
  writer.rest();
}
