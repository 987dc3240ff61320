// How many pages have how many links.
import type { Rows } from '../../core/rows.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';

export interface DegreeBin {
  /** Degrees, both ends included: 0, 1, 2 to 3, 4 to 7 and so on. */
  from: number;
  to: number;
  pages: number;
}

export interface DegreeDistribution {
  /** From degree 0 to the bin of the highest. */
  bins: DegreeBin[];
  highest?: { url: string; title: string; degree: number };
}

function distribution(snapshot: Snapshot, rows: Rows): DegreeDistribution {
  const counts = new Uint32Array(33);
  let [best, degree] = [0, 0];
  for (let page = 0; page < snapshot.pages; page++) {
    const own = rows.degree(page);
    counts[32 - Math.clz32(own)]++;
    if (own > degree) [best, degree] = [page, own];
  }
  const used = counts.subarray(0, 33 - Math.clz32(degree));
  return {
    bins: Array.from(used, (pages, bin) => ({ from: Math.floor(2 ** (bin - 1)), to: 2 ** bin - 1, pages })),
    highest: degree > 0 ? { url: snapshot.url(best), title: snapshot.title(best), degree } : undefined,
  };
}

export function degreeDistributions(run: StoredRun): Record<'in' | 'out', DegreeDistribution> {
  const snapshot = run.view(Snapshot);
  return { in: distribution(snapshot, snapshot.inRows), out: distribution(snapshot, snapshot.outRows) };
}
