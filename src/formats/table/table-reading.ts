// For the load's summary: which columns of a table were taken, and for what.
import type { TableReading } from '../reader.js';
import { tableName } from './table-file.js';
import type { TableMeaning } from './table-meaning.js';

/** By column. Empty for tables whose columns are all read alike. */
export function rolesOf(table: TableMeaning): Map<number, string> {
  const roles: [number, string][] = [];
  if (table.format === 'link table') {
    const { source, target, anchor, date, attributes } = table.layout.columns;
    roles.push([source, 'source'], [target, table.layout.hasLists ? 'targets' : 'target']);
    roles.push([anchor, 'anchor'], [date, 'date'], [table.layout.matrix ? 2 : -1, 'value']);
    for (const { column, role } of attributes) roles.push([column, role]);
  } else if (table.format === 'vertex table') {
    const { id, name, title } = table.layout;
    roles.push([id, 'id'], [name, 'name'], [title, 'title']);
  }
  return new Map(roles.filter(([column]) => column >= 0));
}

/** Tables that are read alike share one entry. `datedBy` names the partition columns that date the table. */
export function addReading(readings: TableReading[], table: TableMeaning, datedBy?: string): void {
  const { header = [], width = 0 } = 'survey' in table ? table.survey : {};
  const nameOf = (column: number) => header[column]?.slice(0, 60) || `column ${column + 1}`;
  const roles = rolesOf(table);
  const columns = [...roles]
    .filter(([column]) => column < width)
    .map(([column, role]): [string, string] => [nameOf(column), role]);
  if (datedBy) columns.push([datedBy, 'date']);
  const ignored = Array.from({ length: width }, (_, column) => column)
    .filter((column) => !roles.has(column))
    .map(nameOf);
  const { isUndirected, isBipartite, areReversed } =
    table.format === 'link table' ? table.layout : ({} as Record<string, undefined>);
  const layout = `${isUndirected ? 'undirected ' : ''}${isBipartite ? 'bipartite ' : ''}${table.format}${areReversed ? ' of reversed hosts' : ''}`;
  const key = JSON.stringify([layout, columns, ignored]);
  const same = readings.find((other) => JSON.stringify([other.layout, other.columns, other.ignored]) === key);
  if (same) same.files++;
  else readings.push({ file: tableName(table.file), files: 1, layout, columns, ignored });
}
