// Each theme's closest siblings, by the weight of the edges between them.
import { NONE } from '../../core/arrays.js';
import { topIndices } from '../../core/top.js';
import { quotient, type WeightedGraph } from './graph/weighted-graph.js';
import type { ThemeColumns } from './stored.js';
import type { ThemeTree } from './tree.js';

const NEIGHBOURS = 8;

/** `leafGraph` has a node for each level-1 group, and `themeOfLeaf` their themes. */
export function neighboursOf(
  tree: ThemeTree,
  leafGraph: WeightedGraph,
  themeOfLeaf: Uint32Array,
): ThemeColumns['neighbours'] {
  const { level, parent, firstChild } = tree;
  const graphs = [quotient(leafGraph, themeOfLeaf, level.length)];
  const levels = Math.max(...level.subarray(0, firstChild[0]));
  for (let l = 1; l < levels; l++) graphs.push(quotient(graphs[l - 1], liftedFrom(tree, l), level.length));
  const offsets = new Uint32Array(level.length + 1);
  const targets = new Uint32Array(NEIGHBOURS * level.length);
  const weights = new Float32Array(targets.length);
  let end = 0;
  const addClosest = (theme: number, graph: WeightedGraph) => {
    const start = graph.offsets[theme];
    const closest = topIndices(toSiblings(graph, parent, theme), NEIGHBOURS);
    for (let k = 0; k < closest.length; k++, end++) {
      targets[end] = graph.targets[start + closest[k]];
      weights[end] = graph.weights[start + closest[k]];
    }
    offsets[theme + 1] = end;
  };
  for (let theme = 0; theme < level.length; theme++)
    addClosest(theme, graphs[(parent[theme] === NONE ? levels : level[theme]) - 1]);
  return { offsets, targets: targets.subarray(0, end), weights: weights.subarray(0, end) };
}

/** For each theme of a level its parent, if it has one; for any other, itself. */
function liftedFrom({ level, parent }: ThemeTree, lifted: number): Uint32Array {
  const up = new Uint32Array(level.length);
  for (let theme = 0; theme < up.length; theme++)
    up[theme] = level[theme] === lifted && parent[theme] !== NONE ? parent[theme] : theme;
  return up;
}

/** The weights of a theme's edges, with 0 for those to other parents' children. */
function toSiblings({ offsets, targets, weights }: WeightedGraph, parent: Uint32Array, theme: number): number[] {
  const found: number[] = [];
  for (let e = offsets[theme]; e < offsets[theme + 1]; e++)
    found.push(parent[targets[e]] === parent[theme] ? weights[e] : 0);
  return found;
}
