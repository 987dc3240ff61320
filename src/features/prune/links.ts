import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { type PrunedLinks, prune } from './prune.js';
import type { PruneSettings } from './settings.js';

/** Prunes a run's links, and stores nothing. The result may be the snapshot's own arrays, so it must not be written to. */
export function prunedLinks(
  run: StoredRun,
  settings: PruneSettings,
  onStep?: (step: string) => void,
): PrunedLinks & { oneSite?: string[] } {
  const snapshot = run.view(Snapshot);
  const pruned = prune(snapshot, settings, onStep);
  const names = pruned.mainSites.map((site) => snapshot.site(snapshot.siteOf.indexOf(site)));
  return { ...pruned, ...(names.length > 0 && { oneSite: names }) };
}
