// Lends a query the snapshot's links, threads to pass over them, and what is left of the memory budget.
import { setImmediate } from 'node:timers/promises';
import { sharedInt32 } from '../../../core/arrays.js';
import { memoryBudget, memoryNeeded, requireMemory } from '../../../core/memory-budget.js';
import type { Control } from '../../../runtime/control.js';
import { ScratchFolder } from '../../../runtime/scratch-folder.js';
import { type Workers, withWorkers } from '../../../runtime/workers.js';
import { finishRows, type StoredRows } from '../../../store/rows/index.js';
import { StoredRun } from '../../../store/run.js';
import { Snapshot, transposeRows } from '../../load/index.js';
import { type RunPass, takeBlocks } from '../kernels.js';
import type { SpillSpace } from '../spill.js';
import { blocks, dropMarked, OpenRows } from '../tasks.js';
import type { GraphSource } from '../whole-graph.js';

/** On fewer links than these, the ranking is over before threads have paid for their start. */
const LINKS_PER_THREAD = 500_000;
/** The part of the budget that is given out. The rest is for garbage, and for the threads' partitions. */
const PLANNED_SHARE = 0.75;

function passRunner(workers: Workers, links: number): RunPass {
  const threads = Math.min(workers.threads, Math.floor(links / LINKS_PER_THREAD));
  if (threads > 1) workers.startThreads(threads);
  let passes = 0;
  return async (pass) => {
    if (pass.kernel === 'multiply' || pass.kernel === 'sweep') passes++;
    workers.progress(passes > 0 ? `pass ${passes} over the links` : 'weighting links');
    const claimed = sharedInt32(1);
    if (threads > 1)
      await Promise.all(Array.from({ length: threads }, () => workers.onThread(blocks, { pass, claimed })));
    else {
      await setImmediate();
      takeBlocks(pass, claimed, workers.run.view(OpenRows).open);
    }
  };
}

/** Both directions of the links that are not marked, in temporary files. */
async function withoutMarked(workers: Workers, rows: StoredRows, scratch: ScratchFolder): Promise<StoredRows[]> {
  const { open } = workers.run.view(OpenRows);
  const [out, into] = [scratch.newPath(), scratch.newPath()];
  const inputs = rows.cuts.slice(1).map((_, k) => ({ from: rows.location, stem: out, k }));
  await workers.map(dropMarked, inputs, { step: 'dropping nofollow links', small: rows.links < 2 * LINKS_PER_THREAD });
  finishRows(out, inputs.length);
  await transposeRows(workers, open(out), into);
  await workers.freeMemory();
  return [open(out), open(into)];
}

export interface GraphRequest {
  /** What progress calls the query. */
  readonly name: string;
  /** Whether links that are marked as no endorsement count. */
  readonly keepsMarked: boolean;
  /** The vectors that the method cannot do without, if they are more than a stage holds. */
  readonly bytesPerPage?: number;
}

export async function withGraphSource<T>(
  stored: StoredRun,
  { name, keepsMarked, bytesPerPage }: GraphRequest,
  control: Control,
  use: (source: GraphSource) => Promise<T>,
): Promise<T> {
  // A reader of its own, so that the decoded links and the temporary files go with it.
  const run = new StoredRun(stored.name, stored.stages, stored.folder);
  const scratch = new ScratchFolder();
  try {
    return await withWorkers(name, run, control, async (workers) => {
      const { pages, links, outRows, inRows } = run.view(Snapshot);
      requireMemory(pages, bytesPerPage);
      workers.progress('reading the graph');
      const [out, into] =
        keepsMarked || !outRows.hasMarks ? [outRows, inRows] : await withoutMarked(workers, outRows, scratch);
      let spare = PLANNED_SHARE * memoryBudget().bytes - memoryNeeded(pages, bytesPerPage);
      const space: SpillSpace = {
        reserve(bytes) {
          const fits = bytes <= spare;
          if (fits) spare -= bytes;
          return fits;
        },
        newPath: () => scratch.newPath(),
      };
      // Decoding a partition again costs less than reading weights or vectors again, so links are held only amid plenty.
      for (const rows of [into, out])
        if (4 * (links + pages) < spare / 4 && space.reserve(4 * (links + pages))) rows.share();
      return use({ out, in: into, run: passRunner(workers, links), space });
    });
  } finally {
    scratch.remove();
  }
}
