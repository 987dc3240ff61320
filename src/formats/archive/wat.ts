// A WAT record: JSON that describes another record, with the title and links of its page but not its text.
import type * as Entities from 'entities/decode';
import { lazyDependency } from '../../package.js';
import { MARKS, marksOfRel } from '../../url/link-marks.js';
import { PAGE_TOO_LARGE } from '../html/body.js';
import { isHtmlType } from '../html/parse.js';
import { hostOfLink, kindOfRefresh, parseRefresh } from '../html/refresh.js';
import { marksOfRobots, ROBOT_NAME } from '../html/robots-directives.js';
import type { ScannedPage } from '../html/scanner.js';
import { parseReference, resolveLink } from '../html/urls.js';
import { closePage, NOT_HTML, type RecordOutput } from './capture-page.js';
import { digestOf } from './digests.js';
import type { ArchiveRecord } from './records.js';
import { isOtherMethod, RequestPairing } from './requests.js';
import { addRevisit, answersWithPage, idsOf, pageName, type ResponseRecord } from './status.js';
import { idOf, isNotModifiedProfile, parseWarcDate, withoutBrackets } from './warc.js';

/** Other JSON is stored in metadata records too; that of a WAT names its envelope this early. */
const ENVELOPE_REACH = 4096;
const LINK_PATHS = new Set(['A@/HREF', 'AREA@/HREF', 'FRAME@/SRC', 'IFRAME@/SRC']);
/** Common Crawl's extractor has decoded character references since mid-2019. Other extractors may not. */
const DECODING_YEAR = 2020;

const entities = lazyDependency<typeof Entities>('entities/decode');

// The JSON is somebody else's, so nothing is assumed of its shape.
const member = (value: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner as Record<string, unknown> | null | undefined)?.[key], value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function textOf(value: unknown, key: string): string | undefined {
  const found = member(value, key);
  const first = Array.isArray(found) ? found[0] : found;
  return typeof first === 'string' || typeof first === 'number' ? String(first) : undefined;
}

/** The values of a repeated header are separated by line feeds. */
const headerOf = (headers: unknown, name: string): string =>
  Object.keys(headers ?? {})
    .filter((key) => key.toLowerCase() === name)
    .flatMap((key) => member(headers, key))
    .filter((value) => typeof value === 'string')
    .join('\n');

const firstLine = (value: string): string => value.split('\n', 1)[0];
const plain = (text: string): Buffer => Buffer.from(text.replace(/[\s\0]+/g, ' ').trim());

/** Whether the warcinfo record at the head of a WAT file names an extractor that decodes character references. */
export const declaresDecoding = (head: Buffer): boolean =>
  Number(/^Software-Info: ia-web-commons\S*-(\d{4})\d{10}/m.exec(head.toString('latin1'))?.[1]) >= DECODING_YEAR;

