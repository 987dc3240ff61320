// rank: the best pages of the whole snapshot.

import { sharedUint8 } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import { BYTES_PER_PAGE } from '../../../core/memory-budget.js';
import { type Options, resolveSettings, type Settings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import type { IndexControl } from '../../text-index/index.js';
import { pagesWithTerm } from '../../text-index/index.js';
import { type Convergence, EXACT } from '../convergence.js';
import { inWeights } from '../link-matrix.js';
import { vectorsForSenses } from '../senses.js';
import { rankSettings } from '../settings.js';
import { oneLevelWalk } from '../walks.js';
import { type GraphSource, wholeGraph } from '../whole-graph.js';
import { withGraphSource } from './graph-source.js';
import { checkScoring, ending, listPages, type RankedPage, type Ranking, scoreGraph } from './scoring.js';
import { insideSiteWeight, ONE_SITE_NOTE } from './topic.js';

export interface PageRanking extends Convergence {
  method: 'pagerank' | 'indegree';
  pages: RankedPage[];
  notes: string[];
}

type RankSettings = Settings<typeof rankSettings>;
type Method = NonNullable<RankSettings['method']>;

async function graphOf(snapshot: Snapshot, source: GraphSource, method: Method, settings: RankSettings) {
  const siteVoice =
    settings.siteVoice && !settings.raw && (method === 'hits' || method === 'salsa') ? method : undefined;
  const weighted = (insideSite: number) => {
    const sitesMatter = !snapshot.hasOwnSites && (insideSite < 1 || siteVoice !== undefined);
    return wholeGraph(
      source,
      sitesMatter ? { siteOf: snapshot.siteOf, sites: snapshot.sites, insideSite, siteVoice } : undefined,
    );
  };
  const graph = await weighted(insideSiteWeight(settings));
  if (graph.hasLinks) return { graph, notes: [] };
  if (snapshot.links === 0) return { graph, notes: ['The snapshot has no links'] };
  const inside = settings.insideSite === undefined ? await weighted(1) : graph;
  return inside.hasLinks
    ? { graph: inside, notes: [ONE_SITE_NOTE] }
    : { graph, notes: ['Every link is inside a site, or marked as no endorsement. With --raw they all count'] };
}

/** Each further vector, each group of authorities and each sense keeps a hub score and an authority score for a page. */
function bytesPerPage({ vector = 0, senses }: RankSettings): number {
  const forSenses = senses ? vectorsForSenses(senses) : 0;
  const kept = Math.max(vector, forSenses - 1) + (senses ? forSenses + 1 + senses : 0);
  return BYTES_PER_PAGE + (kept > 0 ? 16 * (kept + 1) : 0);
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

  const request = { name: 'rank', keepsMarked: settings.raw, bytesPerPage: bytesPerPage(settings) };
  return withGraphSource(run, request, control, async (source) => {
    const { graph, notes } = await graphOf(snapshot, source, method, settings);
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
