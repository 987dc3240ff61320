// How a page, or a link to or from one, appears in a list.
import type { StoredRun } from '../../../store/run.js';
import { type PageLink, type PageLinks, Snapshot } from '../../load/index.js';
import { displayTitle } from '../../naming/index.js';

export interface ListedPage {
  url: string;
  title: string;
  /**
   * What to show in place of the title, where that differs: anchor text for a title that is missing or says nothing,
   * as "Home Page" does; or the title as one short line. If it is empty, show the URL.
   */
  displayTitle?: string;
}

export interface ListedLink extends ListedPage, PageLink {
  /** At host or domain grain, the links between pages that it stands for. */
  pageLinks?: PageLinks;
}

export function listedPage(run: StoredRun, page: number): ListedPage {
  const snapshot = run.view(Snapshot);
  const [url, title, shown] = [snapshot.url(page), snapshot.title(page), displayTitle(run, page)];
  return shown === title ? { url, title } : { url, title, displayTitle: shown };
}

/** The link to `page` from `other`, or the one out of it; the row is about `other`. */
export function listedLink(run: StoredRun, page: number, direction: 'in' | 'out', other: number): ListedLink {
  const snapshot = run.view(Snapshot);
  const [source, target] = direction === 'in' ? [other, page] : [page, other];
  const pageLinks = snapshot.pageLinks(source, target);
  return { ...listedPage(run, other), anchor: snapshot.anchor(source, target), ...(pageLinks && { pageLinks }) };
}
