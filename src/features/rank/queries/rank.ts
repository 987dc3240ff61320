// rank: the best pages of the whole snapshot.

import { sharedUint8 } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import { type Options, resolveSettings, type Settings } from '../../../core/settings.js';
import { withWorkers } from '../../../runtime/workers.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import type { IndexControl } from '../../text-index/index.js';
import { pagesWithTerm } from '../../text-index/index.js';
import { type Convergence, EXACT } from '../convergence.js';
import type { RunPass } from '../kernels.js';
import { inWeights } from '../link-matrix.js';
import { passRunner } from '../passes.js';
import { rankSettings } from '../settings.js';
import { oneLevelWalk } from '../walks.js';
import { type WholeGraph, wholeGraph } from '../whole-graph.js';
import { checkScoring, ending, listPages, type RankedPage, type Ranking, scoreGraph } from './scoring.js';
import { insideSiteWeight, ONE_SITE_NOTE } from './topic.js';

export interface PageRanking extends Convergence {
  method: 'pagerank' | 'indegree';
  pages: RankedPage[];
  notes: string[];
}

type RankSettings = Settings<typeof rankSettings>;
type Method = NonNullable<RankSettings['method']>;

const hasLinks = ({ out: { rows } }: WholeGraph) =>
  rows.weights?.some((weight) => weight > 0) ?? rows.targets.length > 0;

async function graphOf(snapshot: Snapshot, run: RunPass, method: Method, settings: RankSettings) {
  const { raw } = settings;
  const siteVoice = settings.siteVoice && !raw && (method === 'hits' || method === 'salsa') ? method : undefined;
  const marked = raw ? undefined : snapshot.marked;
  const weighted = (insideSite: number) => {
    const sitesMatter = snapshot.sites < snapshot.pages && (insideSite < 1 || siteVoice !== undefined);
    if (!sitesMatter && !marked) return wholeGraph(snapshot.graph, run);
    const { siteOf, sites } = snapshot;
    return wholeGraph(snapshot.graph, run, { siteOf, sites, marked, insideSite, siteVoice });
  };
  const graph = await weighted(insideSiteWeight(settings));
  if (hasLinks(graph)) return { graph, notes: [] };
  if (snapshot.links === 0) return { graph, notes: ['The snapshot has no links'] };
  const inside = settings.insideSite === undefined ? await weighted(1) : graph;
  return hasLinks(inside)
    ? { graph: inside, notes: [ONE_SITE_NOTE] }
    : { graph, notes: ['Every link is inside a site, or marked as no endorsement. With --raw they all count'] };
}

export async function rank(
  run: StoredRun,
  options: Options<typeof rankSettings> = {},
  control: IndexControl = {},
): Promise<Ranking | PageRanking> {
  const settings = resolveSettings(rankSettings, options);
  const { topic, top, method = topic ? 'pagerank' : 'hits' } = settings;
  checkScoring(method, settings);
  if (topic && method !== 'pagerank')
    throw new WebtrawlError('usage', `--topic is for --method pagerank. For ${method} on a topic, use webtrawl search`);
  const snapshot = run.view(Snapshot);
  const chosen = topic ? await pagesWithTerm(run, topic, control) : undefined;
  if (chosen?.count === 0) return { method: 'pagerank', pages: [], ...EXACT, notes: chosen.notes };

  return withWorkers('rank', run, control, async (workers) => {
    workers.progress('reading the graph');
    const { graph, notes } = await graphOf(snapshot, passRunner(workers, snapshot.links), method, settings);
    if (method === 'hits' || method === 'salsa') {
      const ranking = await scoreGraph({ matrix: graph, run }, method, settings);
      return { ...ranking, notes: [...notes, ...ranking.notes] };
    }
    const result =
      method === 'indegree'
        ? { scores: await inWeights(graph), ...EXACT }
        : await oneLevelWalk(graph, { ...settings, jumps: chosen?.marks ?? sharedUint8(snapshot.pages).fill(1) });
    const end = ending([result]);
    return { method, pages: listPages(snapshot, result, top), ...end, notes: [...notes, ...end.notes] };
  });
}
