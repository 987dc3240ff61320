// Runs with themes, and what must hold of any tree.
import { expect } from 'vitest';
import { expand } from '../../../src/features/community/expand.js';
import { expandStage } from '../../../src/features/community/stage.js';
import { Communities } from '../../../src/features/community/stored.js';
import { Snapshot } from '../../../src/features/load/index.js';
import { buildThemes } from '../../../src/features/themes/build.js';
import { graphOfEdges } from '../../../src/features/themes/graph/weighted-graph.js';
import { Themes } from '../../../src/features/themes/index.js';
import { trawlRun } from '../../../src/features/trawl/trawl.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { jsonLines, linkTable, loadFiles } from '../../support/runs.js';
import { range } from '../community/support.js';

/** From `[a, b, weight]`. */
export const graphOf = (nodes, edges) =>
  graphOfEdges(nodes, [
    {
      ends: Uint32Array.from(edges.flatMap((edge) => edge.slice(0, 2))),
      weights: Float32Array.from(edges, (edge) => edge[2] ?? 1),
    },
  ]);

/** A small `mostLinks` makes a small web take the path of a large one. */
export async function themesOf(links, { records, mostLinks, threads = 1 } = {}) {
  const files = { 'links.tsv': linkTable(links), ...(records && { 'pages.jsonl': jsonLines(records) }) };
  const { folder } = await loadFiles(files);
  const stage = {
    ...expandStage,
    async run(context, settings) {
      const { summary, members, copied } = await expand(context, settings);
      return { ...summary, ...(await buildThemes(context, members, copied, mostLinks)) };
    },
  };
  const summary = await withSession(folder, { threads }, async (session) => {
    await trawlRun(session, {});
    return session.stage(stage, {});
  });
  const run = new StoredRun(folder);
  const found = { run, summary, themes: Themes.of(run), snapshot: run.view(Snapshot) };
  expectSoundTree(found);
  return found;
}

/** The best F1 of any theme against these URLs. */
export function bestFit({ themes, snapshot }, urls) {
  const wanted = new Set(urls.map((url) => snapshot.find(url)));
  const fit = (pages) => (2 * pages.filter((page) => wanted.has(page)).length) / (pages.length + wanted.size);
  return Math.max(...range(themes.count, (id) => fit(themes.pages(id))));
}

function expectSoundTree({ run, summary, themes, snapshot }) {
  expect(themes.top.length).toBeLessThanOrEqual(20);
  expect(themes.levels).toBeLessThanOrEqual(5);
  expect(summary).toMatchObject({ themes: themes.count, topThemes: themes.top.length, levels: themes.levels });
  const pagesOf = range(themes.count, () => new Set());
  const faults = [];
  for (let page = 0; page < snapshot.pages; page++) {
    const path = themes.ofPage(page);
    if (path.length > 0 && path.length !== themes.levels) faults.push(`page ${page} lacks a level`);
    for (const [l, { theme, score }] of path.entries()) {
      pagesOf[theme].add(page);
      if (!(score > 0 && score <= 1 && score >= (path[l - 1]?.score ?? 0))) faults.push(`page ${page} scores ${score}`);
    }
  }
  for (let id = 0; id < themes.count; id++) {
    const { level, parent, name, pages } = themes.theme(id);
    const names = themes.children(id).map((child) => themes.theme(child).name);
    const isOwn = (page) => pagesOf[id].has(page);
    if (parent !== null && themes.theme(parent).level !== level + 1) faults.push(`theme ${id} skips a level`);
    if (!name || new Set(names).size < names.length) faults.push(`theme ${id} has bad names`);
    if (pages === 0 || pages !== pagesOf[id].size || !themes.pages(id).every(isOwn)) faults.push(`theme ${id}: pages`);
    if (themes.leadingPages(id).length === 0 || !themes.leadingPages(id).every(isOwn))
      faults.push(`theme ${id}: leaders`);
    if (themes.neighbours(id).some(({ theme }) => themes.theme(theme).parent !== parent))
      faults.push(`theme ${id}: neighbours`);
  }
  const communities = run.view(Communities);
  for (let c = 0; c < communities.count; c++) {
    const leaf = themes.ofCommunity(c);
    if ((leaf === null) !== communities.record(c).copied) faults.push(`community ${c} has theme ${leaf}`);
    if (leaf !== null && !themes.path(leaf).every((id) => themes.communities(id).includes(c)))
      faults.push(`community ${c} is unlisted`);
  }
  expect(faults).toEqual([]);
}
