// `trawl --count`: how many cores a trawl would list. It prunes and searches afresh, takes no lock and stores nothing.

import { type Options, resolveSettings } from '../../../core/settings.js';
import type { Control } from '../../../runtime/control.js';
import { withWorkers } from '../../../runtime/workers.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { prunedLinks } from '../../prune/index.js';
import { countMaximal } from '../count.js';
import { trawlLinks } from '../job.js';
import { pruneAndTrawlSettings } from '../settings.js';
import type { TrawlResult } from '../summary.js';

export async function countCores(
  run: StoredRun,
  options: Options<typeof pruneAndTrawlSettings> = {},
  control: Control = {},
): Promise<TrawlResult> {
  const settings = resolveSettings(pruneAndTrawlSettings, options);
  return withWorkers('trawl', run, control, async (workers) => {
    const { links, rules, independent, oneSite } = prunedLinks(run, settings, (step) => workers.progress(step));
    const siteOf = independent ? undefined : run.view(Snapshot).siteOf;
    const summary = await trawlLinks(
      { run, workers, links, raw: settings.raw, siteOf, oneSite },
      settings,
      async (job) => (settings.all ? countMaximal(job) : (await import('../disjoint/run.js')).trawlDisjoint(job)),
    );
    return { ...summary, pruning: { loaded: run.view(Snapshot).links, kept: links.targets.length, rules } };
  });
}
