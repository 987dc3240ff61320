// A map of the best communities: where each lies, and which of them touch.
import { integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import type { Verdict } from '../../curation/index.js';
import { Communities } from '../stored.js';
import type { CommunityHead } from './communities.js';
import { catalogueOf, communityFilterSettings } from './find.js';
import { type CommunityEdge, communityGraph } from './graph.js';
import { type Disc, placeDiscs } from './map-layout.js';
import { rounded } from './members.js';

export const communityMapSettings = {
  limit: integer('how many of the best communities to place', 1000, { min: 1, max: 10_000 }),
  ...communityFilterSettings,
};

/** In the unit square. */
interface MapPosition extends Disc {
  /** From 0, best first. A community is in the same cluster as the one that it touches most. */
  cluster: number;
}

export interface MapNode extends MapPosition {
  id: number;
  name: string;
  size: number;
  kind: CommunityHead['kind'];
  /** The id of its top theme. */
  topTheme?: number;
  category?: string;
  verdict?: Verdict;
  /** Whether it passes the filter. */
  matches: boolean;
}

export interface CommunityMap {
  /** How many communities the run has. */
  total: number;
  nodes: MapNode[];
  /** One for each pair that touches. */
  edges: CommunityEdge[];
}

/** More edges than this from each node hide the clusters. */
const NEIGHBOURS = 4;

/** Joins each node to its closest neighbour, which the first of its edges leads to. */
function clustersOf(count: number, edges: CommunityEdge[]): number[][] {
  const leader = Uint32Array.from({ length: count }, (_, node) => node);
  const leaderOf = (start: number) => {
    let node = start;
    while (leader[node] !== node) node = leader[node] = leader[leader[node]];
    return node;
  };
  edges.forEach(({ source, target }, k) => {
    if (source === edges[k - 1]?.source) return;
    const [a, b] = [leaderOf(source - 1), leaderOf(target - 1)];
    leader[Math.max(a, b)] = Math.min(a, b);
  });
  const clusters = new Map<number, number[]>();
  for (let node = 0; node < count; node++) {
    const members = clusters.get(leaderOf(node));
    if (members) members.push(node);
    else clusters.set(node, [node]);
  }
  return [...clusters.values()];
}

/** One edge for each pair. Two that cite each other have the links of both. */
function undirected(edges: CommunityEdge[]): CommunityEdge[] {
  const pairs = new Map<string, CommunityEdge>();
  for (const edge of edges) {
    const reverse = pairs.get(`${edge.target} ${edge.source}`);
    if (reverse) reverse.links += edge.links;
    else pairs.set(`${edge.source} ${edge.target}`, { ...edge });
  }
  return [...pairs.values()];
}

const sizeOf = ({ hubCount, authorityCount }: CommunityHead) => hubCount + authorityCount;

function draw(run: StoredRun, count: number): { places: MapPosition[]; edges: CommunityEdge[] } {
  const graph = communityGraph(run, { limit: count, neighbours: NEIGHBOURS, includeOut: true });
  const [clusters, edges] = [clustersOf(count, graph.edges), undirected(graph.edges)];
  const sizes = graph.nodes.map((head) => Math.max(1, sizeOf(head)));
  const discs = placeDiscs(
    sizes,
    clusters,
    edges.map(({ source, target }) => [source - 1, target - 1]),
  );
  const places = discs.map(({ x, y, radius }) => ({
    x: rounded(x),
    y: rounded(y),
    radius: rounded(radius),
    cluster: 0,
  }));
  for (const [cluster, nodes] of clusters.entries()) for (const node of nodes) places[node].cluster = cluster;
  return { places, edges };
}

/** A run's drawing is kept, so that nothing moves while the curator filters and decides. */
const drawings = new WeakMap<StoredRun, ReturnType<typeof draw>>();

export function communityMap(run: StoredRun, options: Options<typeof communityMapSettings> = {}): CommunityMap {
  const { limit, ...filter } = resolveSettings(communityMapSettings, options);
  const total = run.view(Communities).count;
  const count = Math.min(limit, total);
  if (count === 0) return { total, nodes: [], edges: [] };
  const kept = drawings.get(run);
  const drawing = kept?.places.length === count ? kept : draw(run, count);
  drawings.set(run, drawing);
  const catalogue = catalogueOf(run);
  const passes = catalogue.filter(filter);
  const nodes = drawing.places.map((place, community): MapNode => {
    const head = catalogue.head(community);
    const { id, name, kind, themePath, category, verdict } = head;
    const topTheme = themePath[0]?.id;
    return { id, name, size: sizeOf(head), kind, topTheme, category, verdict, matches: passes(community), ...place };
  });
  return { total, nodes, edges: drawing.edges };
}
