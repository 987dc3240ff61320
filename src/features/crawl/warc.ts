// WARC 1.1 records (ISO 28500), each its own gzip member, so that a reader can start at any of them.
import { createHash, randomUUID } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { base32 } from '../../formats/archive/digests.js';
import type { Exchange } from './fetcher.js';
import { StoredResponse } from './response.js';

const CLOSING = '\r\n\r\n';

/** SHA-1 in base 32, which is what indexes of Web archives expect. */
const digestOf = (bytes: Buffer): string => `sha1:${base32(createHash('sha1').update(bytes).digest())}`;

const newId = () => `<urn:uuid:${randomUUID()}>`;

const fieldLines = (fields: Record<string, string | number | undefined>): string =>
  Object.entries(fields)
    .map(([name, value]) => (value === undefined ? '' : `${name}: ${value}\r\n`))
    .join('');

function record(type: string, date: Date, fields: Record<string, string | undefined>, block: Buffer): Buffer {
  const head = fieldLines({
    'WARC-Type': type,
    'WARC-Record-ID': newId(),
    'WARC-Date': date.toISOString().replace(/\.\d+/, ''),
    ...fields,
    'WARC-Block-Digest': digestOf(block),
    'Content-Length': block.length,
  });
  return gzipSync(Buffer.concat([Buffer.from(`WARC/1.1\r\n${head}\r\n`), block, Buffer.from(CLOSING)]));
}

export function infoRecord(file: string, userAgent: string): Buffer {
  const about = fieldLines({
    software: userAgent.split(' ')[0],
    format: 'WARC File Format 1.1',
    robots: 'obey',
    'http-header-user-agent': userAgent,
  });
  const fields = { 'WARC-Filename': file, 'Content-Type': 'application/warc-fields' };
  return record('warcinfo', new Date(), fields, Buffer.from(about));
}

export function exchangeRecords(url: string, date: Date, { request, response, address, truncated }: Exchange) {
  const id = newId();
  const common = (kind: string) => ({ 'WARC-Target-URI': url, 'Content-Type': `application/http; msgtype=${kind}` });
  const fields = {
    'WARC-Record-ID': id,
    ...common('response'),
    'WARC-IP-Address': address,
    'WARC-Payload-Digest': digestOf(response.body),
    'WARC-Truncated': truncated,
  };
  return {
    request: record(
      'request',
      date,
      { ...common('request'), 'WARC-Concurrent-To': id },
      Buffer.from(request, 'latin1'),
    ),
    response: record('response', date, fields, Buffer.concat([Buffer.from(response.head, 'latin1'), response.body])),
  };
}

/** Reads back a response record that `exchangeRecords` made. */
export function responseIn(member: Buffer): StoredResponse {
  const bytes = gunzipSync(member);
  return StoredResponse.parse(bytes.subarray(bytes.indexOf(CLOSING) + CLOSING.length, -CLOSING.length));
}
