// prune: drops the links that make false cores, and keeps the mirror groups and link farms that it found.

import type { Stage } from '../../runtime/stage.js';
import { pruneSettings } from './settings.js';
import type { PruneSummary } from './stored.js';

export const pruneStage: Stage<typeof pruneSettings, PruneSummary> = {
  name: 'prune',
  settings: pruneSettings,
  needs: () => ['load'],

  async run({ run, workers, result }, settings) {
    const [{ prunedLinks }, { writePruned }] = await Promise.all([import('./links.js'), import('./stored.js')]);
    const pruned = prunedLinks(run, settings, (step) => workers.progress(step));
    writePruned(result, pruned);
    const { links, rules, rejected, oneSite } = pruned;
    const farms = rejected.filter(({ kind }) => kind === 'farm').length;
    return {
      loaded: rules.reduce((sum, rule) => sum + rule.links, links.targets.length),
      kept: links.targets.length,
      rules,
      farms,
      mirrors: rejected.length - farms,
      ...(oneSite && { oneSite }),
    };
  },
};
