// The JavaScript side of the scanner in assembly/: hands it a page, and reads what it found without making strings.
import type * as Entities from 'entities/decode';
import { copyInto } from '../../core/arrays.js';
import { type Constant, instantiate } from '../../core/wasm.js';
import { lazyDependency } from '../../package.js';
import { MARKS, marksOfRel } from '../../url/link-marks.js';
import type { LinkBatch } from '../sink.js';
import { hostOfLink, kindOfRefresh, parseRefresh, type Refresh, type RefreshKind } from './refresh.js';
import { marksOfRobots } from './robots-directives.js';
import { parseReference, resolveLink, withoutFragment } from './urls.js';

type Constants = 'report' | 'base' | 'reference' | 'urls' | 'bounds' | 'details' | 'batchReport';

interface Exports extends Record<Constants | 'MAX_LINKS' | 'MAX_URL_BYTES', Constant> {
  reserve(length: number): number;
  scan(length: number, isXml: boolean): void;
  useBase(length: number): void;
  readValue(from: number, to: number): number;
  fillBatch(first: number, count: number, marks: number, textStart: number, textEnd: number): number;
}

/** Is given the page's links in order, some at a time. A batch is good only during the call. */
export type LinkVisitor = (batch: LinkBatch) => void;

/** A batch as plain values. Each anchor is `[start, end)` of the text. */
export const linksOf = ({ count, urls, bounds, details }: LinkBatch) =>
  Array.from({ length: count }, (_, k) => ({
    url: urls.toString('latin1', bounds[2 * k], bounds[2 * k + 1]),
    marks: details[3 * k],
    start: details[3 * k + 1],
    end: details[3 * k + 2],
  }));

export interface PageContext {
  /** The page's own URL, as `hrefOf` gives it. */
  url: string | undefined;
  /** The character set that the page was in, in which a browser would send its queries. */
  encoding: string;
  isXml: boolean;
  /** MARKS bits for all its links. */
  marks: number;
  /** The value of its Refresh header. */
  refresh?: string;
}

/** The title and the text are UTF-8, and good until the next page is scanned. */
export interface ScannedPage {
  title: Buffer;
  text: Buffer;
  /** How many links are left out for their length, and for the page having too many. */
  longLinks: number;
  excessLinks: number;
  /** Where its refresh leads, which has also been visited as its last link: marked, as an iframe is, since no reader chooses it. */
  refresh?: { url: string; kind: RefreshKind };
}

const Report = { text: 0, title: 2, base: 4, links: 6 };
const MAX_REFRESH_TAGS = 16;
const WEB_URL = /^https?:/;

const entities = lazyDependency<typeof Entities>('entities/decode');

/** The scanner knows only the spaces of ASCII and Latin-1; East Asian titles are often padded with wider ones. */
const trimmed = (title: Buffer): Buffer =>
  title[0] >= 0x80 || title[title.length - 1] >= 0x80 ? Buffer.from(title.toString().trim()) : title;

class Scanner {
  private readonly wasm = instantiate<Exports>('html', {
    host: {
      decodeReference: (from: number, to: number, isInAttribute: number, into: number) => {
        const decode = isInAttribute ? entities().decodeHTMLAttribute : entities().decodeHTML;
        return this.heap.write(decode(this.heap.toString('latin1', from, to)), into);
      },
      onRobots: (from: number, to: number) => {
        this.marks |= marksOfRobots(this.attributeText(from, to).replaceAll('\n', ' '));
      },
      onRefresh: (from: number, to: number, isInNoScript: number) => {
        if (this.refreshTags.length < MAX_REFRESH_TAGS)
          this.refreshTags.push({ content: this.attributeText(from, to), isInNoScript: isInNoScript !== 0 });
      },
      resolveReference: (length: number, into: number) => {
        const url = resolveLink(this.referenceText(length), this.baseUrl, this.encoding) ?? '';
        return url.length > this.maxUrlBytes ? url.length : this.heap.write(url, into, 'latin1');
      },
      marksOfRel: (from: number, to: number) => marksOfRel(this.attributeText(from, to)),
    },
  });
  private readonly report = this.wasm.report.value >>> 2;
  private readonly batchReport = this.wasm.batchReport.value >>> 2;
  private readonly batch: LinkBatch = {
    count: 0,
    urls: Buffer.from(this.wasm.memory.buffer, this.wasm.urls.value),
    bounds: new Int32Array(this.wasm.memory.buffer, this.wasm.bounds.value),
    details: new Uint32Array(this.wasm.memory.buffer, this.wasm.details.value),
  };
  private readonly base = this.wasm.base.value;
  private readonly reference = this.wasm.reference.value;
  private readonly maxLinks = this.wasm.MAX_LINKS.value;
  private readonly maxUrlBytes = this.wasm.MAX_URL_BYTES.value;
  private heap = Buffer.alloc(0);
  private words: Uint32Array = new Uint32Array(0);
  private longestPage = -1;
  private marks = 0;
  private baseUrl: string | undefined;
  private encoding = '';
  private refreshTags: { content: string; isInNoScript: boolean }[] = [];

