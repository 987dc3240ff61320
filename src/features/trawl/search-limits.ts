import type { CoreSize } from './bipartite.js';
import type { TrawlSettings } from './settings.js';

/** What a search looks for, and when it gives up. */
export interface SearchLimits {
  readonly size: CoreSize;
  readonly limit: number;
  /** Milliseconds since 1970. */
  readonly deadline: number | undefined;
}

/** The time starts now. */
export const limitsOf = ({ fans, centers, limit = Number.MAX_SAFE_INTEGER, timeout }: TrawlSettings): SearchLimits => ({
  size: { fans, centers },
  limit,
  deadline: timeout === undefined ? undefined : Date.now() + 1000 * timeout,
});

export const lateAfter = (deadline: number | undefined): (() => boolean) =>
  deadline === undefined ? () => false : () => Date.now() >= deadline;
