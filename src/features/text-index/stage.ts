// index: the text index that search, known-for and rank --topic read.

import type { Stage } from '../../runtime/stage.js';
import type { IndexSummary } from './stored.js';

export const indexStage: Stage<Record<string, never>, IndexSummary> = {
  name: 'index',
  settings: {},
  needs: () => ['load'],
  run: async (context) => (await import('./build.js')).buildIndex(context),
};
