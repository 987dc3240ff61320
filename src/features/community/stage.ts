// expand: grows the cores into communities, merges those that are the same, and ranks and names the rest.
import type { Stage } from '../../runtime/stage.js';
import { expandSettings } from './settings.js';
import type { ExpandSummary } from './summary.js';

export const expandStage: Stage<typeof expandSettings, ExpandSummary> = {
  name: 'expand',
  settings: expandSettings,
  needs: () => ['load', 'trawl', 'prune'],
  run: async (context, settings) => (await (await import('./expand.js')).expand(context, settings)).summary,
};
