// Merges shards into one snapshot, as tasks in bounded memory. The result depends on what the shards hold, not on
// how the inputs were cut. This thread keeps a few numbers for each URL, and never the names or the links.
//
//   numbers.ts   the page numbers that the inputs write out
//   urls.ts      an external sort of the names numbers the URLs; a graph of numbers alone skips this and the next two
//   content.ts   the records that stand for each URL
//   pages.ts     redirects, filters and unused URLs; grain.ts folds pages into hosts or domains
//   links.ts     an external sort of the links gives the forward rows, which are then transposed
//   sites.ts     each page's site
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { BitSet } from '../../../core/bit-set.js';
import { WebtrawlError } from '../../../core/errors.js';
import { requireMemory } from '../../../core/memory-budget.js';
import type { StageContext } from '../../../runtime/stage.js';
import { digest } from '../../../store/digest.js';
import { openRows } from '../../../store/rows/index.js';
import { partitionSize } from '../../../store/rows/layout.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { writeSections } from '../../../store/section-writer.js';
import type { LoadSettings } from '../settings.js';
import type { ShardRecord } from '../shard.js';
import { transposeRows } from '../transpose.js';
import { linksIn, type MergeContext } from './context.js';
import { buildRows } from './links.js';
import { linkedShards, numberNamedPages } from './named-pages.js';
import { writeNumbers, writtenNumbers } from './numbers.js';
import { findSites, type Sites } from './sites.js';
import type { LinkSource } from './spill.js';
import type { KeyRules } from './urls.js';

/** Below this many names and links, handing tasks to threads takes longer than doing them. */
const SMALL_ITEMS = 200_000;
const FOLDER = 'merge-';

/** `context.result` holds the shards. Returns the snapshot's counts, and what the merge left out. */
export async function mergeShards(stage: StageContext, records: ShardRecord[], settings: LoadSettings) {
  const name = FOLDER + digest([stage.key, records, partitionSize(0)]);
  const isResumed = existsSync(join(stage.work, name));
  try {
    return await merge(startMerge(stage, name, records, settings));
  } catch (error) {
    if (!(isResumed && error instanceof WebtrawlError && error.code === 'damaged')) throw error;
    // A file of the attempt that was killed is gone or damaged. All of them can be made again from the shards.
    return merge(startMerge(stage, `${name}-again`, records, settings));
  }
}

function startMerge(
  { work, result, workers }: StageContext,
  name: string,
  records: ShardRecord[],
  settings: LoadSettings,
) {
  const folder = join(work, name);
  // Finished tasks are remembered only as long as their files are kept.
  const stale = readdirSync(work).filter((entry) => entry.startsWith(FOLDER) && entry !== name);
  for (const entry of existsSync(folder) ? stale : ['tasks', ...stale])
    rmSync(join(work, entry), { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  let firstRecord = 0;
  const shards = records.map((shard, index) => {
    firstRecord += shard.records;
    return { ...shard, path: join(result, shard.file), index, firstRecord: firstRecord - shard.records };
  });
  const skipped: Record<string, number> = {};
  const skip = (what: string, count: number) => {
    if (count > 0) skipped[what] = (skipped[what] ?? 0) + count;
  };
  const small = shards.reduce((sum, { names }) => sum + names, linksIn(shards)) < SMALL_ITEMS;
  return { result, folder, shards, settings, workers, small, skip, skipped };
}

async function merge(context: MergeContext & { skipped: Record<string, number> }) {
  const { shards, settings, workers, result, folder, skipped } = context;
  const { fold, grain, sharedHost, platforms, domain, include, exclude } = settings;
  const bareHosts = shards.some(({ hasWebAddress }) => hasWebAddress) ? 'urls' : 'hosts';
  const keys: KeyRules = { rules: { fold, grain, sharedHost, platforms }, bareHosts };
  const numbers = await writtenNumbers(context);
  const hasNames = shards.some(({ names }) => names > 0) || [...domain, ...include, ...exclude].length > 0;
  const { source, ...counts } = hasNames
    ? await numberNamedPages(context, numbers, keys)
    : numberPages(context, numbers);
  const { pages } = source;
  await workers.freeMemory();
  const links = await buildRows(context, 'out', source);
  workers.unshare(source.tables);
  workers.unshare(source.lookup.arrays);
  await workers.freeMemory();

  const out = openRows(workers.run, join(result, 'out'));
  workers.willKeep(join(folder, 'in'));
  await transposeRows(workers, out, join(folder, 'in'), { to: join(result, 'in') });
  await workers.freeMemory();
  if (!hasNames) writeSections(join(result, 'graph.bin'), {});
  const sites: Sites = hasNames
    ? await findSites(context, pages, keys)
    : { sites: pages, platforms: [], nameGrain: 'page' };
  return { pages, ...counts, bareHosts: keys.bareHosts, ...sites, ...links, skipped };
}

/** A graph of numbers alone stores no names: a page is its number's rank. */
function numberPages(context: MergeContext, numbers: BitSet) {
  const { workers, result } = context;
  const pages = numbers.count();
  requireMemory(pages);
  const firstNumber = numbers.startOfRange();
  writeSections(
    join(result, 'pages.bin'),
    firstNumber === undefined
      ? (writer) => writeNumbers(writer, numbers)
      : { firstNumber: Uint32Array.of(firstNumber) },
    SMALL_BLOCKS,
  );
  const lookup = { arrays: workers.share('numbers', { words: numbers.words, before: numbers.before }), firstNumber };
  const source: LinkSource = { shards: linkedShards(context), lookup, tables: workers.share('ranks', {}), pages };
  return { source, captured: 0, unnamedVertices: 0 };
}
