// One page: what it is, and who it links with.

import { type Paged, pagingSettings } from '../../core/paging.js';
import { choice, type Options, resolveSettings } from '../../core/settings.js';
import type { StoredRun } from '../../store/run.js';
import { type CategoryExplanation, explainCategory } from '../classify/index.js';
import {
  communitiesOfPage,
  type ListedLink,
  type ListedPage,
  listedLink,
  listedPage,
  type PageCommunity,
  type PageTheme,
  themesOfPage,
} from '../community/index.js';
import { Snapshot } from '../load/index.js';

export const pageLinkSettings = {
  direction: choice('links to the page, or from it', ['in', 'out'], 'in'),
  ...pagingSettings,
};

export interface PageReport extends ListedPage {
  site: string;
  captured: boolean;
  /** In ISO 8601, if the snapshot has it. */
  captureDate?: string;
  inDegree: number;
  outDegree: number;
  /** The start of its text. */
  excerpt: string;
  /** The first few of each. */
  inLinks: ListedLink[];
  outLinks: ListedLink[];
  communities: PageCommunity[];
  /** Its path in the tree of themes, the broadest first. */
  themes: PageTheme[];
  /** Absent if the run is not classified. */
  category?: CategoryExplanation;
}

const EXCERPT_BYTES = 400;
const FIRST_LINKS = 20;

/** A page's links, in the order of the other pages' names. */
export function pageLinks(
  run: StoredRun,
  url: string,
  options: Options<typeof pageLinkSettings> = {},
): Paged<ListedLink> {
  const { direction, offset, limit } = resolveSettings(pageLinkSettings, options);
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(url);
  const others = (direction === 'in' ? snapshot.inRows : snapshot.outRows).row(page);
  const rows = Array.from(others.subarray(offset, offset + limit), (other) => listedLink(run, page, direction, other));
  return { total: others.length, offset, rows };
}

export function describePage(run: StoredRun, typed: string): PageReport {
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(typed);
  const url = snapshot.url(page);
  const date = snapshot.captureDate(page);
  const start = snapshot.textBytes(page, EXCERPT_BYTES + 1);
  return {
    ...listedPage(run, page),
    site: snapshot.site(page),
    captured: snapshot.captured(page),
    ...(date !== undefined && { captureDate: new Date(date).toISOString() }),
    inDegree: snapshot.inRows.degree(page),
    outDegree: snapshot.outRows.degree(page),
    excerpt:
      start.length > EXCERPT_BYTES ? `${start.toString().replace(/(?: \S{0,30}|\uFFFD+)$/, '')}…` : start.toString(),
    inLinks: pageLinks(run, url, { direction: 'in', limit: FIRST_LINKS }).rows,
    outLinks: pageLinks(run, url, { direction: 'out', limit: FIRST_LINKS }).rows,
    communities: run.has('expand') ? communitiesOfPage(run, url) : [],
    themes: themesOfPage(run, page),
    category: run.has('classify') ? explainCategory(run, url) : undefined,
  };
}
