// Parquet with Snappy compression, written a row group at a time.
import { type BasicType, ByteWriter, ParquetWriter, schemaFromColumnData } from 'hyparquet-writer';
import type { Cell, Chunks, Columns, Row } from './table.js';

const GROUP_ROWS = 32_768;
const TYPES: Record<Columns[string], BasicType> = {
  text: 'STRING',
  integer: 'INT32',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
};

export function* parquetChunks(rows: Iterable<object>, columns: Columns): Chunks {
  const columnData = Object.entries(columns).map(([name, kind]) => ({
    name,
    type: TYPES[kind],
    data: [] as (Cell | null)[],
  }));
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({ writer: bytes, schema: schemaFromColumnData({ columnData }), statistics: false });
  const writeGroup = () => writer.write({ columnData, rowGroupSize: GROUP_ROWS });
  for (const row of rows) {
    for (const { name, data } of columnData) data.push((row as Row)[name] ?? null);
    if (columnData[0].data.length < GROUP_ROWS) continue;
    writeGroup();
    yield bytes.getBytes();
    // As the library's own file writer does: `offset` goes on counting, while the buffer starts again.
    bytes.index = 0;
    for (const { data } of columnData) data.length = 0;
  }
  writeGroup();
  writer.finish();
  yield bytes.getBytes();
}
