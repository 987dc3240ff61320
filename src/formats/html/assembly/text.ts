// The page's text as it is gathered: references decoded, and one space for each run of white space.
import { AMPERSAND, LESS, SPACE } from './bytes';
import { decoded, decodedBytes, readReference } from './references';

/** The two bytes of a no-break space, which separates words like any other. */
const NO_BREAK: u16 = 0xa0c2;
const NO_BREAK_START: u8 = 0xc2;

export let textEnd: usize = 0;
let isInAttribute = false;

/** Starts a text at `at`, behind a space that keeps white space from leading it. */
export function beginText(at: usize): void {
  store<u8>(at - 1, SPACE);
  textEnd = at;
}

export function cutText(at: usize): void {
  textEnd = at;
}

export function addSpace(): void {
  store<u8>(textEnd, SPACE);
  textEnd += (load<u8>(textEnd - 1) !== SPACE) as usize;
}

/** Where the text from `start` ends, less a trailing space. */
export function trimmedEnd(start: usize): usize {
  return textEnd > start && load<u8>(textEnd - 1) === SPACE ? textEnd - 1 : textEnd;
}

/** Adds text up to the next `<`, and returns where that is. */
export function addUntilTag(from: usize, to: usize): usize {
  return add(from, to, LESS, AMPERSAND);
}

/** Adds text in which `<` is a character like any other. */
export function addDecoded(from: usize, to: usize): void {
  add(from, to, NO_BREAK_START, AMPERSAND);
}

/** The same for an attribute's value, where a reference without its semicolon is decoded less often. */
export function addValue(from: usize, to: usize): void {
  isInAttribute = true;
  addDecoded(from, to);
  isInAttribute = false;
}

/** Adds text in which `&` is one too. */
export function addVerbatim(from: usize, to: usize): void {
  add(from, to, NO_BREAK_START, NO_BREAK_START);
}

/** Copies 16 bytes at a time, and keeps those before the first that needs a closer look. */
function add(from: usize, to: usize, tagStart: u8, referenceStart: u8): usize {
  let at = from;
  let end = textEnd;
  while (at < to) {
    const bytes = v128.load(at);
    const afterSpace = (load<u8>(end - 1) === SPACE) as i32;
    const flat = i8x16.max_u(bytes, i8x16.splat(SPACE));
    v128.store(end, flat);
    const blanks = i8x16.bitmask(i8x16.eq(flat, i8x16.splat(SPACE)));
    const marks = v128.or(
      i8x16.eq(bytes, i8x16.splat(NO_BREAK_START)),
      v128.or(i8x16.eq(bytes, i8x16.splat(tagStart)), i8x16.eq(bytes, i8x16.splat(referenceStart))),
    );
    const stops = i8x16.bitmask(marks) | (blanks & ((blanks << 1) | afterSpace));
    const kept = min(ctz(stops | 0x10000) as usize, to - at);
    at += kept;
    end += kept;
    if (kept === 16 || at === to) continue;

    const byte = load<u8>(at);
    if (byte <= SPACE) at += ctz(~(blanks >> (kept as i32)));
    else if (byte === NO_BREAK_START) {
      end = addSlowly(at, at + 2, end);
      at += 2;
    } else if (byte === LESS) break;
    else {
      at = readReference(at, to, isInAttribute);
      end = addSlowly(decoded, decoded + decodedBytes, end);
    }
  }
  textEnd = end;
  return at;
}

function addSlowly(from: usize, to: usize, into: usize): usize {
  let end = into;
  for (let at = from; at < to; at++) {
    const isNoBreak = load<u16>(at) === NO_BREAK;
    if (isNoBreak) at++;
    const byte = isNoBreak ? SPACE : max(load<u8>(at), SPACE);
    if (byte !== SPACE || load<u8>(end - 1) !== SPACE) store<u8>(end++, byte);
  }
  return end;
}
