// What to tell a user whose trawl found no core. Each change of settings is tried before it is advised, so that the
// advice leads to a result, and the cause that it names is one without which there would be cores.
import { type Workers, withWorkers } from '../../runtime/workers.js';
import {
  type PrunedLinks,
  type PruneRule,
  type PruneSettings,
  prune,
  type RuleCount,
  withScratch,
} from '../prune/index.js';
import type { CoreSize } from './bipartite.js';
import { coreCount } from './core-list.js';
import { disjointCores } from './disjoint/cover.js';
import { keptInMemory } from './in-memory.js';
import { peel } from './peel.js';
import type { TrawlSettings } from './settings.js';
import type { Advice } from './summary.js';

/** Each trial prunes afresh, so on a larger snapshot they would take much longer than the trawl did. */
const MOST_LINKS = 2_000_000;
/** A trial that has found no core after this many steps of the search counts as having none. */
const MOST_STEPS = 200_000;

const RELAXED: Record<PruneRule, [flags: string, change: Partial<PruneSettings>]> = {
  'max-indegree': ['no --max-indegree', { maxIndegree: undefined }],
  nofollow: ['--keep-nofollow', { keepNofollow: true }],
  internal: ['--keep-internal', { keepInternal: true }],
  menus: ['--keep-menus', { keepMenus: true }],
  farms: ['--keep-farms', { keepFarms: true }],
  mirrors: ['--keep-mirrors', { keepMirrors: true }],
  'min-sites': ['--min-sites 1', { minSites: 1 }],
  popular: ['--keep-popular', { keepPopular: true }],
};

function hasCore({ endorsementRows, filter, kept, siteOf }: PrunedLinks, size: CoreSize): boolean {
  const { graph } = peel(keptInMemory(endorsementRows, filter, kept), size, siteOf);
  let steps = 0;
  return coreCount(disjointCores(graph, size, (cores) => cores > 0 || ++steps > MOST_STEPS).cores) > 0;
}

/** Halves the larger side, down to (2,2). */
function* smallerSizes({ fans, centers }: CoreSize): Generator<CoreSize> {
  const halved = (side: number) => (side > 3 ? Math.max(3, side >> 1) : 2);
  if (fans <= 2 && centers <= 2) return;
  const size = fans >= centers ? { fans: halved(fans), centers } : { fans, centers: halved(centers) };
  yield size;
  yield* smallerSizes(size);
}

/** Nothing if the snapshot is too large for trials, or none of them gave a core. */
export async function advise(
  workers: Workers,
  pruned: PrunedLinks,
  settings: TrawlSettings & PruneSettings,
): Promise<Advice | undefined> {
  const { run, threads, signal } = workers;
  if (pruned.rules.reduce((sum, rule) => sum + rule.links, pruned.kept) > MOST_LINKS) return undefined;
  const gives = (change: Partial<PruneSettings>, size: CoreSize = settings) => {
    workers.progress('looking for settings that give cores');
    return withWorkers('trawl', run, { threads, signal }, (trial) =>
      withScratch(trial, async (scratch) => hasCore(await prune(scratch, { ...settings, ...change }), size)),
    );
  };
  const plain = { raw: true, maxIndegree: undefined };
  const isCapped = settings.maxIndegree !== undefined;
  const plainFlags = [...(settings.raw ? [] : ['--raw']), ...(isCapped ? ['no --max-indegree'] : [])].join(' and ');
  if (plainFlags !== '' && (await gives(plain))) {
    const [keepInternal, independent] = RELAXED.internal;
    if (pruned.siteOf && hasCore({ ...pruned, siteOf: undefined }, settings) && (await gives(independent)))
      return { cause: `No core has fans on ${settings.fans} different sites`, flags: keepInternal };
    // --keep-internal relaxes more than its own rule, so that rule is blamed last.
    const order = ({ rule, links }: RuleCount) => (rule === 'internal' ? 0 : links);
    for (const { rule, what } of pruned.rules.filter(({ links }) => links > 0).sort((a, b) => order(b) - order(a))) {
      const [flags, change] = RELAXED[rule];
      if (await gives(change)) return { cause: `Every core was lost with the ${what}`, flags };
    }
    return { cause: 'No single rule of pruning removed every core, but together they did', flags: plainFlags };
  }
  const cause = 'No core this large was found even among all the links';
  for (const size of smallerSizes(settings)) {
    if (hasCore(pruned, size)) return { cause, flags: `--fans ${size.fans} --centers ${size.centers}` };
  }
  for (const size of plainFlags === '' ? [] : smallerSizes(settings)) {
    if (await gives(plain, size))
      return { cause, flags: `--fans ${size.fans} --centers ${size.centers} ${plainFlags}` };
  }
  return undefined;
}
