// Clusters a graph at up to five nested levels. The middle level is the partition of best modularity. Finer levels
// split its groups at resolutions that rise in equal ratios, and coarser ones merge them. Working outwards from the
// middle matches separate runs at each resolution; merging upwards from the finest level is 5% worse at the top.
import { NONE } from '../../../core/arrays.js';
import { flatten, union } from '../../../core/union-find.js';
import { collectUnderPressure } from '../../../runtime/memory.js';
import { compactLabels, identity, nodesByLabel, relabel, setByLabel, sortByLabel, sumsByLabel } from '../labels.js';
import type { Hierarchy } from '../tree.js';
import { absorbSmall } from './absorb.js';
import { type Clustering, leiden } from './leiden.js';
import { cutBetween, quotient, sumOf, type WeightedGraph } from './weighted-graph.js';

const MOST_LEVELS = 5;
const MOST_TOP_THEMES = 20;
/** A small graph is left whole if it divides no better than a dense random one. A large one must be divided to be read. */
const ONE_GROUP = { nodes: 100, modularity: 0.15 };
/** A top theme has at least this share of the pages, unless it has no link with any other. */
const LEAST_TOP_SHARE = 1 / 32;
/** The top is clustered at this resolution first, unless that puts more than MOST_TOP_SHARE of the pages in one group. */
const TOP_RESOLUTION = 0.5;
const MOST_TOP_SHARE = 2 / 3;
/** The finest resolution is nodes / this, which gives groups of 10 to 20 nodes: the size of a wiki's categories. */
const NODES_A_RESOLUTION = 100;
/** Where nodes are communities, the finest resolution is at least this: a few of them already make a theme. */
const LEAST_FINEST = 8;
/** A level is worth reading if it has this many times the groups of the one above. */
const LEAST_BRANCHING = 1.15;
/** A smaller group is merged into a sibling, where it has a link with one. */
const LEAST_PAGES = 5;
/** Leiden runs twice on a graph with fewer edges. The second run gains about 1% of modularity. */
const FEW_EDGES = 2 ** 19;

/** The level-1 groups under any group have consecutive numbers. */
export interface Levels extends Hierarchy {
  /** Each node's group at level 1. */
  readonly leafOf: Uint32Array;
  /** The top group that holds the groups with no link to any other, when there are too many to list. It may be empty. */
  readonly other: number;
  /** A level-1 group under `other` that has no nodes. */
  readonly spareLeaf: number;
  /** The edges between the level-1 groups. */
  readonly leafGraph: WeightedGraph;
}

/** Leaves out the connected components that have under LEAST_PAGES pages and no member of a community. */
export function withoutFragments(graph: WeightedGraph, sizes: Float64Array, members: Float64Array) {
  const component = componentsOf(graph);
  const nodeOf = keptNodes(
    component,
    sumsByLabel(sizes, component, sizes.length),
    sumsByLabel(members, component, sizes.length),
  );
  const count = compactLabels(nodeOf);
  if (count === sizes.length) return { nodeOf, graph, sizes };
  return { nodeOf, graph: quotient(graph, nodeOf, count), sizes: sumsByLabel(sizes, nodeOf, count) };
}

function componentsOf({ offsets, targets, volume }: WeightedGraph): Uint32Array {
  const parents = identity(volume.length);
  for (let v = 0; v < volume.length; v++)
    for (let e = offsets[v]; e < offsets[v + 1]; e++)
      if (targets[e] < v && parents[targets[e]] !== parents[v]) union(parents, v, targets[e]);
  return flatten(parents);
}

/** In place: each node itself, or NONE. */
function keptNodes(component: Uint32Array, pages: Float64Array, members: Float64Array): Uint32Array {
  for (let v = 0; v < component.length; v++)
    component[v] = pages[component[v]] >= LEAST_PAGES || members[component[v]] > 0 ? v : NONE;
  return component;
}

/** `sizes` has each node's pages. Nodes that are single pages count alike in the finer levels, which evens their sizes. */
export function clusterLevels(graph: WeightedGraph, sizes: Float64Array, arePages: boolean): Levels {
  const best = cluster(graph, 1);
  const isOneGroup =
    sizes.length <= ONE_GROUP.nodes && modularityOf(quotient(graph, best.labels, best.count)) < ONE_GROUP.modularity;
  const middle = isOneGroup ? leiden(graph, 0) : best;
  const coarser = mergeUp(
    quotient(graph, middle.labels, middle.count),
    sumsByLabel(sizes, middle.labels, middle.count),
  );
  const upper = coarser.levels.map((level) => compose(middle, level));
  const finest = Math.max(arePages ? 0 : LEAST_FINEST, sizes.length / NODES_A_RESOLUTION);
  const finer = splitDown(copyToSplit(graph, arePages), sizes, middle, finest, MOST_LEVELS - 1 - upper.length);
  const levels = [...finer, middle, ...upper];
  const top = levels[levels.length - 1];
  const kept = [top];
  for (const level of levels.slice(0, -1).reverse())
    if (level.count >= LEAST_BRANCHING * kept[0].count || (level === middle && level.count > top.count))
      kept.unshift(level);
  // Below the top, each level ends with a spare group.
  const counts = kept.map(({ count }) => count + 1);
  const other = coarser.other ?? top.count;
  const above = kept
    .slice(1)
    .map((parents, l) =>
      setByLabel(
        new Uint32Array(counts[l]).fill(parents === top ? other : parents.count),
        kept[l].labels,
        parents.labels,
      ),
    );
  const leaves = leavesInOrder({ counts, above });
  const numberOf = nodesByLabel(leaves, leaves.length).targets;
  const leafOf = relabel(kept[0].labels, numberOf);
  const spareLeaf = numberOf[kept.length > 1 ? kept[0].count : other];
  if (above.length > 0) above[0] = relabel(leaves, above[0]);
  return { counts, above, leafOf, other, spareLeaf, leafGraph: quotient(graph, leafOf, counts[0]) };
}

