// What a page's bytes say against a declared character set. Servers often send a default that is wrong for the page.
import { isAscii } from 'node:buffer';

export interface ByteEvidence {
  /** Valid UTF-8 sequences of two bytes or more, and bytes above ASCII that are in none. */
  sequences: number;
  strays: number;
  /** Bytes above ASCII: all, and those that follow a different one. */
  high: number;
  inRuns: number;
  hasZeros: boolean;
}

/** Text in another character set seldom has this many valid sequences in a row: about one pair in four of GBK is one. */
export const ENOUGH_SEQUENCES = 8;
/** A page is UTF-8 whatever it declares if it has this many sequences for each stray byte. */
const SEQUENCES_PER_STRAY = 10;
/** Counting stops after this many bytes above ASCII. */
const SAMPLE_BYTES = 1024;
/** In Western European text most accented letters stand alone; in Cyrillic, Greek or East Asian text few do. */
const ENOUGH_IN_RUNS = 12;
/** Blocks of this size are passed over if they are all ASCII. A smaller one would not repay the call. */
const BLOCK_BYTES = 1024;
const MULTI_BYTE = new Set(['gbk', 'gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr']);

/** For a page that is known to be valid UTF-8, counting stops at ENOUGH_SEQUENCES. */
export function byteEvidence(body: Buffer, isValidUtf8: boolean): ByteEvidence {
  const found = { sequences: 0, strays: 0, high: 0, inRuns: 0, hasZeros: body.subarray(0, SAMPLE_BYTES).includes(0) };
  for (let at = nextHigh(body, 0), checked = 0; at < body.length; at = nextHigh(body, at + 1)) {
    const byte = body[at];
    found.high++;
    if (at > 0 && body[at - 1] >= 0x80 && body[at - 1] !== byte) found.inRuns++;
    if (at < checked) continue;
    const length = byte < 0xc2 || byte > 0xf4 ? 0 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    checked = at + 1;
    while (checked < at + length && checked < body.length && (body[checked] & 0xc0) === 0x80) checked++;
    if (checked === at + length) found.sequences++;
    // A page that was cut short may end inside a sequence.
    else if (checked < body.length || length === 0 || found.sequences === 0) found.strays++;
    if (found.high >= SAMPLE_BYTES || (isValidUtf8 && found.sequences >= ENOUGH_SEQUENCES)) break;
  }
  return found;
}

/** The next byte above ASCII, or a place at the end or later. */
function nextHigh(body: Buffer, from: number): number {
  let at = from;
  while (at < body.length && body[at] < 0x80)
    at += at % BLOCK_BYTES === 0 && isAscii(body.subarray(at, at + BLOCK_BYTES)) ? BLOCK_BYTES : 1;
  return at;
}

/** `encoding` is a name from the Encoding Standard. */
export function contradicts({ sequences, strays, high, inRuns, hasZeros }: ByteEvidence, encoding: string): boolean {
  if (encoding === 'utf-8') return strays > sequences;
  if (encoding.startsWith('utf-16')) return !hasZeros;
  if (sequences >= ENOUGH_SEQUENCES && sequences >= SEQUENCES_PER_STRAY * strays) return true;
  if (sequences > 0 && strays === 0) return !MULTI_BYTE.has(encoding);
  return encoding === 'windows-1252' && inRuns >= ENOUGH_IN_RUNS && 3 * inRuns > 2 * high;
}
