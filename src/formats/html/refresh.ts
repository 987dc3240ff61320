// `<meta http-equiv="refresh">` and the Refresh header, which take a reader on to another page.
import { resolveLink } from './urls.js';

export interface Refresh {
  url: string;
  seconds: number;
}

/** What a page with a refresh offers besides. */
export interface OwnContent {
  url: string;
  title: string;
  textBytes: number;
  /** Whether it links to a host other than its own and the target's. */
  linksElsewhere: boolean;
}

/**
 * A reader has no time to read a page that refreshes sooner than INSTANT_SECONDS. One that refreshes within
 * NOTICE_SECONDS and has at most NOTICE_BYTES of text is a "we have moved" notice. These are judgements: higher values
 * would lose real pages, and with lower ones more links stop at a notice, one link short of the page.
 */
const INSTANT_SECONDS = 2;
const NOTICE_SECONDS = 10;
const NOTICE_BYTES = 1000;

/** The "shared declarative refresh steps" of the HTML Standard: a time, a separator, perhaps `url=`, perhaps a quote. */
const CONTENT = /^\s*(?:(\d+)|(?=\.))[\d.]*(?:$|(?=[\s;,])\s*[;,]?\s*(?:url\s*=\s*)?(?:"([^"]*)|'([^']*)|(.*)))/is;

/** Nothing if the value is invalid. The URL is '' if the page only reloads itself, or leads to what is no page. */
export function parseRefresh(content: string, base: string | undefined, encoding?: string): Refresh | undefined {
  const parts = CONTENT.exec(content);
  if (!parts) return undefined;
  const reference = (parts[2] ?? parts[3] ?? parts[4] ?? '').trim();
  return { url: (reference && resolveLink(reference, base, encoding)) || '', seconds: Number(parts[1] ?? 0) };
}

/**
 * `redirect`: the page is only a way to its target. `forward`: the reader is soon taken on, but the page has something
 * of its own, so it stands in for a target that was not captured. `link`: the reader has time for the page.
 */
export type RefreshKind = 'redirect' | 'forward' | 'link';

export function kindOfRefresh({ url, seconds }: Refresh, page: OwnContent): RefreshKind {
  const isNotice = seconds <= NOTICE_SECONDS && page.textBytes <= NOTICE_BYTES && !page.linksElsewhere;
  if (isNotice && (page.title === '' || hostOfLink(url) !== hostOfLink(page.url))) return 'redirect';
  return isNotice || seconds < INSTANT_SECONDS ? 'forward' : 'link';
}

export const hostOfLink = (url: string): string => url.split('/', 3)[2]?.replace(/^www\./, '') ?? '';
