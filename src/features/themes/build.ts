// Makes the affiliates and the themes from the communities, and stores them. docs/themes.md describes the steps.
import { NONE, sharedUint32 } from '../../core/arrays.js';
import type { Shared } from '../../runtime/shared-arrays.js';
import type { StageContext } from '../../runtime/stage.js';
import { Snapshot, whileDecoding } from '../load/index.js';
import type { CoreList } from '../trawl/index.js';
import { dropGraphKernel } from './graph/graph-kernel.js';
import { clusterLevels, withoutFragments } from './graph/levels.js';
import { countOf, countsByLabel, relabel } from './labels.js';
import { leadersOf } from './leaders.js';
import { type Memberships, membershipsOf } from './memberships.js';
import { namesOf } from './names.js';
import { neighboursOf } from './neighbours.js';
import { buildNodeGraph } from './node-graph.js';
import { allLinks, endorsements, Passes } from './passes.js';
import { peripheryIsNoise } from './periphery.js';
import { placeCommunities, spansOf } from './placement.js';
import { type Affiliates, writeNoThemes, writeThemes } from './stored.js';
import type { ThemeSummary } from './summary.js';
import { affiliate, attach, score } from './tasks.js';
import { itemsByTheme, numberThemes } from './tree.js';

/** Clustering so many links page by page takes about two seconds. It must not depend on the memory budget. */
const MOST_LINKS = 2 ** 20;
/** A page that the clustered graph lacks is placed if it is within so many links of it. */
const ATTACH_ROUNDS = 3;
/** A round that places less than this share of the pages is the last. */
const WORTH_ANOTHER_ROUND = 0.05;

/** `members` has row 2c for the hubs of community c and row 2c + 1 for its authorities, best community first. */
export async function buildThemes(
  { run, workers, result }: Pick<StageContext, 'run' | 'workers' | 'result'>,
  members: CoreList,
  copied: Uint8Array,
  mostLinks = MOST_LINKS,
): Promise<ThemeSummary> {
  const { pages } = run.view(Snapshot);
  if (!copied.includes(0)) {
    writeNoThemes(result, pages, copied.length);
    return { themes: 0, topThemes: 0, levels: 0, themedPages: 0, affiliates: 0 };
  }
  await workers.freeMemory();
  const passes = new Passes(workers, 2 * mostLinks);
  let { affiliates, levels, leafOf, attaches } = await cluster(passes, members, copied, mostLinks);
  dropGraphKernel();
  await workers.freeMemory();
  const spans = spansOf(levels);
  const depth = levels.counts.length;
  for (let round = 1, unplaced = countOf(leafOf, NONE); attaches && round <= ATTACH_ROUNDS; round++) {
    const placement = workers.share(`theme-placement-${round}`, { leafOf, spans });
    leafOf = await passes.fill(
      attach,
      'placing pages',
      { placement, levels: depth },
      sharedUint32(pages),
      spans.byteLength,
    );
    workers.unshare(placement);
    const before = unplaced;
    unplaced = countOf(leafOf, NONE);
    if (before - unplaced < WORTH_ANOTHER_ROUND * pages) break;
  }
  workers.progress('placing communities');
  await workers.freeMemory();
  const communityLeaf = placeCommunities(members, copied, { leafOf, spans }, levels);

  const { tree, themeOfLeaf, themeOfTop } = numberThemes(levels, countsByLabel(leafOf, levels.counts[0]));
  const placement = workers.share('theme-placement', { leafOf, spans });
  const pageScores = new Uint8Array(pages * depth);
  await passes.fill(score, 'scoring pages', { placement, levels: depth }, pageScores, spans.byteLength);
  workers.unshare(placement);
  const pageTheme = relabel(leafOf, themeOfLeaf);

  workers.progress('choosing leading pages');
  await workers.freeMemory();
  const themePages = itemsByTheme(tree, pageTheme);
  const leaders = leadersOf(tree, themePages, { links: allLinks(run), scores: pageScores, levels: depth });
  const names = await namesOf(workers, { tree, leaders, pageTheme }, themePages, themeOfTop[levels.other]);
  await workers.freeMemory();
  const neighbours = neighboursOf(tree, levels.leafGraph, themeOfLeaf);
  dropGraphKernel();
  const communityTheme = relabel(communityLeaf, themeOfLeaf);
  writeThemes(result, {
    tree,
    names,
    leaders,
    neighbours,
    pageTheme,
    themePages,
    pageScores,
    communityTheme,
    affiliates,
  });
  return {
    themes: tree.size.length,
    topThemes: tree.firstChild[0],
    levels: Math.max(...tree.level.subarray(0, tree.firstChild[0])),
    themedPages: themePages.items.length,
    affiliates: pages - countOf(affiliates.community, NONE),
  };
}

async function cluster(passes: Passes, members: CoreList, copied: Uint8Array, mostLinks: number) {
  const { workers } = passes;
  const { pages } = workers.run.view(Snapshot);
  const memberships = membershipsOf(members, copied, pages);
  const shared = workers.share('theme-memberships', memberships);
  const [affiliates, isNoisy] = await Promise.all([
    affiliatesOf(passes, shared, memberships.isMember.length),
    // Other threads have their tasks by now, and start on them meanwhile.
    (async () => peripheryIsNoise(endorsements(workers.run), memberships))(),
  ]);
  await workers.freeMemory();
  const input = { members, memberships, shared, affiliateOf: affiliates.community, isNoisy, mostLinks };
  const { kind, nodeOf, sizes, graph } = await buildNodeGraph(passes, input);
  workers.unshare(shared);
  workers.progress('grouping into themes');
  await workers.freeMemory();
  const attaches = kind === 'endorsed page' || kind === 'cluster';
  const group = () => {
    const connected = withoutFragments(graph, sizes, nodesWithMembers(nodeOf, memberships.ofPage, sizes.length));
    const levels = clusterLevels(connected.graph, connected.sizes, kind === 'page' || kind === 'endorsed page');
    return { affiliates, levels, leafOf: relabel(nodeOf, relabel(connected.nodeOf, levels.leafOf)), attaches };
  };
  // Grouping takes one thread. If several passes over all links follow, the others decode those meanwhile.
  return whileDecoding(workers, attaches && workers.idleThreads > 0 ? Object.values(allLinks(workers.run)) : [], group);
}

async function affiliatesOf(
  passes: Passes,
  memberships: Shared<Memberships>,
  threadBytes: number,
): Promise<Affiliates> {
  const { pages } = passes.workers.run.view(Snapshot);
  const affiliates = { community: new Uint32Array(pages), scores: new Uint8Array(pages) };
  for await (const [{ from }, found] of passes.each(affiliate, 'finding affiliates', { memberships }, threadBytes)) {
    affiliates.community.set(found.community, from);
    affiliates.scores.set(found.scores, from);
  }
  return affiliates;
}

function nodesWithMembers(nodeOf: Uint32Array, memberships: Uint32Array, nodes: number): Float64Array {
  const hasMembers = new Float64Array(nodes);
  for (let page = 0; page < nodeOf.length; page++)
    if (nodeOf[page] !== NONE && memberships[page] !== NONE) hasMembers[nodeOf[page]] = 1;
  return hasMembers;
}
