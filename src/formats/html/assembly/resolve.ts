// Makes plain references absolute on bytes, with the result of the URL Standard less the fragment. Whatever might
// need escaping, IDNA or other care is left to the host's URL parser.
import {
  AMPERSAND,
  COLON,
  DASH,
  DOT,
  HASH,
  isDigit,
  isLetter,
  keyAt,
  keyOf,
  LOWER_CASE,
  QUESTION,
  SLASH,
  SPACE,
} from './bytes';
import { decoded, decodedBytes, readReference } from './references';

export const MAX_URL_BYTES: u32 = 8192;
// What `resolve` returns in place of a length.
export const NO_PAGE = 0;
export const NOT_PLAIN = -1;

export const reference = memory.data(MAX_URL_BYTES + 128, 16);
export const base = memory.data(MAX_URL_BYTES + 16, 16);
/** `resolve` may write this much, though no URL that is kept is so long. */
export const RESOLVED_BYTES: u32 = 2 * MAX_URL_BYTES + 256;
let resolved: usize = 0;

const HTTP = keyOf('http');
const HTTPS = keyOf('https');
const FTP = keyOf('ftp');
const FILE = keyOf('file');
const TWO_SLASHES: u16 = 0x2f2f;
const DOT_SLASH: u16 = 0x2f2e;
const PERCENT: u8 = 0x25;
const ZERO: u8 = 0x30;
const MAX_PORT: u32 = 65535;
/** By the length of `ftp:`, `http:` and `https:`. */
const DEFAULT_PORTS = memory.data<u16>([0, 0, 0, 0, 21, 80, 443]);

const HIGH_BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
const IN_HOST = memory.data(16, 16);
const IN_PATH = memory.data(16, 16);
defineSet(IN_HOST, '.-');
defineSet(IN_PATH, '-._~!$&()*+,;=:@/?%');

/** The letters, the digits and these. Bit h of the set's byte l stands for the byte 16h + l. */
function defineSet(set: usize, punctuation: string): void {
  for (let byte: u8 = 0; byte < 128; byte++) {
    let isIn = isLetter(byte) || isDigit(byte);
    for (let k = 0; k < punctuation.length; k++) isIn = isIn || punctuation.charCodeAt(k) === byte;
    store<u8>(set + (byte & 15), load<u8>(set + (byte & 15)) | (u8(isIn) << (byte >> 4)));
  }
}

function outside(bytes: v128, set: usize): v128 {
  const low = i8x16.swizzle(v128.load(set), v128.and(bytes, i8x16.splat(15)));
  const high = i8x16.swizzle(v128.load(HIGH_BITS), i8x16.shr_u(bytes, 4));
  return i8x16.eq(v128.and(low, high), i8x16.splat(0));
}

// Lengths of the base up to its `//`, its path, its file name, its query and its end.
let schemeBytes: usize = 0;
let originBytes: usize = 0;
let folderBytes: usize = 0;
let pathBytes: usize = 0;
let baseBytes: usize = 0;

/** Takes the first `length` bytes of `base`, a parsed http or https URL without a fragment. 0 says there is none. */
export function useBase(length: usize): void {
  baseBytes = length;
  if (length === 0) return;
  schemeBytes = load<u8>(base, 4) === COLON ? 5 : 6;
  originBytes = schemeBytes + 2;
  while (load<u8>(base + originBytes) !== SLASH) originBytes++;
  for (pathBytes = originBytes; pathBytes < length && load<u8>(base + pathBytes) !== QUESTION; pathBytes++) {
    if (load<u8>(base + pathBytes) === SLASH) folderBytes = pathBytes + 1;
  }
}

/** Leaves an attribute's value in `reference`, decoded and trimmed. Returns its length, which stops soon past the limit. */
export function readValue(from: usize, to: usize): usize {
  let at = from;
  let end = reference;
  while (at < to && load<u8>(at) <= SPACE) at++;
  while (at < to && end <= reference + MAX_URL_BYTES) {
    const bytes = v128.load(at);
    v128.store(end, bytes);
    const kept = min(ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(AMPERSAND))) | 0x10000) as usize, to - at);
    at += kept;
    end += kept;
    if (kept === 16 || at === to) continue;
    at = readReference(at, to, true);
    copy(end, decoded, decodedBytes);
    end += decodedBytes;
  }
  while (at >= to && end > reference && load<u8>(end - 1) <= SPACE) end--;
  // A fragment is never kept, so a # is the sentinel for every search below.
  store<u32>(end, 0x01010101 * HASH);
  return end - reference;
}

function copy(to: usize, from: usize, length: usize): void {
  for (let k: usize = 0; k < length; k += 16) v128.store(to + k, v128.load(from + k));
}

function fromBase(length: usize): usize {
  copy(resolved, base, length);
  return resolved + length;
}