/** Where the file does not say: a recent record whose URLs have bare ampersands, and no escaped one. */
function seemsDecoded(links: unknown[], date = 0): boolean {
  const urls = links.map((link) => textOf(link, 'url')).join(' ');
  return date >= Date.UTC(DECODING_YEAR, 0) && urls.includes('&') && !/&(?:amp|#0*38|#x0*26);/i.test(urls);
}

function envelopeOf(block: Buffer): unknown {
  try {
    return member(JSON.parse(block.toString()), 'Envelope');
  } catch {
    return undefined;
  }
}

/** The fields of the record that is described. */
function describedRecord(envelope: unknown, { header }: ArchiveRecord): ResponseRecord & { url: string } {
  const field = (name: string) => textOf(member(envelope, 'WARC-Header-Metadata'), name);
  const written = field('WARC-Date') ?? textOf(member(envelope, 'ARC-Header-Metadata'), 'Date');
  return {
    url: withoutBrackets(field('WARC-Target-URI') ?? header.url ?? ''),
    date: parseWarcDate(written) ?? header.date,
    digest: digestOf(field('WARC-Payload-Digest')),
    id: idOf(field('WARC-Record-ID')) ?? header.id,
    concurrentTo: idOf(field('WARC-Concurrent-To')),
    original: idOf(field('WARC-Refers-To-Target-URI')),
    refersTo: idOf(field('WARC-Refers-To')),
    refersToDate: parseWarcDate(field('WARC-Refers-To-Date')),
    isNotModified: isNotModifiedProfile(field('WARC-Profile')),
  };
}

export class WatReader {
  private readonly output: RecordOutput;
  private readonly isDecoded: boolean;
  private readonly pairing = new RequestPairing();

  constructor(output: RecordOutput, isDecoded: boolean) {
    this.output = output;
    this.isDecoded = isDecoded;
  }

  read(stored: ArchiveRecord): void {
    const { sink, problem } = this.output;
    if (!stored.block.subarray(0, ENVELOPE_REACH).includes('"Envelope"')) return;
    const envelope = stored.isOversized ? undefined : envelopeOf(stored.block);
    const request = member(envelope, 'Payload-Metadata', 'HTTP-Request-Metadata');
    const response = member(envelope, 'Payload-Metadata', 'HTTP-Response-Metadata');
    const isRevisit = textOf(member(envelope, 'WARC-Header-Metadata'), 'WARC-Type') === 'revisit';
    const record = describedRecord(envelope, stored);
    const { url } = record;
    if (request || response || isRevisit) this.pairing.add(record, Boolean(request));
    if (url && isOtherMethod(textOf(member(request, 'Request-Message'), 'Method')))
      sink.otherRequest(sink.name(url), idsOf(record));
    if (!envelope)
      problem(`the WAT record of ${url} ${stored.isOversized ? PAGE_TOO_LARGE : 'is not valid JSON'}, and is skipped`);
    else if (!response && !isRevisit) sink.skip('WAT records that describe no response');
    else if (!url) problem('a WAT record has no URL, and is skipped');
    else if (sink.wants(record.date, url, record.digest)) this.readResponse(response, url, record, isRevisit);
  }

  private readResponse(response: unknown, url: string, record: ResponseRecord, isRevisit: boolean): void {
    const { sink } = this.output;
    const headers = member(response, 'Headers');
    const status = Number(textOf(member(response, 'Response-Message'), 'Status') ?? 200);
    const location = firstLine(headerOf(headers, 'location'));
    if (!(isRevisit && status === 304) && !answersWithPage({ status, location }, url, record, sink)) return;
    const html = member(response, 'HTML-Metadata');
    if (!(isHtmlType(headerOf(headers, 'content-type')) ?? (html || isRevisit))) sink.skip(NOT_HTML);
    else if (isRevisit) addRevisit(url, status, record, sink);
    else this.readPage(html, headers, url, record);
  }

  private readPage(html: unknown, headers: unknown, url: string, record: ResponseRecord): void {
    const { sink } = this.output;
    const [head, listed] = [member(html, 'Head'), listOf(member(html, 'Links'))];
    const isDecoded = this.isDecoded || seemsDecoded(listed, record.date);
    const asText = (text = '') => (isDecoded ? text : entities().decodeHTML(text));
    // In case it is decoded after all, `&sect_id` must stay: only a reference with its semicolon is taken for one.
    const asValue = (text = '') => (isDecoded ? text : entities().decodeHTMLStrict(text));
    const metas = (attribute: string, ...values: string[]) =>
      listOf(member(head, 'Metas'))
        .filter((meta) => values.includes(asValue(textOf(meta, attribute)).trim().toLowerCase()))
        .map((meta) => asValue(textOf(meta, 'content')));
    const own = parseReference(url, undefined)?.href;
    const base = parseReference(asValue(textOf(head, 'Base')), own)?.href ?? own;
    const pageMarks = marksOfRobots(
      [headerOf(headers, 'x-robots-tag'), ...metas('name', 'robots', ROBOT_NAME)].join('\n'),
    );

    const links = listed.flatMap((link) => {
      const [reference, path = ''] = [textOf(link, 'url'), textOf(link, 'path')?.toUpperCase()];
      const target = reference !== undefined && LINK_PATHS.has(path) && resolveLink(asValue(reference), base);
      if (!target) return [];
      const marks = path === 'IFRAME@/SRC' ? MARKS.embed : marksOfRel(asValue(textOf(link, 'rel')));
      return { target, marks, anchor: plain(asText(textOf(link, 'text') ?? textOf(link, 'alt'))) };
    });
    const { date, digest, id, concurrentTo } = record;
    const refresh = [firstLine(headerOf(headers, 'refresh')), ...metas('http-equiv', 'refresh')]
      .map((content) => parseRefresh(content, base))
      .find(Boolean);
    const title = plain(asText(textOf(head, 'Title')));
    let forward: ScannedPage['refresh'];
    if (refresh?.url && refresh.url !== own) {
      // A WAT does not say whether the tag was inside `noscript`, so a page with links of its own is always kept.
      const isBare = links.length <= 1 && links.every(({ target }) => hostOfLink(target) === hostOfLink(refresh.url));
      const page = { url, title: title.toString(), textBytes: 0, linksElsewhere: false };
      forward = { url: refresh.url, kind: isBare ? kindOfRefresh(refresh, page) : 'link' };
      links.push({ target: refresh.url, marks: MARKS.embed, anchor: plain('') });
    }
    for (const { target, marks, anchor } of links)
      sink.linkWithAnchor(sink.name(target), pageMarks | marks, anchor, 0, anchor.length);
    closePage(sink.name(pageName(url)), { date, digest, id, concurrentTo, title, hasLinks: true }, forward, sink);
  }
}
