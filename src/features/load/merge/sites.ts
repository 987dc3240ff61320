// A site number for each page, and the platforms among the sites. Tasks number the sites of ranges of pages
// (site-numbering.ts), and this thread joins the ranges, so that sites are numbered in the order of their first pages.
// Those that prove to be platforms are then split (site-splitting.ts).
import { join } from 'node:path';
import { gather } from '../../../core/gather.js';
import { isRoomy } from '../../../runtime/memory.js';
import type { Task } from '../../../runtime/task.js';
import { openRows } from '../../../store/rows/index.js';
import type { StoredRun } from '../../../store/run.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { writeSections } from '../../../store/section-writer.js';
import type { Grain, Identity } from '../../../url/identity.js';
import { LISTED_PLATFORMS } from '../../../url/platform-list.js';
import type { MergeContext } from './context.js';
import { type HostCounts, namesIn, numberRange, type RangeSites, rangePages, SITES_STEP } from './site-numbering.js';
import { splitPlatforms } from './site-splitting.js';
import { SiteTable } from './site-table.js';
import { type PageSource, PlatformCandidates } from './unlisted-platforms.js';
import { identityOf, type KeyRules } from './urls.js';

/** The run's manifest holds them, so only the largest are kept. */
const MAX_UNLISTED = 2000;
/** Published domain graphs hold a few hosts by mistake. */
const STRAY_SUBDOMAINS = 0.01;

export interface Platform {
  /** As `--shared-host` takes it. */
  readonly pattern: string;
  readonly sites: number;
  /** Whether it is on the built-in list. If not, it was recognised from the snapshot. */
  readonly listed: boolean;
}

export interface Sites {
  readonly sites: number;
  /** The platforms that the snapshot has pages on, in the order in which their patterns are tried. */
  readonly platforms: Platform[];
  readonly nameGrain: Grain;
}

const listedPlatforms = ({ rules }: KeyRules) =>
  rules.platforms === false ? [] : LISTED_PLATFORMS.map((pattern) => ({ pattern, listed: true }));

/** A thread's rules for the load at hand. The patterns are slow to compile. */
const identities = new WeakMap<StoredRun, Identity>();

export const numberSites: Task<{ result: string; keys: KeyRules; from: number; to: number }, RangeSites> = {
  name: 'load/numberSites',
  isPure: true,
  run({ result, keys, from, to }, { run }) {
    const identity = identities.get(run) ?? identityOf(keys).withPlatforms(listedPlatforms(keys));
    identities.set(run, identity);
    return numberRange(namesIn(run, result), from, to, identity);
  },
};

/** Writes the result's graph.bin. It needs the pages' names and out-links. */
export async function findSites(context: MergeContext, pages: number, keys: KeyRules): Promise<Sites> {
  const { workers, result } = context;
  const names = namesIn(workers.run, result);
  // Platforms are judged by names from all over.
  if (isRoomy()) names.share();
  const { siteOf, table, candidates, counts } = await joinRanges(context, pages, keys);
  const rows = openRows(workers.run, join(result, 'out'));
  const source: PageSource = { url: (page) => names.text(page), row: (page) => rows.row(page) };
  const identity = identityOf(keys);
  const found = (keys.rules.platforms === false ? [] : candidates.platforms(source, identity, siteOf, table.count))
    .sort((a, b) => b.areas - a.areas)
    .slice(0, MAX_UNLISTED);
  const unlisted = [...new Set(found.map(({ pattern }) => pattern))]
    .filter((pattern) => !LISTED_PLATFORMS.includes(pattern))
    .map((pattern) => ({ pattern, listed: false }));
  const all = [...listedPlatforms(keys), ...unlisted];
  const split = found.map(({ site }) => site);
  const sites = unlisted.length > 0 ? await splitPlatforms(context, { siteOf, table }, split, keys, all) : table.count;
  writeSections(join(result, 'graph.bin'), { siteOf }, SMALL_BLOCKS);
  const platforms = all.flatMap(({ pattern, listed }) => {
    const known = table.patterns.get(pattern);
    return known ? [{ pattern, sites: known.sites, listed }] : [];
  });
  return { sites, platforms, nameGrain: grainOf(counts) };
}

async function joinRanges({ workers, result, small }: MergeContext, pages: number, keys: KeyRules) {
  const size = rangePages(pages);
  const inputs = Array.from({ length: Math.ceil(pages / size) }, (_, k) => ({
    result,
    keys,
    from: k * size,
    to: Math.min(pages, (k + 1) * size),
  }));
  const siteOf = new Uint32Array(pages);
  const table = new SiteTable();
  const candidates = new PlatformCandidates();
  const counts: HostCounts = { hosts: 0, subdomains: 0, paths: 0 };
  const weight = ({ from, to }: { from: number; to: number }) => to - from;
  for await (const range of workers.each(numberSites, inputs, { step: SITES_STEP, unit: 'pages', weight, small })) {
    gather(table.addAll(range.sites), range.siteOf, 0, range.siteOf.length, siteOf, range.first);
    candidates.addAll(range.candidates);
    for (const what of ['hosts', 'subdomains', 'paths'] as const) counts[what] += range.counts[what];
  }
  return { siteOf, table, candidates, counts };
}

function grainOf({ hosts, subdomains, paths }: HostCounts): Grain {
  if (paths > 0 || hosts === 0) return 'page';
  return subdomains > STRAY_SUBDOMAINS * hosts ? 'host' : 'domain';
}
