// Long lists, a stretch at a time.
import { integer, type Settings } from './settings.js';

export const pagingSettings = {
  offset: integer('rows to skip', 0),
  limit: integer('the most rows to list', 50, { min: 1, max: 1000 }),
};

export type Paging = Settings<typeof pagingSettings>;

export interface Paged<Row> {
  /** How many rows there are in all. */
  total: number;
  /** How many of them come before `rows`. */
  offset: number;
  rows: Row[];
}

/** Counts every row, and keeps only those asked for. */
export function paged<Row>(all: Iterable<Row>, { offset, limit }: Paging): Paged<Row> {
  const rows: Row[] = [];
  let total = 0;
  for (const row of all) if (total++ >= offset && rows.length < limit) rows.push(row);
  return { total, offset, rows };
}
