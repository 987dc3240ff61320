import type { PruneSummary } from '../prune/index.js';
import type { GraphSize } from './peel.js';

export interface Found {
  readonly cores: number;
  /** Whether more cores exist, or may. */
  readonly partial: boolean;
  readonly stoppedBy?: 'limit' | 'timeout';
  /** Without `all`: the links in the cores, and the size of the first core, which has the most. */
  readonly coreLinks?: number;
  readonly largest?: { fans: number; centers: number };
}

/** Why no core was found, and what has been seen to give some. */
export interface Advice {
  readonly cause: string;
  /** The change to the command line, such as `--keep-internal`. */
  readonly flags: string;
}

/** What the trawl stage stores about its result. */
export interface TrawlSummary extends Found {
  readonly fans: number;
  readonly centers: number;
  readonly all: boolean;
  readonly raw: boolean;
  /** As in `PruneSummary`. */
  readonly oneSite?: string[];
  /** Only where there are no cores; see advice.ts. */
  readonly advice?: Advice;
  /** What peeling took from the pruned links, and what it left. */
  readonly peeled: GraphSize;
  readonly left: GraphSize;
}

/** What `trawl --json` prints. */
export interface TrawlResult extends TrawlSummary {
  readonly pruning: Pick<PruneSummary, 'loaded' | 'kept' | 'rules'>;
}

/** How a search ended that found `cores`, which is more than the limit if that is what stopped it. */
export function outcome(cores: number, limit: number, timedOut: boolean): Found {
  const stoppedBy = timedOut ? 'timeout' : cores > limit ? 'limit' : undefined;
  return { cores: Math.min(cores, limit), partial: stoppedBy !== undefined, ...(stoppedBy && { stoppedBy }) };
}
