// Page records, `{url, title?, text?, links?: [url or {url, anchor?, rel?}]}`, and links, `{source, target, anchor?}`.
import { marksOfRel } from '../../url/link-marks.js';
import { isUrl } from '../../url/normalise.js';
import type { Reader } from '../reader.js';
import type { Sink } from '../sink.js';
import { columnFor } from '../table/columns.js';
import { attributeRole } from '../table/link-attributes.js';
import { namedEnds } from '../table/link-ends.js';
import { LinkWriter } from '../table/link-writer.js';
import { TextInput } from '../text/blocks.js';
import { encodingOf, headText } from '../text/encoding.js';
import { type TextDetails, textParts } from '../text/parts.js';
import {
  eachRecord,
  firstValues,
  hasRecordsWith,
  isJsonArray,
  isRecord,
  type JsonRecord,
  nameIn,
} from './json-values.js';

const FORMAT = 'JSON Lines';
const NOTHING = Buffer.alloc(0);
/** Only what cannot be a name of its own is taken for a relative link. */
const RELATIVE = /^(?:\.{0,2}\/|[?#])/;

/** Records of links with other keys, or with dates, flags or lists, are read as a table. */
function holdsPageRecords(text: string): boolean {
  const records = firstValues(text).filter(isRecord);
  const keys = [...new Set(records.flatMap(Object.keys))];
  const has = (key: string) => keys.includes(key);
  if (isJsonArray(text) ? !has('url') && !has('target') : !hasRecordsWith(text, 'url|target|text|links')) return false;
  if (has('url') && (has('links') || has('captured'))) return true;
  if (!has('source') || !has('target')) return !namedEnds(keys) || (has('url') && (has('text') || !hasOtherEnd(keys)));
  const isForTables = (key: string) => key !== 'rel' && (attributeRole(key) || columnFor('date', [key]) === 0);
  return has('url') || !(keys.some(isForTables) || records.some(({ target }) => Array.isArray(target)));
}

/** A page record may well have a `source`, which says where it was collected. */
const hasOtherEnd = (keys: string[]): boolean =>
  columnFor('target', keys) >= 0 || keys.some((key) => /^referr|^source.?url/i.test(key));

export const pageRecordReader: Reader<TextDetails<{ isArray: boolean }>> = {
  format: FORMAT,
  recognises: ({ head }) => holdsPageRecords(headText(head, encodingOf(head))),
  plan: (sources, settings) =>
    sources.flatMap((source) => {
      const encoding = encodingOf(source.head, settings.encoding);
      const isArray = isJsonArray(headText(source.head, encoding));
      return textParts(FORMAT, source, encoding, { isArray }, isArray ? () => 0 : undefined);
    }),
  read({ details }, sink) {
    const links = new LinkWriter(sink);
    const read = (record: JsonRecord) => {
      if (!('url' in record) && 'target' in record) return addLink(record, links, sink);
      links.close();
      return addPage(record, sink);
    };
    return eachRecord(new TextInput(details.file, sink), details.layout.isArray, read, () => links.rest());
  },
};

function bytesOf(value: unknown): Buffer | undefined {
  if (typeof value === 'number') return Buffer.from(String(value));
  return typeof value === 'string' ? Buffer.from(value) : undefined;
}

const marksIn = ({ rel }: JsonRecord): number => (typeof rel === 'string' ? marksOfRel(rel) : 0);

function addLink(record: JsonRecord, links: LinkWriter, sink: Sink): string | undefined {
  const [source, target] = [nameIn(record.source), nameIn(record.target)];
  if (!source || !target) return `the link has no ${source ? 'target' : 'source'}`;
  const anchor = bytesOf(record.anchor) ?? NOTHING;
  links.add(sink.name(source), sink.name(target), marksIn(record), anchor, 0, anchor.length);
  return undefined;
}

/** A record with a faulty field is reported, and the rest of it is kept. */
function addPage(record: JsonRecord, sink: Sink): string | undefined {
  const url = nameIn(record.url);
  if (!url) return 'the record has no url';
  const { links } = record;
  const hasLinks = Array.isArray(links);
  let fault = hasLinks || links == null ? undefined : 'its links are not a list';
  for (const link of hasLinks ? links : []) {
    const details = isRecord(link) ? link : undefined;
    const target = nameIn(details ? details.url : link);
    const anchor = bytesOf(details?.anchor) ?? NOTHING;
    if (!target) fault = 'one of its links has no url';
    else
      sink.linkWithAnchor(sink.name(absolute(target, url)), details ? marksIn(details) : 0, anchor, 0, anchor.length);
  }
  const [title, text] = [bytesOf(record.title), bytesOf(record.text)];
  // As `export pages` writes a page that is only linked to.
  if (record.captured === false) sink.describe(sink.name(url), title?.length ? title : undefined);
  else sink.capture(sink.name(url), { title, text, hasLinks });
  if (!title && record.title != null) return 'its title is not text';
  return !text && record.text != null ? 'its text is not text' : fault;
}

const absolute = (target: string, base: string): string =>
  RELATIVE.test(target) && isUrl(base) && URL.canParse(target, base) ? new URL(target, base).href : target;
