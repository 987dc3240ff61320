// trawl: peels the pruned links, and lists the cores among them.

import type { Stage } from '../../runtime/stage.js';
import type { PruneSettings, PruneSummary } from '../prune/index.js';
import { trawlSettings } from './settings.js';
import type { TrawlSummary } from './summary.js';

export const trawlStage: Stage<typeof trawlSettings, TrawlSummary> = {
  name: 'trawl',
  settings: trawlSettings,
  needs: () => ['prune'],
  // A list that a limit cut short would come out the same again.
  isProvisional: ({ stoppedBy }) => stoppedBy === 'timeout',

  async run(stage, settings) {
    const { run, workers, result } = stage;
    const [{ Pruned }, { trawlLinks }, { trawlDisjoint }, { listMaximal }] = await Promise.all([
      import('../prune/index.js'),
      import('./job.js'),
      import('./disjoint/run.js'),
      import('./maximal/run.js'),
    ]);
    const { raw } = run.settings<PruneSettings>('prune');
    const { links, siteOf } = run.view(Pruned);
    const { oneSite } = run.summary<PruneSummary>('prune');
    return trawlLinks({ run, workers, links, raw, siteOf, oneSite, stage }, settings, (job) =>
      settings.all ? listMaximal(job, stage) : trawlDisjoint(job, result),
    );
  },
};
