// One response's title, text and links as plain values, for callers that handle a page at a time.
import { markedEncoding, toUtf8 } from './charset.js';
import { marksOfRobots } from './robots-directives.js';
import { type LinkVisitor, linksOf, type ScannedPage, scanHtml } from './scanner.js';
import { hrefOf } from './urls.js';

export interface HtmlLink {
  /** Absolute, without a fragment, and not yet normalised. */
  url: string;
  anchor: string;
  /** MARKS bits. */
  marks: number;
}

export interface HtmlPage {
  title: string;
  text: string;
  links: HtmlLink[];
  refresh?: ScannedPage['refresh'];
}

/** The HTTP headers that bear on a page. Repeated values are separated by line feeds. */
export interface PageHeaders {
  contentType: string;
  /** X-Robots-Tag. */
  robots?: string;
  refresh?: string;
}

const HTML_TYPE = /^\s*["']?(?:text\/x?html|application\/xhtml\+xml|application\/vnd\.wap\.xhtml\+xml)/i;
const NO_TYPE = /^\s*(?:$|;|no-type|unk(?:nown)?\b|application\/(?:x-)?unknown|\*\/\*)/i;
const PROLOGUE = /^(?:\s+|<\?xml[^>]*>|<!--.*?-->)*/s;
const FIRST_TAG =
  /^<(?:!doctype\s+html|html|head|body|title|meta|base|link|script|style|frameset|iframe|h[1-6]|div|center|table|font|pre|ul|br|hr|img|[abp])[\s>/]/i;
const SNIFFED_BYTES = 4096;

/** Whether content starts as an HTML page does. */
export function looksLikeHtml(body: Buffer): boolean {
  const start = new TextDecoder(markedEncoding(body)).decode(body.subarray(0, SNIFFED_BYTES));
  return FIRST_TAG.test(start.replace(PROLOGUE, ''));
}

/** Whether a Content-Type is that of a page; undefined if it says nothing, and `looksLikeHtml` must decide. */
export const isHtmlType = (contentType: string): boolean | undefined =>
  HTML_TYPE.test(contentType) || (NO_TYPE.test(contentType) ? undefined : false);

/** Scans a body that is free of HTTP encodings (see `decodeBody`), in whatever character set it is. */
export function scanPage(
  body: Buffer,
  { contentType, robots, refresh }: PageHeaders,
  url: string | undefined,
  visit: LinkVisitor,
): ScannedPage {
  const { html, encoding } = toUtf8(body, contentType);
  const marks = robots ? marksOfRobots(robots) : 0;
  return scanHtml(html, { url, encoding, marks, refresh, isXml: contentType.includes('+xml') }, visit);
}

/** The same as strings. Links past the limits of length and number are left out. */
export function parseHtml(
  body: Buffer,
  contentType: string,
  url: string,
  others: Omit<PageHeaders, 'contentType'> = {},
): HtmlPage {
  const found: ReturnType<typeof linksOf> = [];
  const { title, text, refresh } = scanPage(body, { contentType, ...others }, hrefOf(url), (batch) =>
    found.push(...linksOf(batch)),
  );
  return {
    title: title.toString(),
    text: text.toString(),
    links: found.map(({ url, marks, start, end }) => ({ url, anchor: text.toString('utf8', start, end), marks })),
    ...(refresh && { refresh }),
  };
}
