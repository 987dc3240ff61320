// Inflates a deflate stream (RFC 1951) one piece at a time. Written by hand because an archive is millions of small
// gzip members: node:zlib is slower on them, and cannot stream a member of unknown size without an asynchronous
// call for each.
import {
  DISTANCE_BITS,
  distanceCode,
  HEADER_BYTES,
  input,
  peek,
  readCodes,
  SYMBOL_BITS,
  symbolCode,
  useFixedCodes,
} from './blocks';
import { fold } from './crc-fold';
import { END_OF_BLOCK, LITERAL, longEntry, TABLE, UNKNOWN } from './huffman';

export { INPUT_BYTES, input } from './blocks';
export { folded } from './crc-fold';

// What `run` returns, in the order of STATES in gzip.ts.
const OPEN = 0;
const WHOLE = 1;
const CUT = 2;
const CORRUPT = 3;
const GO_ON = 4;

const HISTORY_BYTES: usize = 1 << 15;
const PIECE_BYTES: usize = 1 << 17;
/** Room for a longest match that starts at the end of a piece, copied 32 bytes at a time. */
const SLACK_BYTES: usize = 512;
const output = memory.data((HISTORY_BYTES + PIECE_BYTES + SLACK_BYTES) as i32, 16);
const foldingRoom = memory.data((PIECE_BYTES + 2 * SLACK_BYTES) as i32, 16);
const SYMBOL_MASK: u32 = (1 << SYMBOL_BITS) - 1;

/** Three words that `run` leaves: where its piece starts and ends, and the next byte of the input to be read. */
export const report = memory.data(12, 4);

let position: u32 = 0;
let written: usize = output;
let isInCodes = false;
let storedLeft: u32 = 0;
let isLastBlock = false;

export function begin(): void {
  position = 0;
  written = output;
  isInCodes = false;
  storedLeft = 0;
  isLastBlock = false;
}

/** Goes on with the stream at `input[from, to)`. `isAll` says that nothing follows. */
export function run(from: u32, to: u32, isAll: bool): i32 {
  if (written > output + HISTORY_BYTES) {
    memory.copy(output, written - HISTORY_BYTES, HISTORY_BYTES);
    written = output + HISTORY_BYTES;
  }
  store<usize>(report, written);
  position = 8 * from + (position & 7);
  const full = written + PIECE_BYTES;
  const last: u32 = 8 * (isAll ? to : to - HEADER_BYTES);
  let state = GO_ON;
  while (state === GO_ON) {
    if (position > last) state = isAll ? CUT : OPEN;
    else if (!isInCodes && storedLeft === 0) state = isLastBlock ? WHOLE : openBlock(8 * to);
    else if (written >= full) state = OPEN;
    else if (isInCodes) state = decode(last, 8 * to, full);
    else state = copyStored(to, full);
  }
  store<usize>(report, written, 4);
  store<u32>(report, (state === WHOLE ? position + 7 : position) >> 3, 8);
  return state;
}

/** As `fold`, for the last piece. */
export function foldPiece(crc: u32): usize {
  return fold(load<usize>(report), load<usize>(report, 4) - load<usize>(report), crc, foldingRoom);
}

function openBlock(end: u32): i32 {
  const header = peek(position) as u32;
  const kind = (header >> 1) & 3;
  isLastBlock = (header & 1) === 1;
  position += 3;
  if (kind === 0) {
    position = ((position + 7) & ~7) + 32;
    const sizes = peek(position - 32) as u32;
    storedLeft = sizes & 0xffff;
    return position > end || storedLeft === ~sizes >> 16 ? GO_ON : CORRUPT;
  }
  isInCodes = true;
  if (kind === 1) useFixedCodes();
  else {
    const after = kind === 2 ? readCodes(position) : 0;
    if (after === 0) return position + 8 * HEADER_BYTES > end ? CUT : CORRUPT;
    position = after;
  }
  return GO_ON;
}

function copyStored(to: u32, full: usize): i32 {
  const size = min(storedLeft, min(to - (position >> 3), (full - written) as u32));
  if (size === 0) return CUT;
  memory.copy(written, input + (position >> 3), size);
  written += size;
  position += 8 * size;
  storedLeft -= size;
  return GO_ON;
}

function symbolAt(bits: u64): u32 {
  return load<u32>(4 * ((bits as u32) & SYMBOL_MASK), symbolCode + TABLE);
}

function valueOfRange(entry: u32, bits: u64): u32 {
  return (entry >> 16) + (((bits as u32) & ((1 << entry) - 1)) >> ((entry >> 8) & 15));
}

/**
 * Decodes symbols until the block ends, the input passes bit `last` or the piece is full. Each turn starts with at
 * least 57 fresh bits and the entry of the next symbol, which the turn before looked up in the bits that it had left,
 * so that the table's load does not wait for the input's.
 */
function decode(last: u32, end: u32, full: usize): i32 {
  let at = position;
  let to = written;
  let before = to;
  let state = GO_ON;
  let entry = symbolAt(peek(at));
  while (at <= last && to < full) {
    before = to;
    let bits = peek(at);
    if (entry & LITERAL) {
      // Four codes from the table, and the look at a fifth, fit in the bits at hand.
      const most = to + 4;
      do {
        store<u8>(to++, entry >> 16);
        at += entry & 0xff;
        bits >>= entry;
        entry = symbolAt(bits);
      } while (entry & LITERAL && to < most);
      continue;
    }
    if (entry & (UNKNOWN | END_OF_BLOCK)) {
      if (entry & UNKNOWN) entry = inline.always(longEntry(symbolCode, bits as u32));
      if (entry & (LITERAL | UNKNOWN | END_OF_BLOCK)) {
        at += entry & 0xff;
        if (entry & LITERAL) {
          store<u8>(to++, entry >> 16);
          entry = symbolAt(bits >> entry);
          continue;
        }
        if (entry & UNKNOWN) state = CORRUPT;
        isInCodes = false;
        break;
      }
    }
    const length = valueOfRange(entry, bits);
    const start = at;
    at += entry & 0xff;
    bits >>= entry;
    entry = load<u32>(4 * ((bits as u32) & ((1 << DISTANCE_BITS) - 1)), distanceCode + TABLE);
    if (entry & UNKNOWN) entry = inline.always(longEntry(distanceCode, bits as u32));
    const distance = valueOfRange(entry, bits) as usize;
    at += entry & 0xff;
    bits >>= entry;
    if (at - start > 57 - SYMBOL_BITS) bits = peek(at);
    entry = symbolAt(bits);
    // An unknown code has the distance 0, which wraps round.
    if (distance - 1 >= to - output) {
      state = CORRUPT;
      break;
    }
    copyMatch(to, distance, length);
    to += length;
  }
  position = at;
  // What was decoded from bits past the end of the input is taken back.
  written = at > end ? before : to;
  return at > end ? CUT : state;
}

/** Always copies 32 bytes, as most matches are shorter and a loop's exit cannot be predicted. */
function copyMatch(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= 16 || distance >= length) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    for (let k: usize = 32; k < length; k += 32) {
      v128.store(to + k, v128.load(from + k));
      v128.store(to + k, v128.load(from + k, 16), 16);
    }
  } else if (distance === 1) {
    for (let k: usize = 0; k < length; k += 16) v128.store(to + k, v128.load8_splat(from));
  } else {
    for (let k: usize = 0; k < length; k++) store<u8>(to + k, load<u8>(from + k));
  }
}
