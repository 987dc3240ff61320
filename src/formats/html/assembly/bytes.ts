// Searches that look at 16 or 32 bytes at a time. They need no bounds, because the page is followed by SENTINELS: a
// caller compares the result with the page's end instead.

export const SPACE: u8 = 0x20;
export const BANG: u8 = 0x21;
export const QUOTE: u8 = 0x22;
export const HASH: u8 = 0x23;
export const AMPERSAND: u8 = 0x26;
export const APOSTROPHE: u8 = 0x27;
export const DASH: u8 = 0x2d;
export const DOT: u8 = 0x2e;
export const SLASH: u8 = 0x2f;
export const COLON: u8 = 0x3a;
export const SEMICOLON: u8 = 0x3b;
export const LESS: u8 = 0x3c;
export const EQUALS: u8 = 0x3d;
export const GREATER: u8 = 0x3e;
export const QUESTION: u8 = 0x3f;
export const LOWER_CASE: u8 = 0x20;

/** The bytes <>"' over and over: each search stops at one of them. */
export const SENTINELS: u32 = 0x27223e3c;

function matches(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

export function find(from: usize, byte: u8): usize {
  let at = from;
  while (true) {
    const found = i8x16.bitmask(matches(v128.load(at), byte)) | (i8x16.bitmask(matches(v128.load(at, 16), byte)) << 16);
    if (found !== 0) return at + ctz(found);
    at += 32;
  }
}

export function findEither(from: usize, one: u8, other: u8): usize {
  let at = from;
  while (true) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const low = i8x16.bitmask(v128.or(matches(first, one), matches(first, other)));
    const found = low | (i8x16.bitmask(v128.or(matches(second, one), matches(second, other))) << 16);
    if (found !== 0) return at + ctz(found);
    at += 32;
  }
}

/** The first white space, `>`, `one` or `other`. Any control character counts as white space here. */
export function wordEnd(from: usize, one: u8, other: u8): usize {
  const found = inline.always(wordEnds(from, one, other));
  return found !== 0 ? from + ctz(found) : longWordEnd(from + 16, one, other);
}

function longWordEnd(from: usize, one: u8, other: u8): usize {
  let at = from;
  while (wordEnds(at, one, other) === 0) at += 16;
  return at + ctz(wordEnds(at, one, other));
}

function wordEnds(at: usize, one: u8, other: u8): i32 {
  const bytes = v128.load(at);
  const given = v128.or(i8x16.eq(bytes, i8x16.splat(one)), i8x16.eq(bytes, i8x16.splat(other)));
  return i8x16.bitmask(
    v128.or(given, v128.or(i8x16.le_u(bytes, i8x16.splat(SPACE)), i8x16.eq(bytes, i8x16.splat(GREATER)))),
  );
}

export function skipSpace(from: usize): usize {
  let at = from;
  while (load<u8>(at) <= SPACE) at++;
  return at;
}

/** The same for the indentation between tags, which is often long. It passes at most 32 bytes. */
export function skipIndent(from: usize): usize {
  const low = i8x16.bitmask(i8x16.le_u(v128.load(from), i8x16.splat(SPACE)));
  const high = i8x16.bitmask(i8x16.le_u(v128.load(from, 16), i8x16.splat(SPACE)));
  return from + ctz(~(low | (high << 16)));
}

export function isLetter(byte: u8): bool {
  return ((byte | LOWER_CASE) as u32) - 0x61 < 26;
}

export function isDigit(byte: u8): bool {
  return (byte as u32) - 0x30 < 10;
}

/** A name in either case as one number: its first 8 bytes, and its length if it is longer. */
export function keyAt(from: usize, to: usize): u64 {
  const length = (to - from) as u64;
  const word = load<u64>(from) | ((u64.MAX_VALUE / 0xff) * LOWER_CASE);
  return length > 8 ? word ^ (length | 0x80) : word & (u64.MAX_VALUE >> (64 - 8 * length));
}

const spelling = memory.data(16, 8);

export function keyOf(name: string, start: i32 = 0, end: i32 = name.length): u64 {
  for (let k = start; k < end; k++) store<u8>(spelling + k - start, name.charCodeAt(k));
  return keyAt(spelling, spelling + end - start);
}

/** One of `2 ** bits` places for a key. */
export function slotOf(key: u64, bits: u32): usize {
  return ((((key ^ (key >> 29)) as u32) * 0x9e3779b1) >> (32 - bits)) as usize;
}
