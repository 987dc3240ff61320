import type { Task } from '../../runtime/task.js';
import { openRows, type RowsLocation, type StoredRows, writePartition } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import { type Pass, takeBlocks } from './kernels.js';

/** A view of a run that keeps rows open from pass to pass. */
export class OpenRows {
  readonly open: (location: RowsLocation) => StoredRows;

  constructor(run: StoredRun) {
    const opened = new Map<string, StoredRows>();
    this.open = (location) => {
      const key = JSON.stringify(location);
      if (!opened.has(key)) opened.set(key, openRows(run, location));
      return opened.get(key) as StoredRows;
    };
  }
}

/** One thread's share of a pass over arrays on shared memory. It is for `workers.onThread` only. */
export const blocks: Task<{ pass: Pass; claimed: Int32Array }, void> = {
  name: 'rank/blocks',
  run: ({ pass, claimed }, { run }) => takeBlocks(pass, claimed, run.view(OpenRows).open),
};

/** Writes partition k of the rows at `from` to the rows at `stem`, less its marked links. */
export const dropMarked: Task<{ from: RowsLocation; stem: string; k: number }, void> = {
  name: 'rank/dropMarked',
  run({ from, stem, k }, { run }) {
    const rows = run.view(OpenRows).open(from);
    const marks = rows.marks(k);
    const all = rows.partition(k);
    const [offsets, targets] = [new Uint32Array(all.offsets.length), new Uint32Array(all.targets.length)];
    for (let r = 1, kept = 0; r < offsets.length; r++) {
      for (let at = all.offsets[r - 1]; at < all.offsets[r]; at++) if (!marks?.[at]) targets[kept++] = all.targets[at];
      offsets[r] = kept;
    }
    writePartition(stem, k, { first: all.first, offsets, targets });
  },
};
