// Scans the rows of a link table for as long as they are plain, with SIMD. It stops before the first row that needs
// any judgement (blanks, escapes, comments, a wrong number of cells), which RowScanner then reads.
// The text in `input` must be followed by a zero byte, and `ends` is where results go.

// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers in AssemblyScript
export const INPUT_BYTES: i32 = 1 << 18;
export const input = memory.data(INPUT_BYTES + 128, 16);
/** A row takes at least 4 bytes, and gives at most 16. */
export const ends = memory.data(4 * INPUT_BYTES, 16);

const LF: u8 = 0x0a;
const CR: u8 = 0x0d;
const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const ZERO: u8 = 0x30;
const NINE: u8 = 0x39;

let delimiter: u8 = 0;
let maxCells = 0;
let stop: usize = 0;

export function configure(newDelimiter: u8, newMaxCells: i32): void {
  delimiter = newDelimiter;
  maxCells = newMaxCells;
}

/** Where in `input` the last scan stopped. */
export function stoppedAt(): i32 {
  return <i32>(stop - input);
}

/** A bit for each of 16 bytes that is the delimiter or at most a quote, as blanks and line ends are. */
function specialBits(at: usize, delimiters: v128): u64 {
  const bytes = v128.load(at);
  return <u64>i8x16.bitmask(v128.or(i8x16.le_u(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, delimiters)));
}

/** 64 bytes at a time, so that most URLs take one step and the loop's branch is predictable. */
function nextSpecial(from: usize): usize {
  const delimiters = i8x16.splat(delimiter);
  let at = from;
  let bits: u64 = 0;
  do {
    bits =
      inline.always(specialBits(at, delimiters)) |
      (inline.always(specialBits(at + 16, delimiters)) << 16) |
      (inline.always(specialBits(at + 32, delimiters)) << 32) |
      (inline.always(specialBits(at + 48, delimiters)) << 48);
    at += 64;
  } while (bits === 0);
  return at - 64 + <usize>ctz(bits);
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
  while (load<u8>(line) > 0x27 || load<u8>(line) === QUOTE) {
    let at = line;
    let found = 0;
    let next: usize = 0;
    for (let cell = 0; cell < maxCells; cell++) {
      const isQuoted = load<u8>(at) === QUOTE;
      const start = isQuoted ? at + 1 : at;
      const end = inline.always(nextSpecial(start));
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
        break;
      }
      at++;
    }
    if (next === 0 || found < 2) break;
    line = next;
    out += 16;
  }
  stop = line;
  return <i32>((out - ends) >> 4);
}

function nonDigitBits(at: usize): u32 {
  return i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(ZERO)), i8x16.splat(9)));
}

/** Of 1 to 9 digits. Each multiplication joins neighbouring groups of digits: into pairs, fours, then eight. */
function numberAt(at: usize, digits: u32): u32 {
  const head = min<u32>(digits, 8);
  let word = (load<u64>(at) << (64 - 8 * head)) & 0x0f0f0f0f0f0f0f0f;
  word = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
  const value = <u32>((word * 42949672960001) >> 32);
  return digits > 8 ? 10 * value + load<u8>(at + 8) - ZERO : value;
}

/** `007` is a name of its own, not the number 7; and more than nine digits may not fit. */
function isPlainNumber(at: usize, digits: u32): bool {
  return digits - 1 < 9 && (load<u8>(at) !== ZERO || digits === 1);
}

/** Past the cells after the two ends, to the next line; or 0. */
function afterOtherCells(from: usize): usize {
  let at = from;
  for (let cell = 2; cell < maxCells && load<u8>(at) === delimiter; cell++) at = nextSpecial(at + 1);
  return afterLineEnd(at);
}

/**
 * For each row that starts with two numbers, writes them. Returns the number of rows. With `hasValues`, it stops
 * where the third cell could be zero.
 */
export function scanNumbers(from: i32, hasValues: bool): i32 {
  let out = ends;
  let line = input + from;
  while (true) {
    const bits = inline.always(nonDigitBits(line)) | (inline.always(nonDigitBits(line + 16)) << 16);
    const sourceDigits = ctz(bits);
    const length = ctz(bits & (bits - 1));
    const second = line + sourceDigits + 1;
    const targetDigits = length - sourceDigits - 1;
    if (!inline.always(isPlainNumber(line, sourceDigits)) || load<u8>(second - 1) !== delimiter) break;
    if (!inline.always(isPlainNumber(second, targetDigits))) break;
    let next = line + length + 1;
    if (load<u8>(next - 1) !== LF) {
      if (hasValues && load<u8>(next - 1) === delimiter && load<u8>(next) <= ZERO) break;
      next = afterOtherCells(next - 1);
      if (next === 0) break;
    }
    store<u32>(out, inline.always(numberAt(line, sourceDigits)));
    store<u32>(out, inline.always(numberAt(second, targetDigits)), 4);
    out += 8;
    line = next;
  }
  stop = line;
  return <i32>((out - ends) >> 3);
}