/** The level-1 groups, sorted by their top group, then by its child, and so on down. */
function leavesInOrder({ counts, above }: Hierarchy): Uint32Array {
  let order = identity(counts[0]);
  const groups = identity(counts[0]);
  for (const [l, parents] of above.entries())
    order = sortByLabel(order, relabel(groups, parents), counts[l + 1]).targets;
  return order;
}

function cluster(graph: WeightedGraph, resolution: number): Clustering {
  const penalty = resolution / (sumOf(graph.volume) || 1);
  const first = leiden(graph, penalty);
  return graph.offsets[graph.volume.length] < 2 * FEW_EDGES ? leiden(graph, penalty, first.labels) : first;
}

/** Of the partition into single nodes. */
function modularityOf({ weights, volume }: WeightedGraph): number {
  const total = sumOf(volume) || 1;
  return 1 - sumOf(weights) / total - sumOf(volume.map((own) => (own / total) ** 2));
}

const compose = (first: Clustering, then: Clustering): Clustering => ({
  labels: relabel(first.labels.slice(), then.labels),
  count: then.count,
});

function absorbInto(graph: WeightedGraph, sizes: Float64Array, groups: Clustering, least: number, most?: number) {
  const { labels, count } = groups;
  return compose(groups, absorbSmall(quotient(graph, labels, count), sumsByLabel(sizes, labels, count), least, most));
}

/**
 * With `evenly`, each edge is divided by (volume of one end * volume of the other)^(1/4), and all nodes then get the
 * same volume. Much-linked pages would otherwise each gather a large group, and leave the rest in tiny ones.
 */
function copyToSplit(graph: WeightedGraph, evenly: boolean): WeightedGraph {
  const [offsets, targets, weights] = [graph.offsets.slice(), graph.targets.slice(), graph.weights.slice()];
  if (!evenly) return { offsets, targets, weights, volume: graph.volume };
  const scale = graph.volume.map((volume) => 1 / Math.sqrt(Math.sqrt(volume)));
  for (let v = 0; v < scale.length; v++)
    for (let e = offsets[v]; e < offsets[v + 1]; e++) weights[e] *= scale[v] * scale[targets[e]];
  return { offsets, targets, weights, volume: scale.fill(sumOf(weights) / scale.length) };
}

/** `steps` levels below `middle`, finest first, of which that one has the resolution `finest`. It uses up `inside`. */
function splitDown(
  inside: WeightedGraph,
  sizes: Float64Array,
  middle: Clustering,
  finest: number,
  steps: number,
): Clustering[] {
  const penalty = 1 / (sumOf(inside.volume) || 1);
  const levels = [middle];
  for (let step = 1; step <= steps && finest > 1; step++) {
    collectUnderPressure();
    cutBetween(inside, levels[0].labels);
    levels.unshift(absorbInto(inside, sizes, leiden(inside, penalty * finest ** (step / steps)), LEAST_PAGES));
  }
  return levels.slice(0, -1);
}

/** The top level, and one below it if the top themes would otherwise have too many children each. */
function mergeUp(graph: WeightedGraph, sizes: Float64Array): { levels: Clustering[]; other: number | undefined } {
  const single = { labels: identity(sizes.length), count: sizes.length };
  const pages = sumOf(sizes);
  const least = LEAST_TOP_SHARE * pages;
  const coarse = cluster(graph, TOP_RESOLUTION);
  const isLopsided = sumsByLabel(sizes, coarse.labels, coarse.count).some((size) => size > MOST_TOP_SHARE * pages);
  const broad = absorbInto(graph, sizes, isLopsided ? single : coarse, least, MOST_TOP_THEMES - 1);
  // One theme over everything says nothing.
  const top = broad.count > 1 || sizes.length > MOST_TOP_THEMES ? broad : single;
  const levels: Clustering[] = [];
  if (sizes.length > MOST_TOP_THEMES ** 2) {
    cutBetween(graph, top.labels);
    levels.push(absorbSmall(graph, sizes, 0, Math.ceil(Math.sqrt(sizes.length * MOST_TOP_THEMES))));
  }
  if (top.count < MOST_TOP_THEMES) return { levels: [...levels, top], other: undefined };
  const topSizes = sumsByLabel(sizes, top.labels, top.count);
  const bySize = identity(top.count).sort((a, b) => topSizes[b] - topSizes[a] || a - b);
  const listed = bySize.subarray(0, MOST_TOP_THEMES - 1);
  // If few pages are in the unlinked groups, those are all too small for the top.
  const large = listed.filter((g) => topSizes[g] >= least / 4);
  const shown = sumOf(Array.from(large, (g) => topSizes[g])) > pages / 2 ? large : listed;
  const labels = top.labels.map((g) => (shown.includes(g) ? g : bySize[top.count - 1]));
  const member = top.labels.indexOf(bySize[top.count - 1]);
  const count = compactLabels(labels);
  return { levels: [...levels, { labels, count }], other: labels[member] };
}
