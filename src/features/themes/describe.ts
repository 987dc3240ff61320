// What a reader sees of each theme: its leading pages, its name, and its closest siblings.
import { NONE, Uint32List } from '../../core/arrays.js';
import { type Adjacency, row } from '../../core/csr.js';
import { topIndices } from '../../core/top.js';
import { PRESSURE_SHARE, usesOver } from '../../runtime/memory.js';
import type { Workers } from '../../runtime/workers.js';
import { finishTreeNames, prepareToName } from '../naming/index.js';
import type { ThemeColumns, ThemeName } from './stored.js';
import { nameThemes, type Siblings } from './tasks.js';
import type { ThemeItems, ThemeTree } from './tree.js';
import { identity, quotient, type WeightedGraph } from './weighted-graph.js';

const LEADERS = 32;
/** A broad theme is named from its leaders and from pages spread over its parts, so many in all. */
const NAMING_PAGES = 160;
const NEIGHBOURS = 8;
const THEMES_A_TASK = 256;
const OTHER: ThemeName = { name: 'Other', terms: [] };

function rowsOf(count: number, fill: (r: number) => Iterable<number>): Adjacency {
  const offsets = new Uint32Array(count + 1);
  const targets = new Uint32List();
  for (let r = 0; r < count; r++) {
    for (const target of fill(r)) targets.push(target);
    offsets[r + 1] = targets.length;
  }
  return { offsets, targets: targets.view() };
}

/** A parent's leaders are the strongest of its children's. */
export function leadersOf(
  tree: ThemeTree,
  pages: ThemeItems,
  strength: (page: number, level: number) => number,
): Adjacency {
  const { level, firstChild, size } = tree;
  const offsets = new Uint32Array(size.length + 1);
  for (let theme = 0; theme < size.length; theme++)
    offsets[theme + 1] = offsets[theme] + Math.min(LEADERS, size[theme]);
  const targets = new Uint32Array(offsets[size.length]);
  for (let theme = size.length - 1; theme >= 0; theme--) {
    const candidates =
      level[theme] === 1
        ? pages.items.subarray(pages.start[theme], pages.start[theme] + size[theme])
        : targets.subarray(offsets[firstChild[theme]], offsets[firstChild[theme + 1]]);
    const strengths = new Float32Array(candidates.length);
    for (let k = 0; k < candidates.length; k++) strengths[k] = strength(candidates[k], level[theme]);
    for (const [rank, k] of topIndices(strengths, LEADERS).entries()) targets[offsets[theme] + rank] = candidates[k];
  }
  return { offsets, targets };
}

/** Each level-1 theme under a theme gives of its leaders in proportion to its size. */
function pagesToName(tree: ThemeTree, pages: ThemeItems, leaders: Adjacency, pageTheme: Uint32Array): Adjacency {
  return rowsOf(tree.size.length, (theme) => {
    if (tree.size[theme] <= LEADERS) return row(leaders, theme);
    const chosen = new Set(row(leaders, theme));
    const draws = Math.min(NAMING_PAGES - LEADERS, tree.size[theme]);
    for (let k = 0, leaf = NONE, rank = 0; k < draws; k++, rank++) {
      const page = pages.items[pages.start[theme] + Math.floor(((k + 0.5) * tree.size[theme]) / draws)];
      if (pageTheme[page] !== leaf) [leaf, rank] = [pageTheme[page], 0];
      chosen.add(rank < Math.min(LEADERS, tree.size[leaf]) ? leaders.targets[leaders.offsets[leaf] + rank] : page);
    }
    return chosen;
  });
}

/** Names from the top down, as a name should not repeat its parent's. `other` is the theme of unrelated groups, or NONE. */
export async function namesOf(
  workers: Workers,
  { tree, leaders, pageTheme }: Pick<ThemeColumns, 'tree' | 'leaders' | 'pageTheme'>,
  pages: ThemeItems,
  other: number,
): Promise<ThemeName[]> {
  const { firstChild, size } = tree;
  const names = new Array<ThemeName>(size.length);
  prepareToName(workers.run, size.length);
  const themes = workers.share('theme-pages', { ...pagesToName(tree, pages, leaders, pageTheme), size });
  let families: Siblings[] = [{ from: 0, to: firstChild[0], parentTerms: [] }];
  for (let from = 0, to = firstChild[0]; from < to; [from, to] = [to, firstChild[to]]) {
    const batches: Siblings[][] = [];
    for (const family of families) {
      const batch = batches.at(-1);
      if (batch && family.to - batch[0].from <= THEMES_A_TASK) batch.push(family);
      else batches.push([family]);
    }
    const inputs = batches.map((batch) => ({ themes, families: batch }));
    // The names are held on this thread, and under a short budget they need the threads' room.
    const isShort = usesOver(PRESSURE_SHARE);
    if (isShort) await workers.freeMemory();
    const small = inputs.length < 3 || isShort;
    const named = (await workers.map(nameThemes, inputs, { step: 'naming themes', small })).flat();
    let k = 0;
    for (const family of families) for (let theme = family.from; theme < family.to; theme++) names[theme] = named[k++];
    if (other >= from && other < to) names[other] = OTHER;
    families = [];
    for (let theme = from; theme < to; theme++) {
      const children = { from: firstChild[theme], to: firstChild[theme + 1], parentTerms: names[theme].terms };
      if (children.to - children.from === 1) names[children.from] = names[theme];
      else if (children.to > children.from) families.push(children);
    }
  }
  workers.unshare(themes);
  finishTreeNames(names, tree);
  return names;
}

/** `leafGraph` has a node for each level-1 group, and `themeOfLeaf` their themes. */
export function neighboursOf(
  tree: ThemeTree,
  leafGraph: WeightedGraph,
  themeOfLeaf: Uint32Array,
): ThemeColumns['neighbours'] {
  const { level, parent } = tree;
  const graphs = [quotient(leafGraph, themeOfLeaf, level.length)];
  const levels = level.reduce((highest, own) => Math.max(highest, own), 0);
  for (let l = 1; l < levels; l++) {
    const up = identity(level.length).map((theme) =>
      level[theme] === l && parent[theme] !== NONE ? parent[theme] : theme,
    );
    graphs.push(quotient(graphs[l - 1], up, level.length));
  }
  const weights: number[] = [];
  const rows = rowsOf(level.length, (theme) => {
    const graph = graphs[(parent[theme] === NONE ? levels : level[theme]) - 1];
    const others = row(graph, theme);
    const toSiblings = graph.weights
      .subarray(graph.offsets[theme], graph.offsets[theme + 1])
      .map((weight, k) => (parent[others[k]] === parent[theme] ? weight : 0));
    const closest = topIndices(toSiblings, NEIGHBOURS);
    weights.push(...closest.map((k) => toSiblings[k]));
    return closest.map((k) => others[k]);
  });
  return { ...rows, weights: Float32Array.from(weights) };
}
