// Hands pages to the sink, and says why when one is left out.
import { parseUrl } from '../../url/normalise.js';
import { looksBinary } from '../html/body.js';
import { markedEncoding } from '../html/charset.js';
import { scanPage } from '../html/parse.js';
import type { LinkVisitor } from '../html/scanner.js';
import type { Sink } from '../sink.js';

export const NOT_HTML = 'responses that are not HTML';

export interface Outlet {
  readonly sink: Sink;
  /** Reports a problem with the record or file being read. */
  problem(cause: string): void;
}

export interface Page {
  url: string;
  date?: number;
  digest?: string;
  contentType: string;
  /** Free of HTTP encodings. */
  body: Buffer;
  /** MARKS bits for all its links. */
  marks: number;
}

const isUtf16 = ({ body, contentType }: Page): boolean =>
  markedEncoding(body) !== undefined || /utf-16/i.test(contentType) || (body[0] === 0 && body[1] === 0x3c);

/** `addLink` must give each link to the sink. */
export function capturePage(page: Page, { sink, problem }: Outlet, addLink: LinkVisitor): void {
  const { url, date, digest, body } = page;
  if (looksBinary(body) && !isUtf16(page)) {
    sink.skip(NOT_HTML);
    return;
  }
  const parsed = parseUrl(url);
  const { title, text, longLinks, excessLinks } = scanPage(body, page.contentType, parsed, page.marks, addLink);
  sink.capture(sink.name(parsed?.href ?? url), { date, title, text, digest, hasLinks: true });
  sink.skip('links with an overlong URL', longLinks);
  if (excessLinks > 0) problem(`the page ${url} has more links than the limit; the last ${excessLinks} are left out`);
}
