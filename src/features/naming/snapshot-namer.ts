import type { StoredRun } from '../../store/run.js';
import { BLOCK_BYTES } from '../../store/section-format.js';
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

/** About the pages that naming one group reads. */
const PAGES_A_GROUP = 24;

/** Reads the URLs whole if that is less work than the scattered reads for so many groups. Threads then share them. */
export function prepareToName(run: StoredRun, groups: number): void {
  const file = run.file('load', 'pages.bin');
  for (const section of [file.section('urls.offsets'), file.section('urls.bytes')]) {
    if (section.length < Math.min(2 ** 31, groups * PAGES_A_GROUP * BLOCK_BYTES)) section.share();
  }
}
