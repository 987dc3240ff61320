// Scans the rows of a link table for as long as they are plain, with SIMD. It stops before the first row that needs
// any judgement (blanks, escapes, comments, a wrong number of cells), which RowScanner then reads.
// As in simdjson (Langdale and Lemire 2019), a first pass lists the bytes that may end a cell, so that finding one
// row's end need not wait for the row before. The text is in `input`, and results go to `ends`.

export const INPUT_BYTES: i32 = 1 << 17;
export const input = memory.data(INPUT_BYTES + 128, 16);
/** A row takes at least 4 bytes, and gives at most 16. */
export const ends = memory.data(4 * INPUT_BYTES, 16);
/** The address of each byte that may end a cell. */
const breaks = memory.data(4 * (INPUT_BYTES + 128), 16);

/** The eight bytes from place n on keep the values of the last n digits of a word. */
const digitMasks = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 15, 15, 15, 15, 15, 15, 15, 15, 15]);

const LF: u8 = 0x0a;
const CR: u8 = 0x0d;
const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const ZERO: u8 = 0x30;
const NINE: u8 = 0x39;

let delimiter: u8 = 0;
let maxCells = 0;
let stop: usize = 0;
/** No entry of `breaks` before this one is at or after `stop`. */
let stopBreak: usize = 0;

export function configure(newDelimiter: u8, newMaxCells: i32): void {
  delimiter = newDelimiter;
  maxCells = newMaxCells;
}

/** Where in `input` the last scan stopped. */
export function stoppedAt(): i32 {
  return <i32>(stop - input);
}

/** A bit for each of 16 bytes that is the delimiter, or that is at most `width` above `low`, modulo 256. */
function breakBits(at: usize, delimiters: v128, low: v128, width: v128): u64 {
  const bytes = v128.load(at);
  return <u64>i8x16.bitmask(v128.or(i8x16.le_u(i8x16.sub(bytes, low), width), i8x16.eq(bytes, delimiters)));
}

/** Lists the place of the lowest bit, and returns the others. */
function listLowest(bits: u64, at: usize, entry: usize): u64 {
  store<u32>(entry, at + <usize>ctz(bits));
  return bits & (bits - 1);
}

/**
 * Call it when `input` has new text. Among numbers, any byte but a digit is a break. Among names, the delimiter is,
 * and any byte up to a quote, as blanks and line ends are.
 */
export function findBreaks(length: i32, hasNumbers: bool): void {
  const delimiters = i8x16.splat(delimiter);
  const low = i8x16.splat(hasNumbers ? NINE + 1 : 0);
  const width = i8x16.splat(hasNumbers ? u8(245) : QUOTE);
  // Every scan stops at this.
  store<u8>(input + length, 0);
  for (let at = input, next = breaks; at <= input + length; at += 64) {
    let bits =
      inline.always(breakBits(at, delimiters, low, width)) |
      (inline.always(breakBits(at + 16, delimiters, low, width)) << 16) |
      (inline.always(breakBits(at + 32, delimiters, low, width)) << 32) |
      (inline.always(breakBits(at + 48, delimiters, low, width)) << 48);
    let entry = next;
    next += 4 * <usize>popcnt(bits);
    // Six at a time, whether there are so many or not, makes the number of rounds predictable.
    do {
      bits = listLowest(listLowest(listLowest(bits, at, entry), at, entry + 4), at, entry + 8);
      bits = listLowest(listLowest(listLowest(bits, at, entry + 12), at, entry + 16), at, entry + 20);
      entry += 24;
    } while (bits !== 0);
  }
  stopBreak = breaks;
}

/** The first entry of `breaks`, from `first` on, that is at or after `at`. */
function breakFrom(first: usize, at: usize): usize {
  let entry = first;
  while (load<usize>(entry) < at) entry += 4;
  return entry;
}

/** The start of the next line if one ends at `at`, or else 0. */
function afterLineEnd(at: usize): usize {
  if (load<u8>(at) === LF) return at + 1;
  return load<u8>(at) === CR && load<u8>(at + 1) === LF ? at + 2 : 0;
}

/**
 * For each row, writes the start and end of its source and of its target, as offsets in `input` plus `base`.
 * Returns the number of rows. A target with the length and first byte of its heading may be a repeated header.
 */
