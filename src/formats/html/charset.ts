// A page's character set: by its byte order mark, its Content-Type, a `meta` tag, and last by the look of its bytes.
// Unlike a browser, it passes over a declaration that the bytes plainly contradict.
import { isAscii, isUtf8 } from 'node:buffer';
import type Chardet from 'chardet';
import type * as Sniffer from 'encoding-sniffer/sniffer';
import type Iconv from 'iconv-lite';
import { lazyDependency } from '../../package.js';
import { byteEvidence, contradicts, ENOUGH_SEQUENCES } from './charset-evidence.js';

export const UTF_8 = 'utf-8';
const WESTERN = 'windows-1252';
/** The standard looks at 1,024 bytes, but a browser starts again if it meets a `meta` tag later. */
const META_BYTES = 1 << 16;
/** Detection is slow, so it sees only this much, taken from around the bytes that are not ASCII. */
const SAMPLE_BYTES = 2048;
const CONTEXT_BYTES = 24;
/** Fewer bytes above ASCII than this, none of them in a row, tell detection nothing. */
const FEW_ACCENTS = 24;
const ESCAPE = 0x1b;
/** Node's decoders are five times as fast as iconv-lite's, but for these they lack characters that browsers have. */
const INCOMPLETE_IN_NODE = new Set(['euc-kr', 'big5']);
const REUSED_BYTES = 4 << 20;

const chardet = lazyDependency<typeof Chardet>('chardet');
const sniffer = lazyDependency<typeof Sniffer>('encoding-sniffer/sniffer');
const iconv = lazyDependency<typeof Iconv>('iconv-lite');
const decoders = new Map<string, TextDecoder>();
let reused: Buffer | undefined;
let lastHeader: { contentType: string; encoding?: string } = { contentType: '', encoding: undefined };

/** The page as valid UTF-8, which is good until the next call, and the Encoding Standard's name for what it was in. */
export function toUtf8(body: Buffer, contentType: string): { html: Buffer; encoding: string } {
  const inHeader = encodingInHeader(contentType);
  const marked = markedEncoding(body);
  const isValidUtf8 = isUtf8(body);
  const encoding = marked ?? chooseEncoding(body, inHeader, isValidUtf8);
  if (encoding === UTF_8 && isValidUtf8) return { html: marked ? body.subarray(3) : body, encoding };
  return { html: asUtf8(decode(body, encoding)), encoding };
}

/** Text as a browser puts it in a query of a page in this character set. */
export const encode = (text: string, encoding: string): Buffer =>
  encoding.startsWith('utf-') || !iconv().encodingExists(encoding) ? Buffer.from(text) : iconv().encode(text, encoding);

function decode(body: Buffer, encoding: string): string {
  if (INCOMPLETE_IN_NODE.has(encoding)) return iconv().decode(body, encoding);
  const decoder = decoderOf(encoding === 'gbk' ? 'gb18030' : encoding) as TextDecoder;
  // Unless they are streaming, some versions of Node read windows-1252 as Latin-1.
  return decoder.decode(body, { stream: true }) + decoder.decode();
}

function asUtf8(text: string): Buffer {
  if (3 * text.length > REUSED_BYTES) return Buffer.from(text);
  reused ??= Buffer.allocUnsafe(REUSED_BYTES);
  return reused.subarray(0, reused.write(text));
}

function decoderOf(label: string): TextDecoder | undefined {
  try {
    if (!decoders.has(label)) decoders.set(label, new TextDecoder(label));
  } catch {
    // The label is none that the Encoding Standard knows.
  }
  return decoders.get(label);
}

const encodingOfLabel = (label: string | undefined): string | undefined =>
  label && decoderOf(label.toLowerCase())?.encoding;

export function markedEncoding(body: Buffer): string | undefined {
  if (body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf) return UTF_8;
  if (body[0] === 0xff && body[1] === 0xfe) return 'utf-16le';
  return body[0] === 0xfe && body[1] === 0xff ? 'utf-16be' : undefined;
}

