// Communities as graphology graphs that are ready to draw: each node has a label, x, y, size and color.
import { DirectedGraph } from 'graphology';
import { WebtrawlError } from '../../core/errors.js';
import { FIXED_BYTES, memoryBudget } from '../../core/memory-budget.js';
import { type Options, resolveSettings, type Settings } from '../../core/settings.js';
import { colourOf, layOut, sizeOf } from '../../formats/write/drawing.js';
import type { StoredRun } from '../../store/run.js';
import type { CommunityHead, CommunityRow, MemberRow } from '../community/index.js';
import { communityGraph, countCommunities } from '../community/index.js';
import { chosenCommunities } from './datasets.js';
import { graphSettings } from './settings.js';

/** A graph is held as objects, and no viewer draws a larger one. */
const MAX_LINKS = 1_000_000;
/** At the peak of writing GEXF, which takes most; measured on a generated Web of 300,000 pages. A community's node includes its edges. */
const BYTES = { link: 3000, page: 12_000, community: 45_000 };
const ROLE_COLOURS = { hub: '#e08a2e', authority: '#3274b8', both: '#8a5bb0' };

function spareBytes(): number {
  const { bytes, isEnforced } = memoryBudget();
  return isEnforced ? bytes - FIXED_BYTES : Number.POSITIVE_INFINITY;
}

const tooLargeForMemory = (fitting: number) =>
  new WebtrawlError(
    'resources',
    `the graph does not fit the memory budget. Give a larger --memory, or ${fitting > 0 ? `choose the best with --top ${fitting}` : 'export CSV'}`,
  );

/** The pages of one community, the best few or all; or with `between`, the communities themselves. */
export function graphOfCommunities(run: StoredRun, options: Options<typeof graphSettings> = {}): DirectedGraph {
  const settings = resolveSettings(graphSettings, options);
  if (!settings.between) return graphOfPages(chosenCommunities(run, settings), settings.community !== undefined);
  if (settings.community === undefined) return graphBetween(run, settings);
  throw new WebtrawlError('usage', '--between draws communities, and --community the pages of one. Give one of them');
}

/** What each node says of its community. `theme` is the narrowest, and `topTheme` the broadest. */
function placeInTree({ kind, theme, themePath }: CommunityHead) {
  if (theme === null) return { kind };
  const [top, narrowest] = [themePath[0], themePath[themePath.length - 1]];
  return { kind, theme, themeName: narrowest.name, topTheme: top.id, topThemeName: top.name };
}

/** A page in several communities is drawn with the best of them. One community is coloured by role. */
function graphOfPages(communities: Iterable<CommunityRow>, isOne: boolean): DirectedGraph {
  const graph = new DirectedGraph();
  const groups: string[][] = [];
  for (const community of communities) {
    const { hubs, authorities } = community;
    if (graph.size + community.linkCount > MAX_LINKS) {
      const next = groups.length > 0 ? `Choose the best with --top ${groups.length}, or use --between` : 'Export CSV';
      throw new WebtrawlError('resources', `the graph would have more than ${MAX_LINKS} links. ${next}`);
    }
    const pages = graph.order + hubs.length + authorities.length;
    if (BYTES.link * (graph.size + community.linkCount) + BYTES.page * pages > spareBytes())
      throw tooLargeForMemory(groups.length);
    groups.push([
      ...addMembers(graph, community, 'authority', authorities),
      ...addMembers(graph, community, 'hub', hubs),
    ]);
    for (const { url, linkedFrom } of authorities) {
      for (const hub of linkedFrom) if (!graph.hasEdge(hub, url)) graph.addEdgeWithKey(String(graph.size), hub, url);
    }
  }
  graph.updateEachNodeAttributes((_, node) => ({
    ...node,
    color: isOne ? ROLE_COLOURS[node.role as keyof typeof ROLE_COLOURS] : colourOf(node.community),
  }));
  layOut(graph, groups);
  return graph;
}

/** Returns the pages that are new to the graph. */
function addMembers(graph: DirectedGraph, community: CommunityRow, role: 'hub' | 'authority', members: MemberRow[]) {
  const { id, name } = community;
  const best = members.reduce((most, { score }) => Math.max(most, score), 0);
  const added: string[] = [];
  for (const { url, title, displayTitle = title, score, category } of members) {
    // Authorities are what a reader looks for, so hubs are drawn smaller.
    const size = sizeOf((role === 'hub' ? 0.25 : 1) * (score / best) ** 2);
    if (!graph.hasNode(url)) {
      const about = { label: displayTitle || url, url, title, ...(category && { category }) };
      graph.addNode(url, {
        ...about,
        community: id,
        communityName: name,
        ...placeInTree(community),
        role,
        hubScore: 0,
        authorityScore: 0,
        size,
      });
      added.push(url);
    }
    const node = graph.getNodeAttributes(url);
    if (node.community !== id) continue;
    Object.assign(node, {
      [`${role}Score`]: score,
      role: node.role === role ? role : 'both',
      size: Math.max(size, node.size),
    });
  }
  return added;
}

function graphBetween(run: StoredRun, { top, kind, includeOut }: Settings<typeof graphSettings>): DirectedGraph {
  const fitting = Math.floor(spareBytes() / BYTES.community);
  if (Math.min(top ?? Number.POSITIVE_INFINITY, countCommunities(run, kind)) > fitting)
    throw tooLargeForMemory(fitting);
  const { nodes, edges } = communityGraph(run, { limit: top ?? Number.MAX_SAFE_INTEGER, kind, includeOut });
  const graph = new DirectedGraph();
  const largest = nodes.reduce((most, node) => Math.max(most, node.hubCount + node.authorityCount), 0);
  for (const node of nodes) {
    const { id, name, terms, score, density, hubCount: hubs, authorityCount: authorities } = node;
    const drawn = { size: sizeOf((hubs + authorities) / largest), color: colourOf(id) };
    graph.addNode(id, {
      label: name,
      terms: terms.join('; '),
      score,
      density,
      hubs,
      authorities,
      ...placeInTree(node),
      ...drawn,
    });
  }
  for (const { source, target, shared, links } of edges) {
    graph.addEdgeWithKey(String(graph.size), source, target, { weight: shared + links, shared, links });
  }
  layOut(graph, [graph.nodes()]);
  return graph;
}
