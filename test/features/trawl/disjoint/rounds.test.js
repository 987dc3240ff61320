import { afterEach, expect, it, vi } from 'vitest';
import { setMemoryBudget } from '../../../../src/core/memory-budget.js';
import { resolveSettings } from '../../../../src/core/settings.js';
import { prune, pruneSettings, withScratch } from '../../../../src/features/prune/index.js';
import { findDisjoint } from '../../../../src/features/trawl/disjoint/rounds.js';
import { Cores } from '../../../../src/features/trawl/stored.js';
import { withWorkers } from '../../../../src/runtime/workers.js';
import { SectionFile } from '../../../../src/store/section-file.js';
import { folderWith, linksOf, linkTable, loadFiles } from '../../../support/runs.js';
import { arraysOf, block, isLargeEnough, maximalCores, randomLinks, range } from '../graphs.js';

const THREE = { fans: 3, centers: 3 };

async function trawl(links, partLinks) {
  const { run, snapshot } = await loadFiles({ 'links.tsv': linkTable(links) });
  const folder = folderWith();
  const steps = [];
  const control = { threads: 1, onProgress: ({ step, done }) => done === 0 && steps.push(step) };
  await withWorkers('trawl', run, control, (workers) =>
    withScratch(workers, async (scratch) => {
      const pruned = await prune(scratch, resolveSettings(pruneSettings, { raw: true, maxIndegree: 1000 }));
      await findDisjoint(scratch, pruned, { size: THREE, limit: Number.MAX_SAFE_INTEGER }, folder, partLinks);
    }),
  );
  const stored = new Cores({ file: (_stage, name) => new SectionFile(`${folder}/${name}`) });
  const named = (pages) => pages.map((page) => Number(snapshot.url(page))).sort((a, b) => a - b);
  expect(linksOf(snapshot)).toHaveLength(links.length);
  return {
    cores: arraysOf(stored.slice(0, stored.count)).map((core) => core.map(named)),
    rounds: steps.filter((step) => step === 'peeling').length,
  };
}

afterEach(() => {
  vi.unstubAllEnvs();
  setMemoryBudget({ bytes: Number.POSITIVE_INFINITY, threads: 1 });
});

it.each([0.15, 0.5])('parts that cut cores still leave none, at density %d', async (density) => {
  const links = randomLinks(60, 60, density, 3);
  const { cores, rounds } = await trawl(links, 30);
  expect(rounds).toBeGreaterThan(1);
  const left = new Map(links.map((link) => [String(link), link]));
  for (const core of cores) {
    expect(isLargeEnough(core, THREE)).toBe(true);
    expect(block(...core).every((link) => left.delete(String(link)))).toBe(true);
  }
  expect(maximalCores([...left.values()], THREE)).toEqual([]);
  const sizes = cores.map(([fans, centers]) => fans.length * centers.length);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
});

it('blocks whose pages lie far apart stay in one piece', async () => {
  const blocks = range(12).map((k) => [0, 1000].map((side) => range(8).map((page) => side + 12 * page + k)));
  const { cores } = await trawl(
    blocks.flatMap((sides) => block(...sides)),
    100,
  );
  expect(cores.toSorted((a, b) => a[0][0] - b[0][0])).toEqual(blocks);
});

it('gives the same cores with tiny partitions and a tiny budget', async () => {
  // The long tail of pages makes the rows too large to be held whatever the budget.
  const links = [...randomLinks(80, 80, 0.2, 5), ...range(100_000, 100).map((page) => [page, page + 100_000])];
  const unbounded = await trawl(links, 200);
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '20000');
  setMemoryBudget({ bytes: 10_000, threads: 1 });
  expect(await trawl(links, 200)).toEqual(unbounded);
});
