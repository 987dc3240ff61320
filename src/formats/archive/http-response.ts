// The HTTP response in a record's block.
import { urlOfHeader } from '../html/urls.js';
import { skipLineEnds } from './dialect.js';
import { firstValue, HeadReader } from './fields.js';
import { MAX_HTTP_HEAD_BYTES } from './records.js';
import type { ResponseStatus } from './status.js';

export interface HttpResponse extends ResponseStatus {
  contentType: string;
  transfer?: string;
  content?: string;
  robots?: string;
  refresh?: string;
  body: Buffer;
  /** The headers announce a body, and there is none: the answer to a HEAD, or a connection that broke. */
  lacksBody?: boolean;
}

const heads = new HeadReader(
  ['content-type', 'location', 'transfer-encoding', 'content-encoding', 'x-robots-tag', 'refresh', 'content-length'],
  '<',
);
const STATUS_LINE = /^HTTP\/?[\d.]* +(\d{3})/i;
/** What a proxy answers to CONNECT, which some recorders keep ahead of the server's own response. */
const TUNNEL_LINE = /^HTTP\S* +200 +connection established/i;

/**
 * The final response, after any interim (1xx) ones. Nothing if a head is too long. A block without a head, as FTP and
 * HTTP/0.9 leave, is a body with status 200.
 */
export function responseOf(block: Buffer, recordType: string): HttpResponse | undefined {
  for (let rest = block; ; ) {
    const blanks = skipLineEnds(rest, 0);
    const message = blanks > 0 ? rest.subarray(blanks) : rest;
    const head = (message[0] | 0x20) === 0x68 ? heads.read(message, MAX_HTTP_HEAD_BYTES, true) : undefined;
    const status = Number(STATUS_LINE.exec(head?.firstLine ?? message.toString('latin1', 0, 32))?.[1] ?? 0);
    if (status === 0)
      return { status: 200, contentType: /^application\/http/i.test(recordType) ? '' : recordType, body: rest };
    if (!head) return undefined;
    const body = message.subarray(head.size);
    const isInterim = (status < 200 && status !== 101) || TUNNEL_LINE.test(head.firstLine);
    if (isInterim && skipLineEnds(body, 0) < body.length) {
      rest = body;
      continue;
    }
    const { 0: contentType = '', 1: location, 2: transfer, 3: content, 4: robots, 5: refresh, 6: length } = head.values;
    return {
      status,
      contentType,
      location: location && urlOfHeader(firstValue(location)),
      transfer,
      content,
      robots,
      refresh: refresh && urlOfHeader(firstValue(refresh)),
      body,
      lacksBody: body.length === 0 && (Number.parseInt(length ?? '', 10) > 0 || transfer !== undefined),
    };
  }
}
