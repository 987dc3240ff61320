// The graph on which communities grow: the links that pruning left as endorsements, in both directions.
import type { Rows } from '../../core/rows.js';
import type { StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { Pruned } from '../prune/index.js';
import type { ExpansionGraph } from './block.js';
import type { GraphStatistics } from './growth/community-states.js';

export function expansionGraphOf(run: StoredRun): ExpansionGraph & Record<'out' | 'in', StoredRows> {
  const pruned = run.view(Pruned);
  const siteOf = run.view(Snapshot).hasOwnSites ? undefined : pruned.siteOf;
  return { out: pruned.endorsementRows, in: pruned.endorserRows, siteOf };
}

/** Degrees under this are counted, and then summed together. */
const COUNTED_DEGREES = 1024;

/** Counts the small degrees, and returns the sum of degree * ln(degree) over the others. */
function countDegrees(rows: Rows, histogram: Uint32Array): number {
  let total = 0;
  for (let page = 0, count = rows.count; page < count; page++) {
    const degree = rows.degree(page);
    if (degree < COUNTED_DEGREES) histogram[degree]++;
    else total += degree * Math.log(degree);
  }
  return total;
}

/** How many pages have two links or more, and the mean over the links of ln(degree). */
function degreeSums(rows: Rows): { eligible: number; meanLog: number } {
  const histogram = new Uint32Array(COUNTED_DEGREES);
  let sum = countDegrees(rows, histogram);
  for (let degree = 2; degree < histogram.length; degree++) sum += histogram[degree] * degree * Math.log(degree);
  return { eligible: rows.count - histogram[0] - histogram[1], meanLog: sum / Math.max(1, rows.links) };
}

export function sizeOf(graph: ExpansionGraph): GraphStatistics {
  const { count: pages, links } = graph.out;
  const [hubs, authorities] = [degreeSums(graph.out), degreeSums(graph.in)];
  const density = Math.exp(hubs.meanLog + authorities.meanLog) / Math.max(1, links);
  return { pages, links, eligible: { hub: hubs.eligible, authority: authorities.eligible }, density };
}