/** Resolves `reference`, and returns the length of what it wrote. */
export function resolve(into: usize): i32 {
  resolved = into;
  let at = reference;
  while (isLetter(load<u8>(at))) at++;
  if (at > reference && load<u8>(at) === COLON) {
    const scheme = keyAt(reference, at);
    if (scheme !== HTTP && scheme !== HTTPS && scheme !== FTP) return scheme === FILE ? NOT_PLAIN : NO_PAGE;
    if (load<u16>(at, 1) !== TWO_SLASHES) return NOT_PLAIN;
    store<u64>(resolved, scheme);
    store<u8>(resolved + at - reference, COLON);
    return addHost(at + 3, resolved + at + 1 - reference);
  }
  const first = load<u8>(reference);
  if (baseBytes === 0) return NOT_PLAIN;
  if (load<u16>(reference) === TWO_SLASHES) return addHost(reference + 2, fromBase(schemeBytes));
  if (first === SLASH) return addPath(reference, fromBase(originBytes));
  if (first === QUESTION) return addPath(reference, fromBase(pathBytes));
  if (first === HASH) return addPath(reference, fromBase(baseBytes));
  for (; load<u8>(at) !== SLASH && load<u8>(at) !== HASH; at++) if (load<u8>(at) === COLON) return NOT_PLAIN;
  return addRelativePath(fromBase(folderBytes));
}

function addRelativePath(folderEnd: usize): i32 {
  let at = reference;
  let end = folderEnd;
  while (load<u8>(at) === DOT) {
    if (load<u16>(at) === DOT_SLASH) at += 2;
    else if (load<u16>(at, 1) === DOT_SLASH) {
      at += 3;
      if (end > resolved + originBytes + 1) end--;
      while (load<u8>(end - 1) !== SLASH) end--;
    } else break;
  }
  return addPath(at, end);
}

function addHost(from: usize, to: usize): i32 {
  store<u16>(to, TWO_SLASHES);
  let at = from;
  let end = to + 2;
  let lastLabel = from;
  for (let kept = 16; kept === 16; at += kept, end += kept) {
    const bytes = v128.load(at);
    v128.store(end, v128.or(bytes, i8x16.splat(LOWER_CASE)));
    // Punycode must be checked, so two dashes end a host too soon.
    const areDashes = v128.and(i8x16.eq(bytes, i8x16.splat(DASH)), i8x16.eq(v128.load(at, 1), i8x16.splat(DASH)));
    kept = ctz(i8x16.bitmask(v128.or(areDashes, inline.always(outside(bytes, IN_HOST)))) | 0x10000);
    const dots = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(DOT))) & ~(-1 << kept);
    lastLabel = select<usize>(at + 32 - clz(dots), lastLabel, dots !== 0);
  }
  // A host that ends in a number is an address.
  if (!isLetter(load<u8>(lastLabel))) return NOT_PLAIN;
  if (load<u8>(at) === COLON) {
    const colon = at++;
    let port: u32 = 0;
    for (; isDigit(load<u8>(at)) && port <= MAX_PORT; at++) port = 10 * port + load<u8>(at) - ZERO;
    if (port > MAX_PORT || load<u8>(colon, 1) === ZERO) return NOT_PLAIN;
    store<u64>(end, load<u64>(colon));
    if (port !== 0 && port !== load<u16>(DEFAULT_PORTS + 2 * (to - resolved))) end += at - colon;
  }
  const next = load<u8>(at);
  if (next === QUESTION || next === HASH) store<u8>(end++, SLASH);
  else if (next !== SLASH) return NOT_PLAIN;
  return addPath(at, end);
}

/** Which of the 16 bytes at `at` start a segment that may be `.` or `..`, perhaps escaped, if they follow a slash. */
function mayBeDots(at: usize): i32 {
  const isEscape = v128.and(
    i8x16.eq(v128.load(at), i8x16.splat(PERCENT)),
    i8x16.eq(v128.load(at, 1), i8x16.splat(0x32)),
  );
  return i8x16.bitmask(v128.or(isEscape, i8x16.eq(v128.load(at), i8x16.splat(DOT))));
}

function addPath(from: usize, to: usize): i32 {
  let at = from;
  let end = to;
  let afterSlash = i32(load<u8>(to - 1) === SLASH);
  for (let kept = 16; kept === 16; at += kept, end += kept) {
    const bytes = v128.load(at);
    v128.store(end, bytes);
    afterSlash |= i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(SLASH))) << 1;
    const stops = i8x16.bitmask(inline.always(outside(bytes, IN_PATH))) | (afterSlash & inline.always(mayBeDots(at)));
    kept = ctz(stops | 0x10000);
    afterSlash >>= 16;
  }
  return load<u8>(at) === HASH ? i32(end - resolved) : NOT_PLAIN;
}