export function scanNames(from: i32, base: i32, source: i32, target: i32, headingBytes: i32, headingStart: u8): i32 {
  const shift = <usize>base - input;
  let out = ends;
  let line = input + from;
  let lineBreak = breakFrom(stopBreak, line);
  while (load<u8>(line) > 0x27 || load<u8>(line) === QUOTE) {
    let at = line;
    let entry = lineBreak;
    let found = 0;
    let next: usize = 0;
    for (let cell = 0; cell < maxCells; cell++) {
      const isQuoted = load<u8>(at) === QUOTE;
      const start = isQuoted ? at + 1 : at;
      const end = load<usize>(isQuoted ? entry + 4 : entry);
      entry += isQuoted ? 12 : 4;
      if (isQuoted ? load<u8>(end) !== QUOTE : end === start && delimiter === SPACE) break;
      if (cell === source || cell === target) {
        const first = load<u8>(start);
        if (end === start || first <= NINE || (first === headingStart && <i32>(end - start) === headingBytes)) break;
        const slot = cell === source ? out : out + 8;
        store<u32>(slot, start + shift);
        store<u32>(slot, end + shift, 4);
        found++;
      }
      at = isQuoted ? end + 1 : end;
      if (load<u8>(at) !== delimiter) {
        next = inline.always(afterLineEnd(at));
        entry += 4 * (next - at - 1);
        break;
      }
      at++;
    }
    if (next === 0 || found < 2) break;
    line = next;
    lineBreak = entry;
    out += 16;
  }
  stop = line;
  stopBreak = lineBreak;
  return <i32>((out - ends) >> 4);
}

/** The values of the last eight or fewer digits before `end`, with zeros before them. */
function digitsBefore(end: usize, digits: u32): u64 {
  return load<u64>(end - 8) & load<u64>(digits, digitMasks);
}

/** Each multiplication joins neighbouring groups of digits: into pairs, fours, then eight. It does so in both halves. */
function twoNumbers(digits: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(2561)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
}

function addNinthDigit(number: usize, at: usize, digits: u32): void {
  if (digits > 8) store<u32>(number, load<u32>(number) + 100000000 * u32(load<u8>(at) - ZERO));
}

/** `007` is a name of its own, not the number 7; and more than nine digits may not fit. */
function isPlainNumber(at: usize, digits: u32): bool {
  return digits - 1 < 9 && (load<u8>(at) !== ZERO || digits === 1);
}

/** Past the cells after the two ends, whose break is at `first`, to the next line; or 0. */
function afterOtherCells(first: usize): usize {
  let entry = first;
  let at = load<usize>(entry);
  for (let cell = 2; cell < maxCells && load<u8>(at) === delimiter; cell++) {
    do {
      entry += 4;
      at = load<usize>(entry);
    } while (load<u8>(at) > QUOTE && load<u8>(at) !== delimiter);
  }
  return afterLineEnd(at);
}

/**
 * For each row that starts with two numbers, writes them. Returns the number of rows. With `hasValues`, it stops
 * where the third cell could be zero.
 */
export function scanNumbers(from: i32, hasValues: bool): i32 {
  let out = ends;
  let line = input + from;
  let entry = breakFrom(stopBreak, line);
  while (true) {
    const middle = load<usize>(entry);
    const end = load<usize>(entry, 4);
    const sourceDigits = u32(middle - line);
    const targetDigits = u32(end - middle - 1);
    if (!inline.always(isPlainNumber(line, sourceDigits)) || load<u8>(middle) !== delimiter) break;
    if (!inline.always(isPlainNumber(middle + 1, targetDigits))) break;
    let next = end + 1;
    if (load<u8>(end) === LF) entry += 8;
    else {
      if (hasValues && load<u8>(end) === delimiter && load<u8>(next) <= ZERO) break;
      next = inline.always(afterOtherCells(entry + 4));
      if (next === 0) break;
      entry = inline.always(breakFrom(entry + 8, next));
    }
    const source = i64x2.splat(digitsBefore(middle, sourceDigits));
    v128.store64_lane(out, twoNumbers(i64x2.replace_lane(source, 1, digitsBefore(end, targetDigits))), 0);
    inline.always(addNinthDigit(out, line, sourceDigits));
    inline.always(addNinthDigit(out + 4, middle + 1, targetDigits));
    out += 8;
    line = next;
  }
  stop = line;
  stopBreak = entry;
  return <i32>((out - ends) >> 3);
}
