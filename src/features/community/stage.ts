// expand: grows the cores into communities, merges those that are the same, ranks and names the rest, and then groups
// them into themes.
import type { Stage } from '../../runtime/stage.js';
import { loadThemeBuilder } from '../themes/index.js';
import { expandSettings } from './settings.js';
import type { ExpandSummary } from './summary.js';

export const expandStage: Stage<typeof expandSettings, ExpandSummary> = {
  name: 'expand',
  settings: expandSettings,
  needs: () => ['load', 'trawl', 'prune'],
  async run(context, settings) {
    const { summary, members, copied } = await (await import('./expand.js')).expand(context, settings);
    const buildThemes = await loadThemeBuilder();
    return { ...summary, ...(await buildThemes(context, members, copied)) };
  },
};
