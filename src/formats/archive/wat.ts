// A WAT record: JSON that describes another record, with the title and links of its page but not its text.
import type * as Entities from 'entities/decode';
import { lazyDependency } from '../../package.js';
import { MARKS, marksOfRel } from '../../url/link-marks.js';
import { PAGE_TOO_LARGE } from '../html/body.js';
import { isHtmlType } from '../html/parse.js';
import { marksOfRobots } from '../html/scanner.js';
import { parseReference, resolveLink } from '../html/urls.js';
import type { Sink } from '../sink.js';
import { NOT_HTML, type Outlet } from './outlet.js';
import type { ArchiveRecord } from './records.js';
import { answersWithPage } from './status.js';
import { digestOf, parseWarcDate, withoutBrackets } from './warc.js';

/** Other JSON is stored in metadata records too; that of a WAT names its envelope this early. */
const ENVELOPE_REACH = 4096;
const LINK_PATHS = new Set(['A@/HREF', 'AREA@/HREF', 'FRAME@/SRC', 'IFRAME@/SRC']);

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

const headerOf = (headers: unknown, name: string): string | undefined =>
  textOf(headers, Object.keys(headers ?? {}).find((key) => key.toLowerCase() === name) ?? name);

/** Older extractors leave character references in. */
const plain = (text = ''): Buffer =>
  Buffer.from(
    entities()
      .decodeHTML(text)
      .replace(/[\s\0]+/g, ' ')
      .trim(),
  );

export function readWat({ header, block, isOversized }: ArchiveRecord, { sink, problem }: Outlet): void {
  if (!block.subarray(0, ENVELOPE_REACH).includes('"Envelope"')) return;
  const envelope = isOversized ? undefined : envelopeOf(block);
  const response = member(envelope, 'Payload-Metadata', 'HTTP-Response-Metadata');
  const fields = member(envelope, 'WARC-Header-Metadata');
  const url = withoutBrackets(textOf(fields, 'WARC-Target-URI') ?? header.url ?? '');
  const written = textOf(fields, 'WARC-Date') ?? textOf(member(envelope, 'ARC-Header-Metadata'), 'Date');
  const date = parseWarcDate(written) ?? header.date;
  if (!envelope)
    problem(`the WAT record of ${url} ${isOversized ? PAGE_TOO_LARGE : 'is not valid JSON'}, and is skipped`);
  else if (!response) sink.skip('WAT records that describe no response');
  else if (!url) problem('a WAT record has no URL, and is skipped');
  else if (sink.wants(date, url)) readResponse(response, fields, url, date, sink);
}

function envelopeOf(block: Buffer): unknown {
  try {
    return member(JSON.parse(block.toString()), 'Envelope');
  } catch {
    return undefined;
  }
}

function readResponse(response: unknown, fields: unknown, url: string, date: number | undefined, sink: Sink): void {
  const headers = member(response, 'Headers');
  const status = Number(textOf(member(response, 'Response-Message'), 'Status') ?? 200);
  if (!answersWithPage({ status, location: headerOf(headers, 'location') }, url, date, sink)) return;
  const html = member(response, 'HTML-Metadata');
  const digest = digestOf(textOf(fields, 'WARC-Payload-Digest'));
  if (!(isHtmlType(headerOf(headers, 'content-type') ?? '') ?? html)) sink.skip(NOT_HTML);
  else if (textOf(fields, 'WARC-Type') === 'revisit') sink.revisit(sink.name(url), date, digest, undefined);
  else {
    addLinks(html, url, marksOfRobots(headerOf(headers, 'x-robots-tag') ?? ''), sink);
    sink.capture(sink.name(url), { date, digest, title: plain(textOf(member(html, 'Head'), 'Title')), hasLinks: true });
  }
}

function addLinks(html: unknown, url: string, headerMarks: number, sink: Sink): void {
  const head = member(html, 'Head');
  const own = parseReference(url, undefined)?.href;
  const base = parseReference(textOf(head, 'Base') ?? '', own)?.href ?? own;
  const pageMarks = listOf(member(head, 'Metas'))
    .filter((meta) => textOf(meta, 'name')?.toLowerCase() === 'robots')
    .reduce<number>((marks, meta) => marks | marksOfRobots(textOf(meta, 'content') ?? ''), headerMarks);
  for (const link of listOf(member(html, 'Links'))) {
    const reference = textOf(link, 'url');
    const path = textOf(link, 'path')?.toUpperCase() ?? '';
    if (reference === undefined || !LINK_PATHS.has(path)) continue;
    const target = resolveLink(entities().decodeHTMLAttribute(reference), base);
    if (!target) continue;
    const anchor = plain(textOf(link, 'text') ?? textOf(link, 'alt'));
    const marks = path === 'IFRAME@/SRC' ? MARKS.embed : marksOfRel(textOf(link, 'rel') ?? '');
    sink.linkWithAnchor(sink.name(target), pageMarks | marks, anchor, 0, anchor.length);
  }
}
