// Finds the sites of some pages again, once their site has proved to be a platform.
import { NONE } from '../../../core/arrays.js';
import { gather } from '../../../core/gather.js';
import type { Task } from '../../../runtime/task.js';
import type { StoredRun } from '../../../store/run.js';
import type { Identity, PlatformPattern } from '../../../url/identity.js';
import { type ListFile, type MergeContext, readList, writeList } from './context.js';
import { namesIn, numberSpans, rangePages, SITES_STEP, type SpanSites } from './site-numbering.js';
import type { SiteTable } from './site-table.js';
import { identityOf, type KeyRules } from './urls.js';

/** A task's input stays small. */
const MOST_SPANS = 1024;
/** The pages are few beside all, so they are cut finer for several threads to have work. */
const TASKS_PER_RANGE = 4;

interface SplitInput {
  result: string;
  keys: KeyRules;
  platforms: ListFile<PlatformPattern>;
  /** `start, end` for each span of pages. */
  spans: number[];
}

/** A thread's rules for the load at hand. The patterns are slow to compile. */
const identities = new WeakMap<StoredRun, Identity>();

export const splitSites: Task<SplitInput, SpanSites> = {
  name: 'load/splitSites',
  isPure: true,
  run({ result, keys, platforms, spans }, { run }) {
    const identity = identities.get(run) ?? identityOf(keys).withPlatforms(readList(run, platforms));
    identities.set(run, identity);
    return numberSpans(namesIn(run, result), spans, identity);
  },
};

/** The pages of the marked sites, as spans for each task. */
function spansOf(siteOf: Uint32Array, isSplit: Uint8Array): number[][] {
  const mostPages = Math.ceil(rangePages(siteOf.length) / TASKS_PER_RANGE);
  const tasks: number[][] = [];
  let spans: number[] = [];
  for (let page = 0, room = 0; page < siteOf.length; page++) {
    if (isSplit[siteOf[page]] === 0) continue;
    if (room === 0 || spans.length === 2 * MOST_SPANS) {
      spans = [];
      tasks.push(spans);
      room = mostPages;
    }
    if (spans.length > 0 && spans[spans.length - 1] === page) spans[spans.length - 1]++;
    else spans.push(page, page + 1);
    room--;
  }
  return tasks;
}

/** Rewrites `siteOf`, and returns how many sites there then are. `platforms` has the listed ones too. */
export async function splitPlatforms(
  context: MergeContext,
  { siteOf, table }: { siteOf: Uint32Array; table: SiteTable },
  sites: number[],
  keys: KeyRules,
  platforms: PlatformPattern[],
): Promise<number> {
  const { workers, result, small } = context;
  const isSplit = new Uint8Array(table.count);
  for (const site of sites) isSplit[site] = 1;
  const list = writeList(context, 'platforms', platforms);
  const inputs = spansOf(siteOf, isSplit).map((spans) => ({ result, keys, platforms: list, spans }));
  let done = 0;
  for await (const found of workers.each(splitSites, inputs, { step: SITES_STEP, small })) {
    const numbers = table.addAll(found.sites);
    const { spans } = inputs[done++];
    for (let k = 0, at = 0; k < spans.length; at += spans[k + 1] - spans[k], k += 2)
      gather(numbers, found.siteOf, at, at + spans[k + 1] - spans[k], siteOf, spans[k]);
  }
  return renumber(siteOf, table.count);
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
