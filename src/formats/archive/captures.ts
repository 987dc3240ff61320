// What each type of record adds to the snapshot: a page, a redirect, a revisit, or a count of what is left out.
import { isUtf8 } from 'node:buffer';
import { decodeBody, PAGE_TOO_LARGE } from '../html/body.js';
import { isHtmlType, looksLikeHtml } from '../html/parse.js';
import type { LinkVisitor } from '../html/scanner.js';
import { capturePage, NOT_HTML, type RecordOutput } from './capture-page.js';
import { type HttpResponse, responseOf } from './http-response.js';
import { type ArchiveRecord, MAX_HTTP_HEAD_BYTES } from './records.js';
import { isOtherMethod, methodOf, RequestPairing } from './requests.js';
import { addRevisit, answersWithPage, idsOf, NO_WHOLE_PAGE } from './status.js';
import { WatReader } from './wat.js';

/** Not `dns:`, `urn:` or wget's `metadata://`, under which crawlers store their own notes. */
const PAGE_URL = /^(?!metadata:)[a-z][a-z\d+.-]*:\/\//i;
const WITH_PAYLOAD = new Set(['response', 'resource', 'revisit', 'conversion']);
const WITHOUT_PAYLOAD = new Set(['metadata', 'warcinfo', 'filedesc']);

/** Only such a record is worth joining from its segments. The first may end inside the HTTP head. */
function mayHoldPage({ header, block }: ArchiveRecord): boolean {
  const type = responseOf(block, header.contentType)?.contentType ?? '';
  return header.type === 'conversion' || isHtmlType(type) !== false || 'text/html'.startsWith(type);
}

export class CaptureReader {
  private readonly output: RecordOutput;
  private readonly pairing = new RequestPairing();
  private readonly wat: WatReader;
  private readonly addLinks: LinkVisitor;

  /** `isDecodedWat`: the file says that its extractor has decoded character references. */
  constructor(output: RecordOutput, isDecodedWat = false) {
    const { sink } = output;
    this.output = output;
    this.wat = new WatReader(output, isDecodedWat);
    this.addLinks = (batch) => sink.linksInText(batch);
  }

  read(record: ArchiveRecord): void {
    const { sink, problem } = this.output;
    const { type, url, date, digest, contentType } = record.header;
    if (type === 'request' || type === 'response' || type === 'revisit')
      this.pairing.add(record.header, type === 'request');
    if (type === 'metadata' && contentType.startsWith('application/json')) this.wat.read(record);
    else if (WITHOUT_PAYLOAD.has(type)) return;
    else if (type === 'request') this.readRequest(record);
    else if (type === 'continuation') sink.segment(record);
    else if (!WITH_PAYLOAD.has(type)) sink.skip('records of an unknown type');
    else if (!url) problem(`a ${type} record has no URL, and is skipped`);
    else if (!PAGE_URL.test(url)) sink.skip('records that are not of the Web, such as DNS answers and crawl logs');
    else if (record.header.segment && mayHoldPage(record)) sink.segment(record);
    else if (!sink.wants(date, url, digest)) return;
    else if (type === 'conversion' && /^text\/plain/i.test(contentType)) this.readText(record, url);
    else this.readResponse(record, url);
  }

  /** No filter applies, as the request may be dated a moment apart from its response. */
  private readRequest({ header, block }: ArchiveRecord): void {
    const { sink } = this.output;
    if (header.url && isOtherMethod(methodOf(block))) sink.otherRequest(sink.name(header.url), idsOf(header));
  }

  private readResponse(record: ArchiveRecord, url: string): void {
    const { sink, problem } = this.output;
    const { header } = record;
    const isRevisit = header.type === 'revisit';
    const response = responseOf(record.block, header.contentType);
    if (!response) {
      problem(`the response from ${url} has more than ${MAX_HTTP_HEAD_BYTES >> 10} KiB of headers, and is skipped`);
      return;
    }
    // 304 is how a server says that a revisited page has not changed.
    if (!(isRevisit && response.status === 304) && !answersWithPage(response, url, header, sink)) return;
    if (isHtmlType(response.contentType) === false) sink.skip(NOT_HTML);
    else if (isRevisit) addRevisit(url, response.status, header, sink);
    else if (response.lacksBody) sink.skip(NO_WHOLE_PAGE);
    else this.readPage(record, url, response);
  }

  private readPage({ header, isOversized }: ArchiveRecord, url: string, response: HttpResponse): void {
    const { sink, problem } = this.output;
    const { contentType } = response;
    const { body, fault } = decodeBody(response.body, response);
    if (!(isHtmlType(contentType) ?? looksLikeHtml(body ?? response.body))) sink.skip(NOT_HTML);
    else if (isOversized || !body) problem(`the page ${url} ${isOversized ? PAGE_TOO_LARGE : fault}, and is skipped`);
    else {
      if (fault && !header.isTruncated) problem(`the page ${url} ${fault}`);
      capturePage({ url, record: header, headers: response, body }, this.output, this.addLinks);
    }
  }

  /** WET: a page's text, without its title or links. */
  private readText({ header, block, isOversized }: ArchiveRecord, url: string): void {
    const { sink, problem } = this.output;
    if (isOversized) {
      problem(`the text of ${url} ${PAGE_TOO_LARGE}, and is skipped`);
      return;
    }
    const text = isUtf8(block) ? block : Buffer.from(block.toString());
    sink.capture(sink.name(url), { date: header.date, text, hasLinks: false });
    sink.skip('lists of links, which WET records lack (the WARC and WAT files have them)');
  }
}
