// A site number for each page, and the platforms among the sites. Tasks number the sites of ranges of pages
// (site-numbering.ts), and this thread joins the ranges, so that sites are numbered in the order of their first pages.
import { join } from 'node:path';
import { NONE } from '../../../core/arrays.js';
import { gather } from '../../../core/gather.js';
import type { Task } from '../../../runtime/task.js';
import { openRows } from '../../../store/rows/index.js';
import type { StoredRun } from '../../../store/run.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { writeSections } from '../../../store/section-writer.js';
import type { HostSites } from '../../../url/host-sites.js';
import type { Grain, Identity } from '../../../url/identity.js';
import { LISTED_PLATFORMS } from '../../../url/platform-list.js';
import { ChosenNames, pageRunsOf } from '../names/page-names.js';
import type { MergeContext } from './context.js';
import { type HostCounts, numberRange, type RangeSites } from './site-numbering.js';
import { SiteTable } from './site-table.js';
import { type PageSource, PlatformCandidates } from './unlisted-platforms.js';
import { identityOf, type KeyRules } from './urls.js';

/** The run's manifest holds them, so only the largest are kept. */
const MAX_UNLISTED = 2000;
/** Published domain graphs hold a few hosts by mistake. */
const STRAY_SUBDOMAINS = 0.01;
/** A range has this many pages, or more where that would make too many tasks. */
const RANGE_PAGES = 1 << 16;
const MOST_RANGES = 1024;
const STEP = 'finding sites';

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

function namesIn(run: StoredRun, result: string): ChosenNames {
  const file = run.open(join(result, 'pages.bin'));
  return new ChosenNames(run, file, pageRunsOf(file));
}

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
  const { siteOf, table, candidates, counts } = await joinRanges(context, pages, keys);
  const names = namesIn(workers.run, result);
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
  if (unlisted.length > 0) {
    const isSplit = new Uint8Array(table.count);
    for (const { site } of found) isSplit[site] = 1;
    split(siteOf, isSplit, table, source, identity.withPlatforms(all));
  }
  const sites = unlisted.length > 0 ? renumber(siteOf, table.count) : table.count;
  writeSections(join(result, 'graph.bin'), { siteOf }, SMALL_BLOCKS);
  const platforms = all.flatMap(({ pattern, listed }) => {
    const known = table.patterns.get(pattern);
    return known ? [{ pattern, sites: known.sites, listed }] : [];
  });
  return { sites, platforms, nameGrain: grainOf(counts) };
}

async function joinRanges({ workers, result, small }: MergeContext, pages: number, keys: KeyRules) {
  const size = Math.ceil(Math.max(Number(process.env.WEBTRAWL_PARTITION_SIZE) || RANGE_PAGES, pages / MOST_RANGES));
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
  for await (const range of workers.each(numberSites, inputs, { step: STEP, unit: 'pages', weight, small })) {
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

/** Finds the sites of the marked sites' pages again, by `identity`. */
function split(siteOf: Uint32Array, isSplit: Uint8Array, table: SiteTable, source: PageSource, identity: Identity) {
  let last: { name: string; host: HostSites } | undefined;
  for (let page = 0; page < siteOf.length; page++) {
    const place = isSplit[siteOf[page]] ? identity.place(source.url(page)) : undefined;
    if (!place) continue;
    if (last?.name !== place.host) last = { name: place.host, host: identity.sitesOfHost(place.host) };
    const { site, pattern } = last.host.at(place.path);
    siteOf[page] = table.intern(site, pattern?.text);
  }
}

/** Numbers the sites that still have pages in the order of their first ones, and returns how many they are. */
function renumber(siteOf: Uint32Array, bound: number): number {
  const renumbered = new Uint32Array(bound).fill(NONE);
  let sites = 0;
  for (let page = 0; page < siteOf.length; page++) {
    if (renumbered[siteOf[page]] === NONE) renumbered[siteOf[page]] = sites++;
    siteOf[page] = renumbered[siteOf[page]];
  }
  return sites;
}
