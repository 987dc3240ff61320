// trawl: peels the pruned links, and lists the cores among them.

import type { Stage } from '../../runtime/stage.js';
import { Pruned, type PruneSettings, Scratch } from '../prune/index.js';
import { trawlSettings } from './settings.js';
import type { TrawlSummary } from './summary.js';

export const trawlStage: Stage<typeof trawlSettings, TrawlSummary> = {
  name: 'trawl',
  settings: trawlSettings,
  needs: () => ['prune'],
  // A list that a limit cut short would come out the same again.
  isProvisional: ({ stoppedBy }) => stoppedBy === 'timeout',

  async run(stage, settings) {
    const { run, result } = stage;
    const { findCores } = await import('./find.js');
    return findCores(
      Scratch.ofStage(stage),
      run.view(Pruned),
      { ...run.settings<PruneSettings>('prune'), ...settings },
      result,
    );
  },
};
