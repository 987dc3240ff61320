// The page's text as it is gathered: references decoded, and one space for each run of white space.
import { AMPERSAND, LESS, SPACE } from './bytes';
import { decoded, decodedBytes, readReference } from './references';

/** The two bytes of a no-break space, which separates words like any other. */
const NO_BREAK: u16 = 0xa0c2;
const NO_BREAK_START: u8 = 0xc2;

const STOPS = memory.data<u8>([SPACE, NO_BREAK_START]);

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
  addSpaceIf(1);
}

/** Branch-free, since neither the kind of the next tag nor the white space after it can be predicted. */
export function addSpaceIf(isWanted: u32): void {
  const end = textEnd;
  store<u8>(end, SPACE);
  textEnd = end + (isWanted & u32(load<u8>(end - 1) !== SPACE));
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
  // V8 would build a constant vector anew in each turn.
  const spaces = v128.load8_splat(STOPS);
  const noBreaks = v128.load8_splat(STOPS, 1);
  const tags = i8x16.splat(tagStart);
  const references = i8x16.splat(referenceStart);
  while (at < to) {
    let afterSpace = i32(load<u8>(end - 1) === SPACE);
    let blanks = 0;
    let stops = 0;
    while (true) {
      const bytes = v128.load(at);
      const flat = i8x16.max_u(bytes, spaces);
      v128.store(end, flat);
      blanks = i8x16.bitmask(i8x16.eq(flat, spaces));
      const marks = v128.or(i8x16.eq(bytes, noBreaks), v128.or(i8x16.eq(bytes, tags), i8x16.eq(bytes, references)));
      stops = i8x16.bitmask(marks) | (blanks & ((blanks << 1) | afterSpace));
      if (stops !== 0) break;
      if (at + 16 >= to) break;
      at += 16;
      end += 16;
      afterSpace = blanks >> 15;
    }
    const kept = min(ctz(stops | 0x10000) as usize, to - at);
    at += kept;
    end += kept;
    if (at === to) break;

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
