// An HTTP response as the crawler keeps it: the head as text, and the body free of chunks but still compressed.
import { decodeBody } from '../../formats/html/body.js';
import { type HtmlPage, isHtmlType, looksLikeHtml, parseHtml } from '../../formats/html/parse.js';
import { resolveLink, urlOfHeader } from '../../formats/html/urls.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** An HTTP date is in UTC, though the asctime form (RFC 9110, 5.6.7) does not say so. NaN if it is none. */
function parseHttpDate(text: string): number {
  if (!/\d:\d\d/.test(text)) return Number.NaN;
  if (/(?:GMT|UTC?|\b[ECMP][SD]T|\dZ|:\d\d ?[+-]\d\d:?\d\d)\b/i.test(text)) return Date.parse(text);
  return Date.parse(/\dT\d/.test(text) ? `${text}Z` : `${text} GMT`);
}

export class StoredResponse {
  /** The status line and the headers, a character for each byte, with the blank line that ends them. */
  readonly head: string;
  readonly body: Buffer;
  readonly status: number;

  constructor(head: string, body: Buffer) {
    this.head = head;
    this.body = body;
    this.status = Number(head.split(' ', 2)[1]);
  }

  static parse(bytes: Buffer): StoredResponse {
    const end = bytes.indexOf('\r\n\r\n') + 4;
    return new StoredResponse(bytes.toString('latin1', 0, end), bytes.subarray(end));
  }

  /** The values of a header, in order. */
  headers(name: string): string[] {
    return Array.from(this.head.matchAll(new RegExp(`\r\n${name}:[ \t]*([^\r]*)`, 'gi')), ([, value]) => value);
  }

  header(name: string): string {
    return this.headers(name)[0] ?? '';
  }

  /** As much of the content as can be read. */
  content(): Buffer | undefined {
    return decodeBody(this.body, { content: this.header('content-encoding') }).body;
  }

  redirect(from: string): string | undefined {
    const location = REDIRECTS.has(this.status) ? this.header('location') : '';
    return location === '' ? undefined : resolveLink(urlOfHeader(location), from);
  }

  /** Nothing unless it is a whole answer in HTML. */
  page(url: string): HtmlPage | undefined {
    const type = this.header('content-type');
    const content = this.status === 200 ? this.content() : undefined;
    if (!content || !(isHtmlType(type) ?? looksLikeHtml(content))) return undefined;
    const robots = this.headers('x-robots-tag').join('\n');
    return parseHtml(content, type, url, { robots, refresh: urlOfHeader(this.header('refresh')) });
  }

  /** The milliseconds that Retry-After asks for. A date is read by the server's own clock, if it gives that. */
  retryAfter(now: number): number | undefined {
    const value = this.header('retry-after');
    if (/^\d+(?:\.\d+)?$/.test(value)) return 1000 * Number(value);
    const wait = parseHttpDate(value) - (parseHttpDate(this.header('date')) || now);
    return Number.isNaN(wait) ? undefined : Math.max(0, wait);
  }
}
