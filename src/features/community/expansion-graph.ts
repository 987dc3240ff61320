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

/** How many pages have two links or more, and the mean over the links of ln(degree). */
function degreeSums(rows: Rows): { eligible: number; meanLog: number } {
  const histogram = new Float64Array(1024);
  let [eligible, sum] = [0, 0];
  for (let page = 0; page < rows.count; page++) {
    const degree = rows.degree(page);
    if (degree >= 2) eligible++;
    if (degree < histogram.length) histogram[degree]++;
    else sum += degree * Math.log(degree);
  }
  for (let degree = 2; degree < histogram.length; degree++) sum += histogram[degree] * degree * Math.log(degree);
  return { eligible, meanLog: sum / Math.max(1, rows.links) };
}

export function sizeOf(graph: ExpansionGraph): GraphStatistics {
  const { count: pages, links } = graph.out;
  const [hubs, authorities] = [degreeSums(graph.out), degreeSums(graph.in)];
  const density = Math.exp(hubs.meanLog + authorities.meanLog) / Math.max(1, links);
  return { pages, links, eligible: { hub: hubs.eligible, authority: authorities.eligible }, density };
}
