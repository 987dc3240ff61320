// Lets idle threads decode shared rows while this thread does other work.
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { CompressedRows, openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';

/** Below this many links, decoding takes less time than handing it over. */
const FEW_LINKS = 1 << 20;

/** Decodes every `step`-th partition from the end down, since a thread that reads them meanwhile goes up. */
export const decodeRows: Task<{ locations: RowsLocation[]; skipped: number; step: number }, void> = {
  name: 'load/decodeRows',
  run({ locations, skipped, step }, { run }) {
    for (const location of locations) {
      const rows = openRows(run, location);
      for (let k = rows.cuts.length - 2 - skipped; k >= 0; k -= step) rows.partition(k);
    }
  },
};

/** Shares the rows as far as they fit the budget, and calls `work`. It is told which of them fit. */
export async function whileDecoding<T>(
  workers: Workers,
  all: StoredRows[],
  work: (areHeld: boolean[]) => T,
): Promise<T> {
  const areHeld = all.map((rows) => rows.share());
  const large = all.filter((rows, k) => areHeld[k] && rows.links >= FEW_LINKS && rows instanceof CompressedRows);
  const step = large.length > 0 ? workers.idleThreads : 0;
  const locations = large.map(({ location }) => location);
  const decoding = Array.from({ length: step }, (_, skipped) =>
    workers.onThread(decodeRows, { locations, skipped, step }),
  );
  const [result] = await Promise.all([(async () => work(areHeld))(), ...decoding]);
  return result;
}
