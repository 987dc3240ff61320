// Builds the graph that is clustered, in passes over the links. Its nodes are
//   communities   if the links of the other pages are noise;
//   pages         otherwise, if the links fit, or at least the endorsements;
//   clusters      otherwise: communities and other small groups of pages, grown by label propagation.
import { sharedFloat64, sharedUint32 } from '../../core/arrays.js';
import type { Shared } from '../../runtime/shared-arrays.js';
import { Snapshot } from '../load/index.js';
import type { CoreList } from '../trawl/index.js';
import { foldLeaves, keepLargest, seedLabels, setClusters } from './contraction.js';
import { sideShares } from './excess-links.js';
import { type Edges, graphOfEdges, type WeightedGraph } from './graph/weighted-graph.js';
import { compactLabels, countsByLabel } from './labels.js';
import type { Memberships } from './memberships.js';
import { allLinks, endorsements, type Passes } from './passes.js';
import { join, type NodeKind, propagate, sampleEdges } from './tasks.js';
import { blendText } from './text/blend.js';

/** On a large snapshot the graph has an edge, and a node that is no community, for so many pages, which keeps it to about 15 bytes a page. */
const PAGES_AN_EDGE = 4;
const PAGES_A_NODE = 48;
const PROPAGATION_ROUNDS = 2;

export interface NodeGraphInput {
  readonly members: CoreList;
  readonly memberships: Memberships;
  /** The same, for tasks. */
  readonly shared: Shared<Memberships>;
  readonly affiliateOf: Uint32Array;
  /** Whether the links of the pages outside communities are noise. */
  readonly isNoisy: boolean;
  /** The most links that are clustered page by page. */
  readonly mostLinks: number;
}

export interface NodeGraph {
  readonly kind: NodeKind;
  /** NONE for a page that is in no node. */
  readonly nodeOf: Uint32Array;
  /** Each node's pages. */
  readonly sizes: Float64Array;
  readonly graph: WeightedGraph;
}

export async function buildNodeGraph(passes: Passes, input: NodeGraphInput): Promise<NodeGraph> {
  const { workers } = passes;
  const snapshot = workers.run.view(Snapshot);
  const { kind, nodeOf, count } = await chooseNodes(passes, input);
  const sizes = new Float64Array(countsByLabel(nodeOf, count));
  const mostEdges = Math.max(input.mostLinks, snapshot.pages / PAGES_AN_EDGE);
  const rate = Math.min(1, mostEdges / (endorsements(workers.run).out.links || 1));
  const nodes = workers.share('theme-nodes', { nodeOf });
  const lists: Edges[] = [];
  for await (const [, edges] of passes.each(
    sampleEdges,
    'weighing links',
    {
      kind,
      nodes,
      rate,
      memberships: input.shared,
    },
    input.memberships.isMember.length,
  ))
    lists.push(edges);
  workers.unshare(nodes);
  const graph = graphOfEdges(count, lists.splice(0));
  return { kind, nodeOf, sizes, graph: snapshot.content ? await blendText(workers, graph, nodeOf, sizes) : graph };
}

async function chooseNodes(passes: Passes, input: NodeGraphInput) {
  const { workers } = passes;
  const { members, memberships, mostLinks } = input;
  const { pages, links, content } = workers.run.view(Snapshot);
  const endorsed = endorsements(workers.run);
  const communities = (members.offsets.length - 1) / 2;
  const nodes = (kind: NodeKind, nodeOf: Uint32Array, count = compactLabels(nodeOf, pages + communities)) => ({
    kind,
    nodeOf,
    count,
  });
  if (input.isNoisy) {
    const shares = sideShares(endorsed, members);
    const sides = workers.share('theme-sides', { shares });
    const joined = await passes.fill(
      join,
      'placing pages',
      { memberships: input.shared, sides },
      sharedUint32(pages),
      shares.byteLength + memberships.isMember.length,
    );
    workers.unshare(sides);
    return nodes('community', joined, communities);
  }
  if (pages + links <= mostLinks) return nodes('page', foldLeaves(allLinks(workers.run), content !== undefined));
  if (endorsed.out.links <= mostLinks) return nodes('endorsed page', foldLeaves(endorsed, false));
  workers.progress('clustering pages');
  const labels = seedLabels(endorsed, memberships, input.affiliateOf);
  await growClusters(passes, input.shared, labels, pages + communities);
  await workers.freeMemory();
  // Every community stays a node: leaving some out would break the ties between the rest.
  keepLargest(labels, pages, Math.max(mostLinks / 16, pages / PAGES_A_NODE));
  return nodes('cluster', labels);
}

/** Changes `labels`, which are below `bound`. */
async function growClusters(passes: Passes, memberships: Shared<Memberships>, labels: Uint32Array, bound: number) {
  const { workers } = passes;
  const table = { pairs: sharedFloat64(bound) };
  for (let round = 1; round <= PROPAGATION_ROUNDS; round++) {
    setClusters(endorsements(workers.run), labels, table);
    const clusters = workers.share(`theme-clusters-${round}`, table);
    await passes.fill(propagate, 'clustering pages', { memberships, clusters }, labels);
    workers.unshare(clusters);
  }
}
