// `trawl --count`: how many cores a trawl would list. It prunes and searches afresh, takes no lock and stores nothing.

import { type Options, resolveSettings } from '../../../core/settings.js';
import type { Control } from '../../../runtime/control.js';
import { withWorkers } from '../../../runtime/workers.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { prune, withScratch } from '../../prune/index.js';
import { findCores } from '../find.js';
import { pruneAndTrawlSettings } from '../settings.js';
import type { TrawlResult } from '../summary.js';

export async function countCores(
  run: StoredRun,
  options: Options<typeof pruneAndTrawlSettings> = {},
  control: Control = {},
): Promise<TrawlResult> {
  const settings = resolveSettings(pruneAndTrawlSettings, options);
  return withWorkers('trawl', run, control, (workers) =>
    withScratch(workers, async (scratch) => {
      const pruned = await prune(scratch, settings);
      const { kept, rules } = pruned;
      return {
        ...(await findCores(scratch, pruned, settings)),
        pruning: { loaded: run.view(Snapshot).links, kept, rules },
      };
    }),
  );
}
