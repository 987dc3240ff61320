// Most URLs need no look at their host, because another of the same origin (`https://www.example.org/`) had one. If
// that URL was normal, and its key was its own text less a head, the same holds for any with a plain path and query.
import { hash64 } from './strings';

const SETS: u32 = 1 << 16;
const SET_BYTES: u32 = 32;
/** Four to a set, the newest first: an origin's hash, with the head's length in place of the low four bits. */
const origins = memory.data(SET_BYTES * SETS, SET_BYTES);
/** Bit h of entry l is set if a plain path may hold the byte 16h + l. The caller fills it in. */
export const pathBytes = memory.data(16, 16);
/** For two bytes a and b, entry 32 * (a % 32) + b % 32 is 1 if an idle parameter may start so. The caller fills it in. */
export const idleStarts = memory.data(32 * 32);
const SLASH: u8 = 0x2f;
const QUESTION: u8 = 0x3f;
const AMPERSAND: u8 = 0x26;
const APOSTROPHE: u8 = 0x27;

/** The place of the first slash from `start` on, or at least `length`. */
function nextSlash(name: usize, start: u32, length: u32): u32 {
  for (let at = start; at < length; at += 16) {
    const slashes = i8x16.bitmask(i8x16.eq(v128.load(name + at), i8x16.splat(SLASH)));
    if (slashes !== 0) return at + ctz(slashes);
  }
  return length;
}

/**
 * Whether the query at `start` has only a path's plain bytes, and no empty or idle parameter. With neither a colon nor
 * an escape, it cannot hold a redirector's target.
 */
function isPlainQuery(name: usize, start: u32, length: u32): bool {
  for (let at = start; at < length; at++) {
    const byte = load<u8>(name + at);
    if (at === start || byte === AMPERSAND) {
      const first = load<u8>(name + at, 1);
      if (at + 1 === length || first === AMPERSAND) return false;
      if (load<u8>(idleStarts + 32 * usize(first & 31) + usize(load<u8>(name + at, 2) & 31))) return false;
    } else if (byte === APOSTROPHE || ((u32(load<u8>(pathBytes + usize(byte & 15))) >> u32(byte >> 4)) & 1) === 0)
      return false;
  }
  return true;
}

/** Whether the path has only plain bytes, and no segment that starts with a dot or with `ind`, as `index.html` does. */
function isPlainPath(name: usize, start: u32, length: u32): bool {
  const highBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let at = start; at < length; at += 16) {
    const bytes = v128.load(name + at);
    const second = v128.load(name + at, 1);
    const allowed = v128.and(
      i8x16.swizzle(v128.load(pathBytes), v128.and(bytes, i8x16.splat(15))),
      i8x16.swizzle(highBits, i8x16.shr_u(bytes, 4)),
    );
    const isIndex = v128.and(
      v128.and(i8x16.eq(second, i8x16.splat(0x69)), i8x16.eq(v128.load(name + at, 2), i8x16.splat(0x6e))),
      i8x16.eq(v128.load(name + at, 3), i8x16.splat(0x64)),
    );
    const isSpecial = v128.and(
      i8x16.eq(bytes, i8x16.splat(SLASH)),
      v128.or(isIndex, i8x16.eq(second, i8x16.splat(0x2e))),
    );
    const faults = i8x16.bitmask(v128.or(isSpecial, i8x16.eq(allowed, i8x16.splat(0))));
    if (faults === 0) continue;
    const fault = at + ctz(faults);
    return fault >= length || (load<u8>(name + fault) === QUESTION && isPlainQuery(name, fault, length));
  }
  return true;
}

/** The hash of a URL's origin, or 0 if its path is not plain. A host starts by byte 8 and is never empty. */
export function originOf(name: usize, length: u32): u64 {
  const path = nextSlash(name, 8, length);
  return path < length && isPlainPath(name, path, length) ? hash64(name, path) | 15 : 0;
}

export function setOf(origin: u64): usize {
  return origins + SET_BYTES * (u32(origin >> 32) & (SETS - 1));
}

/** The length of the head of the origin's URLs, or 0 if that is not known. */
export function headOf(origin: u64): u32 {
  const set = setOf(origin);
  for (let slot = set; slot < set + SET_BYTES; slot += 8)
    if ((load<u64>(slot) | 15) === origin) return u32(load<u64>(slot) & 15);
  return 0;
}

export function remember(origin: u64, head: u32): void {
  const set = setOf(origin);
  for (let slot = set + SET_BYTES - 8; slot > set; slot -= 8) store<u64>(slot, load<u64>(slot - 8));
  store<u64>(set, origin - 15 + head);
}
