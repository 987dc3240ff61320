// The graph on which communities grow, and how the stage hands it to its tasks.
import { type Graph, transpose } from '../../core/csr.js';
import { readAdjacency, writeAdjacency } from '../../store/adjacency.js';
import type { StoredRun } from '../../store/run.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import type { PruneSettings } from '../prune/index.js';
import { Pruned } from '../prune/index.js';

export interface Ground {
  readonly graph: Graph;
  /** Absent if links inside a site count, for then a site is not one voice. */
  readonly siteOf: Uint32Array | undefined;
}

/** Reverses the endorsements into a file at `path`, and reads the rest, so that threads share one copy of it all. */
export function writeGround(run: StoredRun, path: string): Ground {
  const { endorsements } = run.view(Pruned);
  if (endorsements) {
    const reversed = transpose(endorsements);
    writeSections(path, (writer) => writeAdjacency(writer, 'in', reversed));
    run.adopt(Object.entries(reversed).map(([name, array]) => [path, `in.${name}`, array.buffer as SharedArrayBuffer]));
  }
  return readGround(run, path);
}

export function readGround(run: StoredRun, path: string): Ground {
  const snapshot = run.view(Snapshot);
  const out = run.view(Pruned).endorsements;
  if (!out) return { graph: snapshot.graph, siteOf: undefined };
  return {
    graph: { pages: snapshot.pages, out, in: readAdjacency(run.open(path), 'in') },
    siteOf: run.settings<PruneSettings>('prune').keepInternal ? undefined : snapshot.siteOf,
  };
}