  scan(html: Uint8Array, context: PageContext, visit: LinkVisitor): ScannedPage {
    const { wasm, report } = this;
    const place = wasm.reserve(html.length);
    if (html.length > this.longestPage) {
      this.longestPage = html.length;
      this.heap = Buffer.from(wasm.memory.buffer);
      this.words = new Uint32Array(wasm.memory.buffer);
    }
    const { heap, words } = this;
    copyInto<Uint8Array>(heap, html, place);
    this.marks = context.marks;
    this.refreshTags = context.refresh ? [{ content: context.refresh, isInNoScript: false }] : [];
    wasm.scan(html.length, context.isXml);
    const count = words[report + Report.links];
    const page: ScannedPage = {
      title: trimmed(heap.subarray(words[report + Report.title], words[report + Report.title + 1])),
      text: heap.subarray(words[report + Report.text], words[report + Report.text + 1]),
      longLinks: 0,
      excessLinks: Math.max(0, count - this.maxLinks),
      refresh: undefined,
    };
    if (count === 0 && this.refreshTags.length === 0) return page;
    const base = this.chooseBase(context);
    this.baseUrl = base;
    this.encoding = context.encoding;
    const kept = Math.min(count, this.maxLinks);
    page.longLinks = this.visitLinks(kept, visit);
    const refresh = this.chooseRefresh(base, context, page.text.length === 0);
    if (!refresh) return page;
    const hosts = [refresh.url, context.url ?? ''].map(hostOfLink);
    let linksElsewhere = false;
    this.visitLinks(kept, (batch) => {
      linksElsewhere ||= linksOf(batch).some(({ url }) => !hosts.includes(hostOfLink(url)));
    });
    const own = {
      url: context.url ?? '',
      title: page.title.toString(),
      textBytes: page.text.length,
      linksElsewhere,
    };
    page.refresh = { url: refresh.url, kind: kindOfRefresh(refresh, own) };
    visit({
      count: 1,
      urls: Buffer.from(refresh.url, 'latin1'),
      bounds: Int32Array.of(0, refresh.url.length),
      details: Uint32Array.of(this.marks | MARKS.embed, 0, 0),
    });
    return page;
  }

  /**
   * The first valid refresh, if it leads to another page. One inside `noscript` mostly leads to a site's "please turn
   * on scripts" page, and counts only on a page without text that forwards to another host, as link shorteners do.
   */
  private chooseRefresh(
    base: string | undefined,
    { url, encoding }: PageContext,
    isBlank: boolean,
  ): Refresh | undefined {
    for (const { content, isInNoScript } of this.refreshTags) {
      const refresh = parseRefresh(content, base, encoding);
      if (!refresh || (isInNoScript && (!isBlank || hostOfLink(refresh.url) === hostOfLink(url ?? '')))) continue;
      const leadsOn = refresh.url !== '' && refresh.url !== withoutFragment(url ?? '');
      return leadsOn && refresh.url.length <= this.maxUrlBytes ? refresh : undefined;
    }
    return undefined;
  }

  private attributeText(from: number, to: number): string {
    const text = this.heap.toString('utf8', from, to);
    return text.includes('&') ? entities().decodeHTMLAttribute(text) : text;
  }

  /** Returns how many links are too long. */
  private visitLinks(count: number, visit: LinkVisitor): number {
    const { words, report, batchReport, batch } = this;
    let longLinks = 0;
    for (let next = 0; next < count; ) {
      next = this.wasm.fillBatch(next, count, this.marks, words[report + Report.text], words[report + Report.text + 1]);
      batch.count = words[batchReport];
      longLinks += words[batchReport + 1];
      visit(batch);
    }
    return longLinks;
  }

  private chooseBase({ url, encoding }: PageContext): string | undefined {
    const start = this.words[this.report + Report.base];
    const written = start && this.wasm.readValue(start, this.words[this.report + Report.base + 1]);
    const declared = written ? parseReference(this.referenceText(written), url, encoding) : undefined;
    const href = declared?.host ? declared.href : url;
    const base = href && withoutFragment(href);
    const isPlain = base !== undefined && base.length <= this.maxUrlBytes && WEB_URL.test(base);
    this.wasm.useBase(isPlain ? this.heap.write(base, this.base, 'latin1') : 0);
    return base;
  }

  private referenceText(length: number): string {
    return this.heap.toString('utf8', this.reference, this.reference + length);
  }
}

let scanner: Scanner | undefined;

/** Scans a page of valid UTF-8, and visits its links in order. */
export function scanHtml(html: Uint8Array, context: PageContext, visit: LinkVisitor): ScannedPage {
  scanner ??= new Scanner();
  return scanner.scan(html, context, visit);
}
