// The pieces of text that naming reads, cut to a bounded size.

/** In the order in which a phrase is best quoted from them. */
export const TextKind = { title: 0, anchor: 1, opening: 2, url: 3 } as const;

export interface Text {
  readonly bytes: Buffer;
  readonly kind: number;
  /** Who says it: the number of a site, or of a page, within its group. */
  readonly speaker: number;
  /** For an anchor, the site or page that has the link. */
  readonly citer?: number;
}

/** What naming reads. A Snapshot is one. */
export interface PageTexts {
  readonly pages: number;
  /** Absent if no page has a title, text or anchors. */
  readonly content: { title(page: number): Buffer; text(page: number, maxBytes: number): Buffer } | undefined;
  readonly inRows: { degree(page: number): number; row(page: number): Uint32Array };
  readonly outRows: { degree(page: number): number };
  url(page: number): string;
  urlBytes(page: number): Buffer;
  site(page: number): string;
  siteNumber(page: number): number;
  eachLink(page: number, visit: (link: { target: number; anchorBytes(): Buffer }) => void): void;
}

export const LABEL_BYTES = 160;
export const OPENING_BYTES = 320;

/** At the last space that fits, if there is one. */
export function cut(bytes: Buffer, length: number): Buffer {
  if (bytes.length <= length) return bytes;
  const space = bytes.lastIndexOf(0x20, length);
  return bytes.subarray(0, space > length / 2 ? space : length);
}

/** `count` of the numbers below `limit`, evenly spaced. */
export function spaced(limit: number, count: number): number[] {
  const taken = Math.min(count, limit);
  return Array.from({ length: taken }, (_, k) => Math.floor((k * limit) / taken));
}

const SPACE = 0x20;
const PERCENT = 0x25;
const DOT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;
const QUERY = 0x3f;
const UNDERSCORE = 0x5f;
const isLower = (byte: number) => byte >= 0x61 && byte <= 0x7a;
const isUpper = (byte: number) => byte >= 0x41 && byte <= 0x5a;
const isDigit = (byte: number) => byte >= 0x30 && byte <= 0x39;
const hexValue = (byte: number) => (byte & 0xf) + (byte > 0x39 ? 9 : 0);

/**
 * A URL or page name as text: `http://old-cars.example/FordT_parts2.html` gives `old-cars/Ford T parts/2`. The scheme,
 * public suffix, file extension and query tell the kind of page and not its topic, so they are left out.
 */
export function urlText(url: Buffer): Buffer {
  let start = 0;
  while (start < url.length && isLower(url[start])) start++;
  start = url[start] === COLON && url[start + 1] === SLASH ? start + 3 : 0;
  let hostEnd = start;
  while (hostEnd < url.length && url[hostEnd] !== SLASH) hostEnd++;
  let end = hostEnd;
  while (end < url.length && url[end] !== QUERY) end++;
  end = beforeEnding(url, hostEnd, end, 5);
  let suffix = beforeEnding(url, start, hostEnd, start > 0 ? 24 : 6);
  if (hostEnd - suffix === 3) {
    const shorter = beforeEnding(url, start, suffix, 3);
    if (shorter > start + 3) suffix = shorter;
  }

  const text = Buffer.allocUnsafe(LABEL_BYTES + 2);
  let length = 0;
  for (let at = start; at < end && length < LABEL_BYTES; at++) {
    if (at === suffix) at = hostEnd;
    if (at === end) break;
    let byte = url[at];
    const before = length > 0 ? text[length - 1] : SPACE;
    if (byte === PERCENT && at + 2 < end) {
      byte = 16 * hexValue(url[at + 1]) + hexValue(url[at + 2]);
      at += 2;
    }
    if (isLower(before) && isUpper(byte)) text[length++] = SPACE;
    else if (isLower(before) && isDigit(byte)) text[length++] = SLASH;
    text[length++] = byte === UNDERSCORE ? SPACE : byte;
  }
  return text.subarray(0, length);
}

/** Where the last dot of `url[start, end)` is, if a lower-case ending of up to `longest` bytes follows it; else `end`. */
function beforeEnding(url: Buffer, start: number, end: number, longest: number): number {
  let dot = end - 1;
  while (dot > start && (isLower(url[dot]) || isDigit(url[dot]) || url[dot] === COLON)) dot--;
  return dot > start && url[dot] === DOT && end - dot <= longest + 1 ? dot : end;
}
