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
const NO_PAGE = 0;
const NOT_PLAIN = -1;

export const reference = memory.data(MAX_URL_BYTES + 128, 16);
export const base = memory.data(MAX_URL_BYTES + 16, 16);
export const resolved = memory.data(2 * MAX_URL_BYTES + 256, 16);

const HTTP = keyOf('http');
const HTTPS = keyOf('https');
const MAILTO = keyOf('mailto');
const JAVASCRIPT = keyOf('javascript');
const DATA = keyOf('data');
const TWO_SLASHES: u16 = 0x2f2f;
const DOT_SLASH: u16 = 0x2f2e;
const PERCENT: u8 = 0x25;

const PUNCTUATION = '-._~!$&()*+,;=:@/?%';
const isPlain = memory.data(256);
for (let byte: u8 = 0; byte < 128; byte++) store<bool>(isPlain + byte, isLetter(byte) || isDigit(byte));
for (let k = 0; k < PUNCTUATION.length; k++) store<bool>(isPlain + PUNCTUATION.charCodeAt(k), true);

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

/** Resolves `reference` into `resolved`, and returns the length. */
export function resolve(): i32 {
  let at = reference;
  while (isLetter(load<u8>(at))) at++;
  if (at > reference && load<u8>(at) === COLON) {
    const scheme = keyAt(reference, at);
    if (scheme === MAILTO || scheme === JAVASCRIPT || scheme === DATA) return NO_PAGE;
    if ((scheme !== HTTP && scheme !== HTTPS) || load<u16>(at, 1) !== TWO_SLASHES) return NOT_PLAIN;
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
  for (
    let byte = load<u8>(at);
    isLetter(byte) || isDigit(byte) || byte === DOT || byte === DASH;
    byte = load<u8>(++at)
  ) {
    if (byte === DOT) lastLabel = at + 1;
    // Punycode must be checked.
    if (byte === DASH && load<u8>(at, 1) === DASH) return NOT_PLAIN;
    store<u8>(end++, byte | LOWER_CASE);
  }
  // A host that ends in a number is an address.
  if (!isLetter(load<u8>(lastLabel))) return NOT_PLAIN;
  const next = load<u8>(at);
  if (next === QUESTION || next === HASH) store<u8>(end++, SLASH);
  else if (next !== SLASH) return NOT_PLAIN;
  return addPath(at, end);
}

function addPath(from: usize, to: usize): i32 {
  let at = from;
  let end = to;
  let previous = load<u8>(to - 1);
  for (let byte = load<u8>(at); load<bool>(isPlain + byte); byte = load<u8>(++at)) {
    // A segment that starts so may be `.` or `..`, perhaps escaped.
    if (previous === SLASH && (byte === DOT || (byte === PERCENT && load<u8>(at, 1) === 0x32))) return NOT_PLAIN;
    store<u8>(end++, byte);
    previous = byte;
  }
  return load<u8>(at) === HASH ? ((end - resolved) as i32) : NOT_PLAIN;
}
