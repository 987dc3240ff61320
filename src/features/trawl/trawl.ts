import { type Options, resolveSettings } from '../../core/settings.js';
import type { Session } from '../../runtime/session.js';
import { pruneStage } from '../prune/index.js';
import { pruneAndTrawlSettings } from './settings.js';
import { trawlStage } from './stage.js';
import type { TrawlResult } from './summary.js';

/** Brings prune and trawl up to date. */
export async function trawlRun(
  session: Session,
  options: Options<typeof pruneAndTrawlSettings> = {},
): Promise<TrawlResult> {
  // A wrong setting of the trawl must be refused before a new pruning drops the old results.
  const settings = resolveSettings(pruneAndTrawlSettings, options);
  const { loaded, kept, rules } = await session.stage(pruneStage, settings);
  return { ...(await session.stage(trawlStage, settings)), pruning: { loaded, kept, rules } };
}
