// What has become of the URLs of a crawl, over all its runs. Only a URL's last attempt counts.
import { ON_TOPIC } from './focus.js';
import type { LogEntry, Outcome } from './folder.js';

const SETTLED: readonly Outcome[] = ['page', 'not-html', 'error'];

export class OutcomeCounts {
  readonly outcomes: Record<Outcome, number> = {
    page: 0,
    redirect: 0,
    'not-html': 0,
    error: 0,
    busy: 0,
    failed: 0,
    disallowed: 0,
    refused: 0,
  };
  relevant = 0;
  truncated = 0;
  /** The latest entry that was no page and no redirect, to explain a crawl that got nothing. */
  lastFailure: LogEntry | undefined;
  private readonly last = new Map<string, Outcome>();

  /** A URL that redirected is not: it may be asked again, with cookies. */
  isSettled(url: string): boolean {
    return SETTLED.includes(this.last.get(url) as Outcome);
  }

  add(entry: LogEntry): void {
    const { url, outcome, relevance = 0, truncated } = entry;
    const before = this.last.get(url);
    if (before) this.outcomes[before]--;
    this.last.set(url, outcome);
    this.outcomes[outcome]++;
    if (relevance >= ON_TOPIC) this.relevant++;
    if (outcome === 'page' && truncated) this.truncated++;
    if (outcome !== 'page' && outcome !== 'redirect') this.lastFailure = entry;
  }
}