/** Most pages have the Content-Type of the one before. */
function encodingInHeader(contentType: string): string | undefined {
  if (contentType !== lastHeader.contentType)
    lastHeader = { contentType, encoding: encodingOfLabel(/charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType)?.[1]) };
  return lastHeader.encoding;
}

function chooseEncoding(body: Buffer, inHeader: string | undefined, isValidUtf8: boolean): string {
  const mayBeUtf8 = isValidUtf8 && body[0] !== 0 && body[1] !== 0;
  if (mayBeUtf8 && inHeader === UTF_8) return UTF_8;
  const isPlainUtf8 = mayBeUtf8 && !isAscii(body);
  // ASCII reads the same in all but UTF-16, where it has zeros, and ISO-2022-JP, which is made of it and escapes.
  if (mayBeUtf8 && !isPlainUtf8 && !body.includes(ESCAPE)) return UTF_8;
  if (isPlainUtf8 && !inHeader && firstDeclaresUtf8(body)) return UTF_8;
  const evidence = byteEvidence(body, isValidUtf8);
  if (isPlainUtf8 && evidence.sequences >= ENOUGH_SEQUENCES) return UTF_8;
  if (inHeader && !contradicts(evidence, inHeader)) return inHeader;
  const inPage = encodingInPage(body);
  if (inPage && !contradicts(evidence, inPage)) return inPage;
  const isMostlyUtf8 = evidence.sequences > 0 && !contradicts(evidence, UTF_8);
  return isMostlyUtf8 && (evidence.strays === 0 || evidence.sequences >= ENOUGH_SEQUENCES)
    ? UTF_8
    : detectedEncoding(body);
}

/** A shortcut past the standard's prescan, which is slow, for the usual page. */
function firstDeclaresUtf8(body: Buffer): boolean {
  const at = body.subarray(0, META_BYTES).indexOf('charset=');
  return at >= 0 && /^charset=["']?utf-8/i.test(body.toString('latin1', at, at + 16));
}

function encodingInPage(body: Buffer): string | undefined {
  const head = body.subarray(0, META_BYTES);
  if (!['harset', 'HARSET', 'harSet', 'encoding'].some((word) => head.includes(word))) return undefined;
  const { Sniffer, ResultType } = sniffer();
  const prescan = new Sniffer({ maxBytes: META_BYTES });
  for (let at = 0; at < head.length && prescan.resultType > ResultType.META_TAG; at += 256)
    prescan.write(head.subarray(at, at + 256));
  return prescan.resultType === ResultType.DEFAULT ? undefined : encodingOfLabel(prescan.encoding);
}

function detectedEncoding(body: Buffer): string {
  if (body[0] === 0x3c && body[1] === 0) return 'utf-16le';
  if (body[0] === 0 && body[1] === 0x3c) return 'utf-16be';
  if (isAscii(body)) return body.includes('\x1b$B') || body.includes('\x1b$@') ? 'iso-2022-jp' : UTF_8;
  const sample = sampleOf(body);
  const text = sample.toString('latin1');
  if (!/[\x80-\xff]{3}/.test(text) && text.replace(/[^\x80-\xff]+/g, '').length < FEW_ACCENTS) return WESTERN;
  const guesses = chardet()
    .analyse(sample)
    .map(({ name }) => encodingOfLabel(name));
  return guesses.find((name) => name !== undefined && !name.startsWith('utf-16')) ?? WESTERN;
}

function sampleOf(body: Buffer): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  for (let at = 0, taken = 0; at < body.length && size < SAMPLE_BYTES; at++) {
    if (body[at] < 0x80) continue;
    const start = Math.max(taken, at - CONTEXT_BYTES);
    for (let last = at; at < body.length && at - last < CONTEXT_BYTES && at - start < SAMPLE_BYTES; at++) {
      if (body[at] >= 0x80) last = at;
    }
    taken = at--;
    pieces.push(body.subarray(start, taken));
    size += taken - start;
  }
  return Buffer.concat(pieces);
}
