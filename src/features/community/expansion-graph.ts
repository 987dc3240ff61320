// The graph on which communities grow: the links that pruning left as endorsements, in both directions.
import { join } from 'node:path';
import type { Rows } from '../../core/rows.js';
import type { StageContext } from '../../runtime/stage.js';
import { openRows, type RowsLocation, type StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot, transposeRows } from '../load/index.js';
import { Pruned } from '../prune/index.js';
import type { ExpansionGraph } from './block.js';
import type { GraphSize } from './growth/community-states.js';

export type GraphLocation = Record<'out' | 'in', RowsLocation>;

export async function locateGraph({ run, workers, work, key }: StageContext): Promise<GraphLocation> {
  const { endorsementRows } = run.view(Pruned);
  const { outRows, inRows } = run.view(Snapshot);
  if (endorsementRows === outRows) return { out: outRows.location, in: inRows.location };
  const stem = join(work, `${key}-endorsers`);
  await transposeRows(workers, endorsementRows, stem);
  return { out: endorsementRows.location, in: stem };
}

/** Get it by `run.view(OpenGraph)`, so that a thread keeps the rows' buffers from task to task. */
export class OpenGraph {
  private readonly run: StoredRun;
  private graph: (ExpansionGraph & Record<'out' | 'in', StoredRows>) | undefined;

  constructor(run: StoredRun) {
    this.run = run;
  }

  at(location: GraphLocation): ExpansionGraph & Record<'out' | 'in', StoredRows> {
    const { run } = this;
    this.graph ??= {
      out: openRows(run, location.out),
      in: openRows(run, location.in),
      siteOf: run.view(Pruned).siteOf,
    };
    return this.graph;
  }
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

export function sizeOf(graph: ExpansionGraph): GraphSize {
  const { count: pages, links } = graph.out;
  const [hubs, authorities] = [degreeSums(graph.out), degreeSums(graph.in)];
  const density = Math.exp(hubs.meanLog + authorities.meanLog) / Math.max(1, links);
  return { pages, links, eligible: { hub: hubs.eligible, authority: authorities.eligible }, density };
}
