import type { Partition } from '../../../core/rows.js';
import type { Control } from '../../../runtime/control.js';
import { type Workers, withWorkers } from '../../../runtime/workers.js';
import { finishRows, writePartition } from '../../../store/rows/index.js';
import type { StoredRun } from '../../../store/run.js';
import { transposeRows } from '../../load/index.js';
import { OpenRows, Pruned, partitionsOf, withScratch } from '../../prune/index.js';
import { centersOf, coreCount, fansOf } from '../core-list.js';
import { fitsMemory, joinPartitions, keptInMemory, requireMemory } from '../in-memory.js';
import { Cores } from '../stored.js';
import type { TrawlSummary } from '../summary.js';
import { type Claim, countByKernel, verifyDisjoint, verifyMaximal } from '../verify.js';

export interface CoreVerdict {
  readonly cores: number;
  /** 0 if the list is all that it claims to be. */
  readonly faults: number;
  /** The first few, each as a line for people. */
  readonly examples: string[];
}

const EXAMPLES = 20;

/**
 * Checks the stored cores against the pruned links: that each is complete, large enough and from enough sites; that
 * none shares a link, or with `all` that each is maximal and listed once; and unless partial, that none is missing.
 */
export function verifyCores(run: StoredRun, control: Control = {}): Promise<CoreVerdict> {
  return withWorkers('verify', run, control, async (workers) => {
    const { fans, centers, all, partial } = run.summary<TrawlSummary>('trawl');
    const stored = run.view(Cores);
    const eachCore: Claim['eachCore'] = (visit) => {
      for (const [cores, first] of stored.batches()) {
        workers.progress('checking cores', first, stored.count, 'cores');
        for (let c = 0; c < coreCount(cores); c++) visit(fansOf(cores, c), centersOf(cores, c), first + c + 1);
      }
      workers.progress('looking for missing cores');
    };
    const { siteOf, fanRows, filter, kept } = run.view(Pruned);
    const examples: string[] = [];
    let faults = 0;
    const report = (fault: string) => {
      if (faults++ < EXAMPLES) examples.push(fault);
    };
    const claim = { fanRows, filter, size: { fans, centers }, siteOf, eachCore };
    if (all) {
      requireMemory(kept, 'Checking maximal cores');
      verifyMaximal(claim, keptInMemory(fanRows, filter, kept), partial, report);
    } else {
      const unused = verifyDisjoint(claim, report);
      if (!partial && (await hasCore(workers, claim, unused))) report('a core is left among the remaining links');
    }
    return { cores: stored.count, faults, examples };
  });
}

/** Links that do not fit in memory are trawled again, which is a weaker check: it is by the same means as before. */
async function hasCore(workers: Workers, claim: Claim, unused: (k: number) => Partition): Promise<boolean> {
  const { fanRows, kept } = workers.run.view(Pruned);
  if (fitsMemory(kept + 2 * fanRows.count)) return countByKernel(joinPartitions(fanRows, kept, unused), claim, 0) > 0;
  const { findDisjoint } = await import('../disjoint/rounds.js');
  return withScratch(workers, async (scratch) => {
    const [stem, reversed] = [scratch.path('unused'), scratch.path('reversed')];
    const open = workers.run.view(OpenRows);
    for (const k of partitionsOf(fanRows)) {
      workers.progress('gathering the remaining links', k, fanRows.cuts.length - 1, 'partitions');
      writePartition(stem, k, unused(k));
    }
    finishRows(stem, fanRows.cuts.length - 1);
    await transposeRows(workers, open.at(stem), reversed);
    const links = {
      endorsementRows: open.at(stem),
      endorserRows: open.at(reversed),
      filter: undefined,
      siteOf: claim.siteOf,
    };
    return (await findDisjoint(scratch, links, { size: claim.size, limit: 1, deadline: undefined })).cores > 0;
  });
}
