// Adjacency lists on disk.
import { CompressedRows } from './compressed-rows.js';
import { PlainRows } from './plain-rows.js';
import type { FileOpener, RowsLocation, StoredRows } from './stored-rows.js';

export { PlainRows } from './plain-rows.js';
export type { RowsLocation, StoredRows } from './stored-rows.js';
export { finishRows, writeAllRows, writePartition } from './write.js';
export { CompressedRows };

/** Keep what this returns from task to task, as a view of the run does: its buffers and caches are its own. */
export const openRows = (run: FileOpener, location: RowsLocation): StoredRows =>
  typeof location === 'string'
    ? new CompressedRows(run, location)
    : new PlainRows(run.open(location.path), location.name);
