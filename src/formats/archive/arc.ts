// The header of an ARC record: one line of URL, address, date, type and (after five more fields in version 2) length.
// Real files have spaces in the URL and the type, fields missing or swapped, and dates of 8 to 17 digits, so the line
// is split where its address and date are, and not by counting fields.
import { urlOfHeader } from '../html/urls.js';
import { type Dialect, MAX_HEADER_BYTES, type RecordHeader } from './dialect.js';

const LF = 0x0a;
const SCHEME = /^[a-z][a-z\d+.-]{1,15}:\S/i;
const ADDRESS_AND_DATE = / (?:(?:\d{1,3}\.){3}\d{1,3} (\w+)|(\d{14}) (?:\d{1,3}\.){3}\d{1,3}|\S{0,64} (\d{10,17})) /;
const LENGTH = / (\d{1,15})[ \r]*$/;
const LENGTH_BYTES = 20;
const DATE = /^((?:19|20)\d\d)([01]\d)([0-3]\d)(\d\d)?(\d\d)?(\d\d)?\d*$/;
const KNOWN_SCHEME = /(?:https?|ftp|filedesc):\/\/|dns:/g;

function parseDate(text: string): number | undefined {
  const parts = DATE.exec(text)?.map((part) => Number(part ?? 0));
  return parts && Date.UTC(parts[1], parts[2] - 1, parts[3], parts[4], parts[5], parts[6]);
}

function parseLine(line: string): RecordHeader | undefined {
  const length = LENGTH.exec(line.slice(-LENGTH_BYTES));
  const middle = length && SCHEME.test(line) && ADDRESS_AND_DATE.exec(line);
  if (!middle) return undefined;
  const isFileHeader = line.startsWith('filedesc:');
  return {
    size: line.length + 1,
    length: Number(length[1]),
    closing: '\n',
    type: isFileHeader ? 'filedesc' : 'response',
    url: urlOfHeader(line.slice(0, middle.index)),
    date: parseDate(middle[1] ?? middle[2] ?? middle[3]),
    contentType: line.slice(middle.index + middle[0].length, -length[0].length),
  };
}

function headerAt(bytes: Buffer, at: number): RecordHeader | undefined {
  const end = bytes.indexOf(LF, at);
  return end > at && end - at < MAX_HEADER_BYTES ? parseLine(bytes.toString('latin1', at, end)) : undefined;
}

export const arc: Dialect = {
  startsAt(bytes, at) {
    // The rest of a line that has lost its first letters would pass too.
    const url = headerAt(bytes, at)?.url;
    return url !== undefined && (at === 0 || bytes[at - 1] === LF || url.search(KNOWN_SCHEME) === 0);
  },

  header: (bytes) => headerAt(bytes, 0),

  find(bytes) {
    for (let start = 0, end = bytes.indexOf(LF); end >= 0; start = end + 1, end = bytes.indexOf(LF, start)) {
      const last = bytes[bytes[end - 1] === 0x0d ? end - 2 : end - 1];
      if (last < 0x30 || last > 0x39) continue;
      const from = Math.max(start, end + 1 - MAX_HEADER_BYTES);
      const line = bytes.toString('latin1', from, end);
      // After a block that breaks off, the header's line starts with the end of that block.
      const starts = Array.from(line.matchAll(KNOWN_SCHEME), ({ index }) => index);
      const at = starts[0] === 0 ? 0 : starts.at(-1);
      if (at !== undefined && parseLine(line.slice(at))) return from + at;
    }
    return -1;
  },
};
