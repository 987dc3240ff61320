// The header of a WARC record, versions 0.17 to 1.1 (ISO 28500).
import { hasBytes } from '../../url/is-normal.js';
import { urlOfHeader } from '../html/urls.js';
import { type Dialect, MAX_HEADER_BYTES } from './dialect.js';
import { digestOf } from './digests.js';
import { firstValue, HeadReader } from './fields.js';

const heads = new HeadReader(
  [
    'warc-type',
    'content-length',
    'warc-target-uri',
    'warc-date',
    'content-type',
    'warc-payload-digest',
    'warc-refers-to-target-uri',
    'warc-truncated',
    'warc-record-id',
    'warc-concurrent-to',
    'warc-refers-to',
    'warc-refers-to-date',
    'warc-profile',
    'warc-segment-number',
    'warc-segment-origin-id',
    'warc-segment-total-length',
  ],
  'HTTP/',
);
const OPENING = /^WARC\/\d\.\d\d?[ \r]*\n[\w-]+:/;
const OPENING_BYTES = 80;
const DATE =
  /^(\d{4})(?:-?(\d\d)(?:-?(\d\d|(?<=-)\d{3})(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d(?:\.\d+)?))?)?)?)?(?:Z|([+-])(\d\d):?(\d\d))?$/;

let lastDate: { text?: string; time?: number } = { text: undefined, time: undefined };

const opensAt = (text: string, at: number): boolean => OPENING.test(text.slice(at, at + OPENING_BYTES));

/** Milliseconds since 1970. A time without a zone is UTC. */
export function parseWarcDate(text: string | undefined): number | undefined {
  // A crawler writes many records in a second.
  if (text !== lastDate.text) lastDate = { text, time: timeOf(text) };
  return lastDate.time;
}

function timeOf(text: string | undefined): number | undefined {
  const parts = DATE.exec(text ?? '');
  if (!parts) return undefined;
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, sign, zoneHours, zoneMinutes] = parts;
  const zone = sign ? (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes)) : 0;
  // ClueWeb09 writes the day of the year where the day of the month belongs.
  const monthIndex = Number(day) > 31 ? 0 : Number(month) - 1;
  return Date.UTC(Number(year), monthIndex, Number(day), Number(hour), Number(minute) - zone) + 1000 * Number(second);
}

/** WARC 1.0's grammar, and so wget, put a URL in angle brackets. */
export const withoutBrackets = (url: string): string =>
  url.startsWith('<') && url.endsWith('>') ? url.slice(1, -1).trim() : url;

const urlOf = (value: string | undefined): string | undefined =>
  value ? withoutBrackets(urlOfHeader(firstValue(value))) : undefined;

export const idOf = (value: string | undefined): string | undefined =>
  value ? withoutBrackets(firstValue(value)) : undefined;

export const isNotModifiedProfile = (profile: string | undefined): boolean =>
  profile?.includes('server-not-modified') ?? false;

export const warc: Dialect = {
  startsAt: (bytes, at) => hasBytes(bytes, at, 'WARC/') && bytes[at + 6] === 0x2e,

  find(bytes) {
    let at = bytes.indexOf('WARC/');
    while (at >= 0 && !opensAt(bytes.toString('latin1', at, at + OPENING_BYTES), 0))
      at = bytes.indexOf('WARC/', at + 1);
    return at;
  },

  header(bytes) {
    const head = warc.startsAt(bytes, 0) ? heads.read(bytes, MAX_HEADER_BYTES) : undefined;
    if (!head) return undefined;
    // A header that breaks off and runs into the next one would lend its URL to that one's page.
    for (let at = head.text.indexOf('WARC/', 1); at > 0 && at < head.size; at = head.text.indexOf('WARC/', at + 1)) {
      if (opensAt(head.text, at)) return undefined;
    }
    // By index, since destructuring an array runs its iterator, which V8 is slow to run and to compile.
    const { 0: type, 1: length = '', 2: url, 3: date, 4: contentType = '', 5: digest, 6: original } = head.values;
    if (!type) return undefined;
    const { 7: truncated, 8: id, 9: concurrentTo, 10: refersTo, 11: refersToDate, 12: profile } = head.values;
    const { 13: segment, 14: origin, 15: totalLength } = head.values;
    const claimed = Number.parseInt(length, 10);
    return {
      size: head.size,
      length: claimed >= 0 ? claimed : undefined,
      closing: head.firstLine.endsWith('\r') ? (head.firstLine.endsWith('\r\r') ? '\r\r\n\r\r\n' : '\r\n\r\n') : '\n\n',
      type: firstValue(type).toLowerCase(),
      url: urlOf(url),
      date: parseWarcDate(date && firstValue(date)),
      contentType,
      digest: digestOf(digest),
      original: urlOf(original),
      isTruncated: truncated !== undefined,
      // An id is mandatory. A record without one still needs something by which its request can name it.
      id: idOf(id) ?? `${date} ${claimed}`,
      concurrentTo: idOf(concurrentTo),
      refersTo: idOf(refersTo),
      refersToDate: refersToDate === undefined ? undefined : parseWarcDate(firstValue(refersToDate)),
      isNotModified: isNotModifiedProfile(profile),
      segment: segment === undefined ? undefined : Number.parseInt(segment, 10) || undefined,
      segmentOrigin: idOf(origin),
      isLastSegment: totalLength !== undefined,
    };
  },
};
