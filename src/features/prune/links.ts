import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { type PrunedLinks, prune } from './prune.js';
import type { PruneSettings } from './settings.js';

/** Prunes a run's links, and stores nothing. The result may be the snapshot's own arrays, so it must not be written to. */
export const prunedLinks = (run: StoredRun, settings: PruneSettings, onStep?: (step: string) => void): PrunedLinks =>
  prune(run.view(Snapshot), settings, onStep);
