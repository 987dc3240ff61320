// The JavaScript side of the scanner in assembly/: hands it a page, and reads what it found without making strings.
import type * as Entities from 'entities/decode';
import { copyInto } from '../../core/arrays.js';
import { type Constant, instantiate } from '../../core/wasm.js';
import { lazyDependency } from '../../package.js';
import { MARKS, marksOfRel } from '../../url/link-marks.js';
import { hostOfLink, kindOfRefresh, parseRefresh, type Refresh, type RefreshKind } from './refresh.js';
import { marksOfRobots } from './robots-directives.js';
import { parseReference, resolveLink } from './urls.js';

interface Exports
  extends Record<'report' | 'links' | 'base' | 'reference' | 'resolved' | 'MAX_LINKS' | 'MAX_URL_BYTES', Constant> {
  reserve(length: number): number;
  scan(length: number, isXml: boolean): void;
  useBase(length: number): void;
  readValue(from: number, to: number): number;
  resolve(): number;
}

/** Is given a link's absolute URL as `bytes[start, end)`, its MARKS bits, and its anchor as a range of the text. */
export type LinkVisitor = (
  bytes: Buffer,
  start: number,
  end: number,
  marks: number,
  anchorStart: number,
  anchorEnd: number,
) => void;

export interface PageContext {
  /** The page's own URL, if it can be parsed. */
  url: URL | undefined;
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
const Link = { reference: 0, rel: 2, anchor: 4, isEmbedded: 6, words: 7 };
const MAX_REFRESH_TAGS = 16;
const REL_SLOTS = 256;
const MAX_CACHED_REL_BYTES = 64;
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
    },
  });
  private readonly report = this.wasm.report.value >>> 2;
  private readonly links = this.wasm.links.value >>> 2;
  private readonly base = this.wasm.base.value;
  private readonly reference = this.wasm.reference.value;
  private readonly resolved = this.wasm.resolved.value;
  private readonly maxLinks = this.wasm.MAX_LINKS.value;
  private readonly maxUrlBytes = this.wasm.MAX_URL_BYTES.value;
  private heap = Buffer.alloc(0);
  private words: Uint32Array = new Uint32Array(0);
  private marks = 0;
  private readonly relMarks = new Array<{ rel: string; marks: number }>(REL_SLOTS);
  private refreshTags: { content: string; isInNoScript: boolean }[] = [];

  scan(html: Uint8Array, context: PageContext, visit: LinkVisitor): ScannedPage {
    const { wasm, report } = this;
    const place = wasm.reserve(html.length);
    if (this.heap.length !== wasm.memory.buffer.byteLength) {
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
    const visitAll = (visitor: LinkVisitor) => this.visitLinks(Math.min(count, this.maxLinks), base, context, visitor);
    page.longLinks = visitAll(visit);
    const refresh = this.chooseRefresh(base, context, page.text.length === 0);
    if (!refresh) return page;
    const hosts = [refresh.url, context.url?.href ?? ''].map(hostOfLink);
    let linksElsewhere = false;
    visitAll((bytes, start, end) => {
      linksElsewhere ||= !hosts.includes(hostOfLink(bytes.toString('latin1', start, end)));
    });
    const own = {
      url: context.url?.href ?? '',
      title: page.title.toString(),
      textBytes: page.text.length,
      linksElsewhere,
    };
    page.refresh = { url: refresh.url, kind: kindOfRefresh(refresh, own) };
    visit(Buffer.from(refresh.url, 'latin1'), 0, refresh.url.length, this.marks | MARKS.embed, 0, 0);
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
      if (!refresh || (isInNoScript && (!isBlank || hostOfLink(refresh.url) === hostOfLink(url?.href ?? '')))) continue;
      const leadsOn = refresh.url !== '' && refresh.url !== url?.href.split('#', 1)[0];
      return leadsOn && refresh.url.length <= this.maxUrlBytes ? refresh : undefined;
    }
    return undefined;
  }

  private attributeText(from: number, to: number): string {
    const text = this.heap.toString('utf8', from, to);
    return text.includes('&') ? entities().decodeHTMLAttribute(text) : text;
  }

  /** Returns how many links are too long. */
  private visitLinks(count: number, base: string | undefined, context: PageContext, visit: LinkVisitor): number {
    const { wasm, heap, words, resolved, maxUrlBytes } = this;
    const textStart = words[this.report + Report.text];
    const textEnd = words[this.report + Report.text + 1];
    let longLinks = 0;
    for (let link = this.links; link < this.links + count * Link.words; link += Link.words) {
      const written = wasm.readValue(words[link + Link.reference], words[link + Link.reference + 1]);
      let length = wasm.resolve();
      if (length < 0) {
        const url = resolveLink(this.referenceText(written), base, context.encoding) ?? '';
        length = url.length > maxUrlBytes ? url.length : heap.write(url, resolved, 'latin1');
      }
      if (length === 0) continue;
      if (length > maxUrlBytes || written > maxUrlBytes) {
        longLinks++;
        continue;
      }
      const anchorStart = Math.min(textEnd, words[link + Link.anchor]) - textStart;
      const anchorEnd = Math.min(textEnd, words[link + Link.anchor + 1]) - textStart;
      visit(heap, resolved, resolved + length, this.marksOf(link), anchorStart, anchorEnd);
    }
    return longLinks;
  }

  private marksOf(link: number): number {
    const { words } = this;
    const relStart = words[link + Link.rel];
    const marks = relStart === 0 ? 0 : this.marksOfRelAt(relStart, words[link + Link.rel + 1]);
    return marks | this.marks | (words[link + Link.isEmbedded] ? MARKS.embed : 0);
  }

  /** Pages repeat a few values of `rel`, so the marks of each are kept under a hash of its bytes. */
  private marksOfRelAt(from: number, to: number): number {
    const { heap, relMarks } = this;
    if (to - from > MAX_CACHED_REL_BYTES) return marksOfRel(this.attributeText(from, to));
    let slot = 0;
    for (let at = from; at < to; at++) slot = (31 * slot + heap[at]) & (REL_SLOTS - 1);
    const known = relMarks[slot];
    let isSame = known?.rel.length === to - from;
    for (let at = from; isSame && at < to; at++) isSame = known.rel.charCodeAt(at - from) === heap[at];
    if (!isSame)
      relMarks[slot] = { rel: heap.toString('latin1', from, to), marks: marksOfRel(this.attributeText(from, to)) };
    return relMarks[slot].marks;
  }

  private chooseBase({ url, encoding }: PageContext): string | undefined {
    const start = this.words[this.report + Report.base];
    const written = start && this.wasm.readValue(start, this.words[this.report + Report.base + 1]);
    const declared = written ? parseReference(this.referenceText(written), url?.href, encoding) : undefined;
    const base = (declared?.host ? declared : url)?.href.split('#', 1)[0];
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
