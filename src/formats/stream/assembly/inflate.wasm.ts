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
import { crc32, WORK_SLACK } from './crc';
import { decodeFast, fastEnd } from './fast-loop';
import { END_OF_BLOCK, LITERAL, longEntry, TABLE, UNKNOWN } from './huffman';

export { INPUT_BYTES, input } from './blocks';

// What `run` returns, in the order of STATES in gzip.ts.
const OPEN = 0;
const WHOLE = 1;
const CUT = 2;
const CORRUPT = 3;
const GO_ON = 4;

const HISTORY_BYTES: usize = 1 << 15;
const PIECE_BYTES: usize = 1 << 17;
/** Room for a longest match that starts at the end of a piece, copied 16 bytes at a time. */
const SLACK_BYTES: usize = 512;
const output = memory.data((HISTORY_BYTES + PIECE_BYTES + SLACK_BYTES) as i32, 16);
const foldingRoom = memory.data((PIECE_BYTES + SLACK_BYTES + WORK_SLACK) as i32, 16);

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

/** The CRC-32 up to the end of the last piece, from that up to its start. */
export function extendChecksum(crc: u32): u32 {
  return crc32(load<usize>(report), load<usize>(report, 4) - load<usize>(report), crc, foldingRoom);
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

/** The entry of the code that starts `bits`, and passes it. */
function takeCode(code: usize, tableBits: u32, bits: u32): u32 {
  let entry = load<u32>(code + 4 * (bits & ((1 << tableBits) - 1)), TABLE);
  if (entry & UNKNOWN) entry = longEntry(code, bits);
  position += entry & 0xff;
  return entry;
}

function valueOfRange(entry: u32, bits: u32): u32 {
  return (entry >> 16) + ((bits & ((1 << entry) - 1)) >> ((entry >> 8) & 15));
}

/** Decodes symbols until the block ends, the input passes bit `last` or the piece is full. */
function decode(last: u32, end: u32, full: usize): i32 {
  let state = GO_ON;
  while (state === GO_ON && isInCodes && position <= last && written < full) {
    position = decodeFast(position, last, output, written, full);
    written = fastEnd;
    state = decodeSymbol();
    if (position > end) {
      // What was decoded from bits past the end of the input is taken back.
      written = fastEnd;
      state = CUT;
    }
  }
  return state;
}

function decodeSymbol(): i32 {
  const bits = peek(position);
  const entry = inline.always(takeCode(symbolCode, SYMBOL_BITS, bits as u32));
  if (entry & LITERAL) {
    store<u8>(written++, entry >> 16);
    return GO_ON;
  }
  if (entry & (UNKNOWN | END_OF_BLOCK)) {
    isInCodes = false;
    return entry & UNKNOWN ? CORRUPT : GO_ON;
  }
  const length = valueOfRange(entry, bits as u32);
  const rest = (bits >> entry) as u32;
  const distance = valueOfRange(inline.always(takeCode(distanceCode, DISTANCE_BITS, rest)), rest) as usize;
  // An unknown code has the distance 0, which wraps round.
  if (distance - 1 >= written - output) return CORRUPT;
  copyMatch(written, distance, length);
  written += length;
  return GO_ON;
}

function copyMatch(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= 16 || distance >= length) {
    for (let k: usize = 0; k < length; k += 16) v128.store(to + k, v128.load(from + k));
  } else if (distance === 1) {
    for (let k: usize = 0; k < length; k += 16) v128.store(to + k, v128.load8_splat(from));
  } else {
    for (let k: usize = 0; k < length; k++) store<u8>(to + k, load<u8>(from + k));
  }
}
