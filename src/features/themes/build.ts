// Makes the themes and the affiliates from the communities. The graph is the links of the communities' members.
import { NONE } from '../../core/arrays.js';
import { buildAdjacency, row } from '../../core/csr.js';
import type { StageContext } from '../../runtime/stage.js';
import { Snapshot } from '../load/index.js';
import { SnapshotNamer } from '../naming/index.js';
import { Pruned } from '../prune/index.js';
import type { CoreList } from '../trawl/index.js';
import { leiden } from './leiden.js';
import { FULL_SCORE, writeThemes } from './stored.js';
import type { ThemeSummary } from './summary.js';
import { itemsByTheme, numberThemes } from './tree.js';
import { quotient, SparseSums, type WeightedGraph } from './weighted-graph.js';

const RESOLUTIONS = [10, 3, 1, 0.3];
const LEADERS = 48;

export async function buildThemes(
  { run, result }: StageContext,
  members: CoreList,
  copied: Uint8Array,
): Promise<ThemeSummary> {
  const { pages } = run.view(Snapshot);
  const membersOf = (c: number) => members.pages.subarray(members.offsets[2 * c], members.offsets[2 * c + 2]);
  const best = new Uint32Array(pages).fill(NONE);
  for (let c = copied.length - 1; c >= 0; c--) if (!copied[c]) for (const page of membersOf(c)) best[page] = c;
  const out = run.view(Pruned).endorsementRows;
  const links = buildAdjacency(pages, (visit) => {
    for (let page = 0; page < pages; page++)
      for (const to of out.row(page))
        if (best[page] !== NONE || best[to] !== NONE) visit(Uint32Array.of(page, to, to, page));
  });
  const volume = new Float64Array(pages).map((_, page) => row(links, page).length);
  let graph: WeightedGraph = { ...links, weights: new Float32Array(links.targets.length).fill(1), volume };
  const steps = RESOLUTIONS.map((resolution) => {
    const step = leiden(graph, resolution / links.targets.length);
    graph = quotient(graph, step.labels, step.count);
    return step;
  });
  const sizes = new Uint32Array(steps[0].count);
  for (let page = 0; page < pages; page++) if (volume[page] > 0) sizes[steps[0].labels[page]]++;
  const hierarchy = { counts: steps.map(({ count }) => count), above: steps.slice(1).map(({ labels }) => labels) };
  const { tree, themeOfLeaf } = numberThemes(hierarchy, sizes);
  const pageTheme = steps[0].labels.map((leaf) => themeOfLeaf[leaf]);
  const levels = tree.level.reduce((a, b) => Math.max(a, b), 0);
  const up = (theme: number, level: number): number =>
    theme === NONE || tree.level[theme] >= level || tree.parent[theme] === NONE ? theme : up(tree.parent[theme], level);

  const sums = new SparseSums(Math.max(copied.length, tree.size.length));
  const commonest = (items: Uint32Array, labels: Uint32Array): [label: number, share: number] => {
    sums.clear();
    for (const item of items) if (labels[item] !== NONE) sums.add(labels[item], 1);
    const label = sums.keys.subarray(0, sums.size).reduce((a, b) => (sums.sums[a] >= sums.sums[b] ? a : b), NONE);
    return [label, sums.sums[label] / items.length];
  };
  const pageScores = new Uint8Array(pages * levels);
  const affiliates = { community: new Uint32Array(pages).fill(NONE), scores: new Uint8Array(pages) };
  for (let page = 0; page < pages; page++) {
    if (volume[page] === 0) continue;
    const around = row(links, page);
    for (let l = 0; l < levels; l++) {
      const inside = around.filter((other) => up(pageTheme[other], l + 1) === up(pageTheme[page], l + 1));
      pageScores[page * levels + l] = (FULL_SCORE * inside.length) / around.length;
    }
    const [community, share] = commonest(around, best);
    if (best[page] !== NONE || !(share > 0.5) || around.length < 2) continue;
    affiliates.community[page] = community;
    affiliates.scores[page] = FULL_SCORE * share;
  }
  const communityTheme = Uint32Array.from(copied, (isCopied, c) =>
    isCopied ? NONE : commonest(membersOf(c), pageTheme)[0],
  );

  const { items, start, count } = itemsByTheme(tree, pageTheme);
  const leading = Array.from(start, (from, t) =>
    items
      .slice(from, from + count[t])
      .sort((a, b) => volume[b] - volume[a] || a - b)
      .subarray(0, LEADERS),
  );
  const leaders = {
    offsets: new Uint32Array(leading.length + 1),
    targets: Uint32Array.from(leading.flatMap((l) => [...l])),
  };
  for (const [t, { length }] of leading.entries()) leaders.offsets[t + 1] = leaders.offsets[t] + length;
  const names = leading.map((authorities) => run.view(SnapshotNamer).name({ hubs: new Uint32Array(), authorities }));
  const neighbours = {
    offsets: new Uint32Array(leading.length + 1),
    targets: new Uint32Array(),
    weights: new Float32Array(),
  };
  writeThemes(result, { tree, names, leaders, neighbours, pageTheme, pageScores, communityTheme, affiliates });
  return {
    themes: tree.size.length,
    topThemes: tree.firstChild[0],
    levels,
    themedPages: items.length,
    affiliates: affiliates.community.filter((community) => community !== NONE).length,
  };
}
