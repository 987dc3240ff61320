// prune: drops the links that make false cores, and keeps the mirror groups and link farms that it found.

import type { Stage } from '../../runtime/stage.js';
import { pruneSettings } from './settings.js';
import type { PruneSummary } from './stored.js';

export const pruneStage: Stage<typeof pruneSettings, PruneSummary> = {
  name: 'prune',
  settings: pruneSettings,
  needs: () => ['load'],

  async run(stage, settings) {
    const [{ prune }, { Scratch }, { writePruned }] = await Promise.all([
      import('./prune.js'),
      import('./scratch.js'),
      import('./stored.js'),
    ]);
    return writePruned(stage.result, await prune(Scratch.ofStage(stage), settings), settings.raw);
  },
};
