// Hands pages to the sink, and says why when one is left out.
import { looksBinary } from '../html/body.js';
import { markedEncoding } from '../html/charset.js';
import { type PageHeaders, scanPage } from '../html/parse.js';
import type { LinkVisitor, ScannedPage } from '../html/scanner.js';
import { hrefOf } from '../html/urls.js';
import type { Capture, Name, Sink } from '../sink.js';
import type { ResponseRecord } from './status.js';

export const NOT_HTML = 'responses that are not HTML';

export interface RecordOutput {
  readonly sink: Sink;
  /** Reports a problem with the record or file being read. */
  problem(cause: string): void;
}

export interface PageResponse {
  url: string;
  record: ResponseRecord;
  headers: PageHeaders;
  /** Free of HTTP encodings. */
  body: Buffer;
  /** The name of the page that a refresh leads to, where that is not its URL. */
  targetOf?: (url: string) => string;
}

const isUtf16 = ({ body, headers }: PageResponse): boolean =>
  markedEncoding(body) !== undefined || /utf-16/i.test(headers.contentType) || (body[0] === 0 && body[1] === 0x3c);

/** Closes the record of a page whose links the sink has been given: as a capture, or as a redirect by its refresh. */
export function closePage(name: Name, capture: Capture, refresh: ScannedPage['refresh'], sink: Sink): void {
  if (refresh?.kind === 'redirect') {
    const { date, digest, id, concurrentTo } = capture;
    sink.cancel();
    sink.redirect(name, sink.name(refresh.url), date, { digest, id, concurrentTo });
  } else sink.capture(name, refresh?.kind === 'forward' ? { ...capture, forwardsTo: sink.name(refresh.url) } : capture);
}

/** `addLinks` must give each link to the sink. */
export function capturePage(page: PageResponse, { sink, problem }: RecordOutput, addLinks: LinkVisitor): void {
  const { url, headers, body } = page;
  const { date, digest, id, concurrentTo } = page.record;
  if (looksBinary(body) && !isUtf16(page)) {
    sink.skip(NOT_HTML);
    return;
  }
  const href = hrefOf(url);
  const { title, text, longLinks, excessLinks, refresh } = scanPage(body, headers, href, addLinks);
  const name = sink.name(href ?? url);
  const forward = refresh && { ...refresh, url: page.targetOf?.(refresh.url) ?? refresh.url };
  closePage(name, { date, title, text, digest, id, concurrentTo, hasLinks: true }, forward, sink);
  sink.skip('links with an overlong URL', longLinks);
  if (excessLinks > 0) problem(`the page ${url} has more links than the limit; the last ${excessLinks} are left out`);
}
