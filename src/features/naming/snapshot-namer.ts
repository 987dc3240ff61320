import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { Namer } from './namer.js';

/** Names groups of a run's pages. Get it by `run.view(SnapshotNamer)`, so that the snapshot is sampled once. */
export class SnapshotNamer extends Namer {
  constructor(run: StoredRun) {
    super(run.view(Snapshot));
  }
}

/** A page's title as one short line, or anchor text in place of "Home Page" and its like; '' if there is neither. */
export const displayTitle = (run: StoredRun, page: number): string => run.view(SnapshotNamer).titles.display(page);

/** Naming one group reads about as much from disk as this many pages' URLs take. */
const URLS_A_GROUP = 10_000;

/** Reads the URLs whole if that is less work than the scattered reads for so many groups. Threads then share them. */
export function prepareToName(run: StoredRun, groups: number): void {
  const snapshot = run.view(Snapshot);
  if (snapshot.pages < groups * URLS_A_GROUP) snapshot.shareUrls();
}
