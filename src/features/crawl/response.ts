// An HTTP response as the crawler keeps it: the head as text, and the body free of chunks but still compressed.
import { decodeBody } from '../../formats/html/body.js';
import { type HtmlPage, isHtmlType, looksLikeHtml, parseHtml } from '../../formats/html/parse.js';
import { resolveLink, urlOfHeader } from '../../formats/html/urls.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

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

  header(name: string): string {
    return new RegExp(`\r\n${name}:([^\r]*)`, 'i').exec(this.head)?.[1].trim() ?? '';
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
    const page = parseHtml(content, type, url);
    return /^(?:[^:]*,\s*)?(?:nofollow|none)\b/i.test(this.header('x-robots-tag')) ? { ...page, links: [] } : page;
  }

  /** The milliseconds that Retry-After asks for. A date is read by the server's own clock, if it gives that. */
  retryAfter(now: number): number | undefined {
    const value = this.header('retry-after');
    if (/^\d+(?:\.\d+)?$/.test(value)) return 1000 * Number(value);
    const wait = Date.parse(value) - (Date.parse(this.header('date')) || now);
    return Number.isNaN(wait) ? undefined : Math.max(0, wait);
  }
}
