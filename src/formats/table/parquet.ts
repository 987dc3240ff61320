// Tables in Parquet. Only the columns that are needed are read, a row group at a time.
import type { ParquetScan } from 'hyparquet';
import { messageOf } from '../../core/errors.js';
import type { Source } from '../reader.js';
import type { Reporter } from '../text/blocks.js';

const SAMPLE_ROWS = 200;
const BATCH_ROWS = 1 << 12;

export type RowGroup = ParquetScan['ranges'][number];

export interface ParquetTable {
  kind: 'parquet';
  /** Columns that are not to be read have no name here. */
  columns: string[];
  groups: RowGroup[];
}

/** Gets a row group by column, and returns whether it has dealt with it. */
export type TakeColumns = (columns: ArrayLike<unknown>[]) => boolean;

export const isParquet = ({ head, compression }: Source): boolean =>
  compression === 'none' && head.toString('latin1', 0, 4) === 'PAR1';

async function open(path: string): Promise<{ scan: ParquetScan; columns: string[] }> {
  const [parquet, { compressors }] = await Promise.all([import('hyparquet'), import('hyparquet-compressors')]);
  const file = await parquet.asyncBufferFromFile(path);
  const metadata = await parquet.parquetMetadataAsync(file);
  const columns = parquet.parquetSchema(metadata).children.map(({ element }) => element.name);
  return { scan: await parquet.parquetScan({ file, metadata, compressors, columns, utf8: false }), columns };
}

/** The first rows. Damage gives empty cells here, and is reported when the group is read. */
export async function sampleParquet(path: string): Promise<{ table: ParquetTable; rows: unknown[][] }> {
  const { scan, columns } = await open(path);
  const rowEnd = Math.min(SAMPLE_ROWS, scan.ranges[0]?.rowEnd ?? 0);
  const cells: ArrayLike<unknown>[] = [];
  for (const column of columns) {
    // Sliced, so that the rest of a large column is let go before the next is read.
    const values = rowEnd > 0 ? await scan.readColumn({ column, rowStart: 0, rowEnd }).catch(() => []) : [];
    cells.push(values.slice(0, rowEnd));
  }
  return { table: { kind: 'parquet', columns, groups: [...scan.ranges] }, rows: rowsOf(cells, 0, rowEnd) };
}

const rowsOf = (columns: ArrayLike<unknown>[], start: number, end: number): unknown[][] =>
  Array.from({ length: end - start }, (_, row) => columns.map((cells) => cells[start + row]));

/** Yields batches of rows. A number stands for so many rows that are damaged, or that `take` has dealt with. */
export async function* parquetRows(
  path: string,
  { columns, groups }: ParquetTable,
  reporter: Reporter,
  take?: TakeColumns,
): AsyncIterable<unknown[][] | number> {
  const { scan } = await open(path);
  for (const group of groups) {
    const count = group.rowEnd - group.rowStart;
    const cells = await readGroup(scan, columns, group).catch(messageOf);
    if (typeof cells === 'string')
      reporter.problem(path, `rows ${group.rowStart + 1} to ${group.rowEnd}`, `they cannot be read (${cells})`);
    if (typeof cells === 'string' || take?.(cells)) yield count;
    else for (let at = 0; at < count; at += BATCH_ROWS) yield rowsOf(cells, at, Math.min(count, at + BATCH_ROWS));
  }
}

async function readGroup(scan: ParquetScan, columns: string[], group: RowGroup): Promise<ArrayLike<unknown>[]> {
  const cells: ArrayLike<unknown>[] = [];
  for (const column of columns) {
    const values = column ? await scan.readColumn({ column, ...group }) : [];
    if (column && values.length !== group.rowEnd - group.rowStart) throw new Error(`the column ${column} is cut short`);
    cells.push(values);
  }
  return cells;
}
