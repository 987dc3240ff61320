import type { Control } from '../../../runtime/control.js';
import { withWorkers } from '../../../runtime/workers.js';
import type { StoredRun } from '../../../store/run.js';
import { Pruned } from '../../prune/index.js';
import { centersOf, coreCount, fansOf } from '../core-list.js';
import { keptInMemory } from '../in-memory.js';
import { Cores } from '../stored.js';
import type { TrawlSummary } from '../summary.js';
import { type Claim, verify } from '../verify.js';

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
    verify(
      { links: keptInMemory(fanRows, filter, kept), size: { fans, centers }, siteOf, all, partial, eachCore },
      (fault) => {
        if (faults++ < EXAMPLES) examples.push(fault);
      },
    );
    return { cores: stored.count, faults, examples };
  });
}
