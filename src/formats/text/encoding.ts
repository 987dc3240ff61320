// Text files come in many character sets; the readers see UTF-8 only.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { WebtrawlError } from '../../core/errors.js';

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const SAMPLE_BYTES = 1024;

/** The character set that a file marks, else the one given by `flag`, else UTF-8. */
export function encodingOf(head: Buffer, given?: string, flag = '--encoding'): string {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new WebtrawlError('usage', `${flag} ${given} is no known character set. Try windows-1251 or shift_jis`);
  }
  const start = head.toString('hex', 0, 4);
  const marked =
    BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(head) ?? declaredInXml(head);
  if (marked || given === undefined || /^utf-?8$/i.test(given)) return marked ?? 'utf-8';
  // Inputs add up, and the flag is for those that need it: text in a code page is never valid UTF-8 by chance.
  const text = head.subarray(0, head.lastIndexOf(0x0a) + 1);
  return isUtf8(text) && text.some((byte) => byte > 0x7f) ? 'utf-8' : given;
}

/** In UTF-16, every other byte of Latin letters, digits and punctuation is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(head.length, SAMPLE_BYTES);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at & 1]++;
  if (zeros[1] > length / 8 && zeros[0] < zeros[1] / 16) return 'utf-16le';
  return zeros[0] > length / 8 && zeros[1] < zeros[0] / 16 ? 'utf-16be' : undefined;
}

function declaredInXml(head: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, SAMPLE_BYTES))?.[1];
  // What could be read as ASCII is not UTF-16, whatever it says.
  return name && !/^(?:utf|us-ascii)/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

/** The start of a file as text, less any byte-order mark. */
export const headText = (head: Buffer, encoding: string): string =>
  encoding === 'utf-8'
    ? repairUtf8(head)
        .toString()
        .replace(/^\uFEFF/, '')
    : iconv.decode(head, encoding);

export async function* asUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncIterable<Buffer> {
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

/** In text read a character a byte: a well-formed UTF-8 sequence (Unicode, table 3-7), or else a stray byte. */
const SEQUENCE_OR_STRAY =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf])[\x80-\xbf]|([\x80-\xff])/g;

/** Reads each byte that is not UTF-8 as Windows-1252, the commonest code page. */
export function repairUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const table = Array.from(iconv.decode(Buffer.from([...Array(256).keys()]), 'windows-1252'), (character) =>
    Buffer.from(character).toString('latin1'),
  );
  const repair = (sequence: string, stray?: string) => (stray ? table[stray.charCodeAt(0)] : sequence);
  return Buffer.from(bytes.toString('latin1').replace(SEQUENCE_OR_STRAY, repair), 'latin1');
}

export const linesBeforeBadUtf8 = (bytes: Buffer): number =>
  bytes
    .toString('latin1')
    .split(/\r\n?|\n/)
    .findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
