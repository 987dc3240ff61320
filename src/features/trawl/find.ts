// Runs the trawl that the settings ask for on pruned links, and sums it up.
import { transpose } from '../../core/csr.js';
import { freeDeadArrays } from '../../runtime/memory.js';
import type { PrunedLinks, PruneSettings, Scratch } from '../prune/index.js';
import { keptInMemory, requireMemory } from './in-memory.js';
import { countMaximal } from './maximal/count.js';
import { type PeelCounts, peel } from './peel.js';
import { limitsOf, type SearchLimits } from './search-limits.js';
import type { TrawlSettings } from './settings.js';
import type { Found, TrawlSummary } from './summary.js';

/** Writes the cores to `folder`, or without one only counts them. */
export async function findCores(
  stageScratch: Scratch,
  pruned: PrunedLinks,
  settings: TrawlSettings & PruneSettings,
  folder?: string,
): Promise<TrawlSummary> {
  const { fans, centers, all, raw } = settings;
  const { oneSite } = pruned;
  const limits = limitsOf(settings);
  // A search that time cuts short is not the same twice, so its files must not be taken for another attempt's.
  const scratch = limits.deadline === undefined ? stageScratch : stageScratch.within(`${Math.round(limits.deadline)}`);
  const search = all ? findMaximal : (await import('./disjoint/rounds.js')).findDisjoint;
  const found = await search(scratch, pruned, limits, folder);
  const advice =
    found.cores > 0 || found.partial
      ? undefined
      : await (await import('./advice.js')).advise(scratch.workers, pruned, settings);
  return { ...found, fans, centers, all, raw, ...(oneSite && { oneSite }), ...(advice && { advice }) };
}

async function findMaximal(
  scratch: Scratch,
  { endorsementRows, endorserRows, filter, kept, siteOf }: PrunedLinks,
  limits: SearchLimits,
  folder?: string,
): Promise<Found & PeelCounts> {
  requireMemory(kept, '--all');
  scratch.workers.progress('peeling');
  // A cap drops whole rows of centers, so those are the quicker to filter.
  const reversed = keptInMemory(endorserRows, filter, kept, false);
  const { graph, ...counts } = peel(
    filter ? transpose(reversed) : endorsementRows.whole(),
    limits.size,
    siteOf,
    reversed,
  );
  freeDeadArrays();
  if (folder === undefined) return { ...(await countMaximal(scratch.workers, graph, limits)), ...counts };
  const { listMaximal } = await import('./maximal/run.js');
  return { ...(await listMaximal(scratch, graph, limits, folder)), ...counts };
}
