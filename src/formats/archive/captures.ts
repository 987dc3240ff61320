// What each type of record adds to the snapshot: a page, a redirect, a revisit, or a count of what is left out.
import { isUtf8 } from 'node:buffer';
import { decodeBody, PAGE_TOO_LARGE } from '../html/body.js';
import { isHtmlType, looksLikeHtml } from '../html/parse.js';
import { type LinkVisitor, marksOfRobots } from '../html/scanner.js';
import { urlOfHeader } from '../html/urls.js';
import { skipLineEnds } from './dialect.js';
import { firstValue, HeadReader } from './fields.js';
import { capturePage, NOT_HTML, type Outlet } from './outlet.js';
import { type ArchiveRecord, MAX_HTTP_HEAD_BYTES } from './records.js';
import { type Answer, answersWithPage } from './status.js';
import { readWat } from './wat.js';

interface Response extends Answer {
  contentType: string;
  transfer?: string;
  content?: string;
  robots?: string;
  body: Buffer;
}

const heads = new HeadReader(
  ['content-type', 'location', 'transfer-encoding', 'content-encoding', 'x-robots-tag'],
  '<',
);
const STATUS_LINE = /^HTTP\/?[\d.]* +(\d{3})/i;
/** Not `dns:`, `urn:` or wget's `metadata://`, under which crawlers store their own notes. */
const PAGE_URL = /^(?!metadata:)[a-z][a-z\d+.-]*:\/\//i;
const WITH_PAYLOAD = new Set(['response', 'resource', 'revisit', 'conversion']);
const WITHOUT_PAYLOAD = new Set(['request', 'metadata', 'warcinfo', 'filedesc']);

/** Nothing if the head is too long. A block without one, as FTP and HTTP/0.9 leave, is a body with status 200. */
function responseOf(block: Buffer, recordType: string, mayBeInterim = true): Response | undefined {
  const blanks = skipLineEnds(block, 0);
  const message = blanks > 0 ? block.subarray(blanks) : block;
  const head = (message[0] | 0x20) === 0x68 ? heads.read(message, MAX_HTTP_HEAD_BYTES, true) : undefined;
  const status = Number(STATUS_LINE.exec(head?.firstLine ?? message.toString('latin1', 0, 32))?.[1] ?? 0);
  if (status === 0)
    return { status: 200, contentType: /^application\/http/i.test(recordType) ? '' : recordType, body: block };
  if (!head) return undefined;
  const body = message.subarray(head.size);
  if (status < 200 && mayBeInterim && body.length > 0) return responseOf(body, recordType, false);
  const [contentType = '', location, transfer, content, robots] = head.values;
  return {
    status,
    contentType,
    location: location && urlOfHeader(firstValue(location)),
    transfer,
    content,
    robots,
    body,
  };
}

export class CaptureReader {
  private readonly outlet: Outlet;
  private readonly addLink: LinkVisitor;

  constructor(outlet: Outlet) {
    const { sink } = outlet;
    this.outlet = outlet;
    this.addLink = (bytes, start, end, marks, anchorStart, anchorEnd) =>
      sink.linkInText(sink.nameAt(bytes, start, end), marks, anchorStart, anchorEnd);
  }

  read(record: ArchiveRecord): void {
    const { sink, problem } = this.outlet;
    const { type, url, date, contentType } = record.header;
    if (type === 'metadata' && contentType.startsWith('application/json')) readWat(record, this.outlet);
    else if (WITHOUT_PAYLOAD.has(type)) return;
    else if (type === 'continuation') sink.skip('continuations of records that were split');
    else if (!WITH_PAYLOAD.has(type)) sink.skip('records of an unknown type');
    else if (!url) problem(`a ${type} record has no URL, and is skipped`);
    else if (!PAGE_URL.test(url)) sink.skip('records that are not of the Web, such as DNS answers and crawl logs');
    else if (!sink.wants(date, url)) return;
    else if (type === 'conversion' && /^text\/plain/i.test(contentType)) this.readText(record, url);
    else this.readResponse(record, url);
  }

  private readResponse(record: ArchiveRecord, url: string): void {
    const { sink, problem } = this.outlet;
    const { type, date, contentType, digest, original } = record.header;
    const response = responseOf(record.block, contentType);
    if (!response) {
      problem(`the response from ${url} has more than ${MAX_HTTP_HEAD_BYTES >> 10} KiB of headers, and is skipped`);
      return;
    }
    // 304 is how a server says that a revisited page has not changed.
    if (!(type === 'revisit' && response.status === 304) && !answersWithPage(response, url, date, sink)) return;
    if (isHtmlType(response.contentType) === false) sink.skip(NOT_HTML);
    else if (type === 'revisit') sink.revisit(sink.name(url), date, digest, original ? sink.name(original) : undefined);
    else this.readPage(record, url, response);
  }

  private readPage({ header, isOversized }: ArchiveRecord, url: string, response: Response): void {
    const { sink, problem } = this.outlet;
    const { contentType, robots } = response;
    const { body, fault } = decodeBody(response.body, response);
    if (!(isHtmlType(contentType) ?? looksLikeHtml(body ?? response.body))) sink.skip(NOT_HTML);
    else if (isOversized || !body) problem(`the page ${url} ${isOversized ? PAGE_TOO_LARGE : fault}, and is skipped`);
    else {
      if (fault && !header.isTruncated) problem(`the page ${url} ${fault}`);
      const marks = robots ? marksOfRobots(robots) : 0;
      capturePage(
        { url, date: header.date, digest: header.digest, contentType, body, marks },
        this.outlet,
        this.addLink,
      );
    }
  }

  /** WET: a page's text, without its title or links. */
  private readText({ header, block, isOversized }: ArchiveRecord, url: string): void {
    const { sink, problem } = this.outlet;
    if (isOversized) {
      problem(`the text of ${url} ${PAGE_TOO_LARGE}, and is skipped`);
      return;
    }
    const text = isUtf8(block) ? block : Buffer.from(block.toString());
    sink.capture(sink.name(url), { date: header.date, text, hasLinks: false });
    sink.skip('lists of links, which WET records lack (the WARC and WAT files have them)');
  }
}
