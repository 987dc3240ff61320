// The body of an HTTP response, decoded from its transfer and content encodings. Archives often keep a header that names
// an encoding beside a body that has lost it, so an encoding is undone only if the bytes agree with the header.
import { brotliDecompressSync, constants, inflateRawSync, inflateSync } from 'node:zlib';
import { systemCode } from '../../core/errors.js';
import { bytesOf } from '../stream/bytes.js';
import { unpack } from '../stream/codec.js';
import { compressionOf } from '../stream/content.js';
import { Gzip } from '../stream/gzip.js';
import { unzstd } from '../stream/zstd.js';

/** The largest page that is parsed, after all decompression. */
export const MAX_PAGE_BYTES = 32 << 20;
export const PAGE_TOO_LARGE = `is larger than the limit of ${MAX_PAGE_BYTES >> 20} MiB`;

/** The values of Transfer-Encoding and Content-Encoding. */
export interface Encodings {
  transfer?: string;
  content?: string;
}

/** `fault` completes a sentence that starts with "the page". With a fault, the body is what could be saved of it. */
export interface DecodedBody {
  body?: Buffer;
  fault?: string;
}

const CUT_SHORT = 'is cut short; its start is kept';
const LF = 0x0a;
const CR = 0x0d;
const LESS = 0x3c;
const MAX_LAYERS = 3;
const CHUNK_LINE = /^([\da-f]{1,8})[ \t]*(?:;[^\n]*)?\r*\n/i;
const CHUNK_LINE_BYTES = 256;
const TEXT_PROBE_BYTES = 256;

type Decompress = (body: Buffer, options: { maxOutputLength: number; finishFlush?: number }) => Buffer;

export function decodeBody(stored: Buffer, { transfer = '', content = '' }: Encodings): DecodedBody {
  // Most bodies are stored as they are, and no compressed one starts with a tag.
  if (transfer === '' && content === '' && stored[0] === LESS && stored.length <= MAX_PAGE_BYTES)
    return { body: stored };
  let decoded = /chunked/i.test(transfer) ? joinChunks(stored) : { body: stored };
  const claimed = `${content},${transfer}`;
  for (let layer = 0; layer < MAX_LAYERS && decoded.body; layer++) {
    const inner = decompress(decoded.body, claimed);
    if (!inner) break;
    decoded = { body: inner.body, fault: inner.body ? (decoded.fault ?? inner.fault) : inner.fault };
  }
  return (decoded.body?.length ?? 0) > MAX_PAGE_BYTES ? { fault: PAGE_TOO_LARGE } : decoded;
}

/** Whether the start has more than a stray few of the control characters that no text has. */
export function looksBinary(bytes: Buffer): boolean {
  const length = Math.min(bytes.length, TEXT_PROBE_BYTES);
  let controls = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte < 0x20 && (byte < 0x09 || byte > CR) && byte !== 0x1b) controls++;
  }
  return controls > length / 32;
}

function joinChunks(stored: Buffer): DecodedBody {
  let joined: Buffer | undefined;
  let size = 0;
  for (let at = 0; at < stored.length; ) {
    const line = CHUNK_LINE.exec(stored.toString('latin1', at, at + CHUNK_LINE_BYTES));
    if (!line && !joined) return { body: stored };
    joined ??= Buffer.allocUnsafe(stored.length);
    if (!line) {
      size += stored.copy(joined, size, at);
      return { body: joined.subarray(0, size), fault: 'has a chunk of the wrong length, and may hold stray bytes' };
    }
    const start = at + line[0].length;
    const end = start + Number.parseInt(line[1], 16);
    // A first line that only looks like a size is a word, or is not followed by so many bytes and a line end.
    const isSize = end < stored.length ? stored[end] === CR || stored[end] === LF : /\d/.test(line[1]);
    if (at === 0 && !isSize) return { body: stored };
    if (end === start) break;
    size += stored.copy(joined, size, start, end);
    if (end > stored.length) return { body: joined.subarray(0, size), fault: CUT_SHORT };
    for (at = end; stored[at] === CR || stored[at] === LF; ) at++;
  }
  return { body: joined?.subarray(0, size) ?? stored };
}

/** Undoes one compression. Returns nothing if the body has none. */
function decompress(body: Buffer, claimed: string): DecodedBody | undefined {
  const compression = compressionOf(bytesOf(body));
  if (compression !== 'none') {
    const { content, state } =
      compression === 'zstd' ? unzstd(body, MAX_PAGE_BYTES) : unpack(new Gzip(bytesOf(body)), MAX_PAGE_BYTES);
    if (content.length > MAX_PAGE_BYTES) return { fault: PAGE_TOO_LARGE };
    if (state === 'whole') return { body: content };
    return state === 'cut' && content.length > 0 ? { body: content, fault: CUT_SHORT } : damaged(compression);
  }
  // Deflate and brotli have no signature, so they are tried only where they are claimed.
  if (claimed === ',') return undefined;
  const isBrotli = /\bbr\b/i.test(claimed);
  const tried = [
    ...(isBrotli ? [brotliDecompressSync] : []),
    ...(/deflate|gzip/i.test(claimed) ? [inflateSync, inflateRawSync] : []),
  ];
  const isText = !looksBinary(body);
  if (tried.length === 0 || (isText && /^\s*</.test(body.toString('latin1', 0, 64)))) return undefined;
  for (const method of tried) {
    const decoded = attempt(method, body);
    // The first few bytes of a text can happen to be a valid stream.
    const isChance = isText && decoded?.body && (decoded.fault || 2 * decoded.body.length < body.length);
    if (decoded && !isChance) return decoded;
  }
  return isText ? undefined : damaged(isBrotli ? 'brotli' : 'compressed');
}

const damaged = (kind: string): DecodedBody => ({ fault: `has a damaged ${kind} body` });

function attempt(method: Decompress, body: Buffer, finishFlush?: number): DecodedBody | undefined {
  try {
    const content = method(body, { maxOutputLength: MAX_PAGE_BYTES, finishFlush });
    if (finishFlush === undefined) return { body: content };
    return content.length > 0 ? { body: content, fault: CUT_SHORT } : undefined;
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return { fault: PAGE_TOO_LARGE };
    if (systemCode(error) !== 'Z_BUF_ERROR' || finishFlush !== undefined) return undefined;
    return attempt(
      method,
      body,
      method === brotliDecompressSync ? constants.BROTLI_OPERATION_FLUSH : constants.Z_SYNC_FLUSH,
    );
  }
}
