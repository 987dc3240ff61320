// Turns a topic's ranked pages into its lists: the curator's verdicts, the stop-sites and the limit for each site.

import type { StoredRun } from '../../store/run.js';
import { rounded } from '../community/index.js';
import type { Curation, Verdict } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import { displayTitle } from '../naming/index.js';
import { onSites } from '../rank/index.js';
import type { DirectoryEntry } from './directory.js';
import type { Scored } from './standing.js';
import { summaryOf } from './summary.js';
import { pathKey, type TaxonomyNode } from './taxonomy.js';

export type Decisions = Curation['directory'];

const PER_SITE = 2;
/** Two pages with the same title and summary, of at least this many characters, are one page at two addresses. */
const DISTINCTIVE = 60;
/** How much of a page's text is searched for its summary. */
const SUMMARY_BYTES = 3000;

/** The same for every spelling of a page's URL, whether or not the snapshot knows the page. */
export function pageKey(snapshot: Snapshot, url: string): number | string {
  const page = snapshot.find(url);
  return page >= 0 ? page : snapshot.identity.key(snapshot.identity.nameOf(url)).toString();
}

export class Lister {
  private readonly run: StoredRun;
  private readonly snapshot: Snapshot;
  private readonly perSite: number | undefined;
  private readonly isStopped: (url: string) => boolean;
  private readonly verdicts = new Map<number | string, { url: string; verdict: Verdict }>();

  /** A later decision overrules an earlier one, and any of them the taxonomy file. */
  constructor(
    run: StoredRun,
    topic: Pick<TaxonomyNode, 'pinned' | 'rejected' | 'stopSites'> & { path: string },
    decisions: Decisions,
    perSite: number | undefined,
  ) {
    const { path, pinned = [], rejected = [], stopSites = [] } = topic;
    this.run = run;
    this.snapshot = run.view(Snapshot);
    this.perSite = perSite;
    this.isStopped = onSites(stopSites);
    const all = [
      ...pinned.map((url) => ({ url, verdict: 'in' as const })),
      ...rejected.map((url) => ({ url, verdict: 'out' as const })),
      ...decisions.filter(({ node }) => pathKey(node) === pathKey(path)),
    ];
    for (const decision of all) this.verdicts.set(pageKey(this.snapshot, decision.url), decision);
  }

  /** The pages with this verdict, in the curator's order. */
  decided(wanted: Verdict): DirectoryEntry[] {
    return [...this.verdicts]
      .filter(([, { verdict }]) => verdict === wanted)
      .map(([page, { url, verdict }]) =>
        typeof page === 'number' ? { ...this.entry(page), verdict } : { url, title: '', verdict, missing: true },
      );
  }

  /** The first `count` of the ranked pages that may be listed. Pinned pages have a list of their own. */
  list(ranked: readonly Scored[], count: number): DirectoryEntry[] {
    const { snapshot } = this;
    const open = ranked.filter(({ page }) => !this.verdicts.has(page));
    const isOneSite = () => open.every(({ page }) => snapshot.siteNumber(page) === snapshot.siteNumber(open[0].page));
    const limit = (this.perSite ?? (isOneSite() ? 0 : PER_SITE)) || count;
    const taken = new Map<number, number>();
    const seen = new Set<string>();
    const entries: DirectoryEntry[] = [];
    for (const { page, score } of open) {
      if (entries.length === count) break;
      const site = snapshot.siteNumber(page);
      const ofSite = taken.get(site) ?? 0;
      if (ofSite >= limit || this.isStopped(snapshot.url(page))) continue;
      const entry = { ...this.entry(page), score: rounded(score) };
      const wording = `${entry.title}\n${entry.summary ?? ''}`;
      if (wording.length >= DISTINCTIVE && seen.has(wording)) continue;
      seen.add(wording);
      taken.set(site, ofSite + 1);
      entries.push(entry);
    }
    return entries;
  }

  private entry(page: number): DirectoryEntry {
    const title = displayTitle(this.run, page);
    const summary = summaryOf(title, this.snapshot.text(page, SUMMARY_BYTES));
    return { url: this.snapshot.url(page), title, ...(summary && { summary }) };
  }
}
