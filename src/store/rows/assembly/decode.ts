// Reads the blocks that rows.wasm.ts describes.
import { groupBytes, readGroup, runningSums } from '../../../core/assembly/stream-vbyte';
import { isIntact } from './checksum';

/** The length of the row that `readLength` last read. */
let rowLength: u32 = 0;

function readLength(start: usize): usize {
  let at = start;
  let byte = u32(load<u8>(at++));
  let length = byte & 0x7f;
  for (let shift: u32 = 7; byte >= 0x80; shift += 7) {
    byte = u32(load<u8>(at++));
    length |= (byte & 0x7f) << shift;
  }
  rowLength = length;
  return at;
}

/** Decodes the gaps whose control bytes start at `start`, and returns where the row ends. */
function decodeGaps(row: u32, start: usize, length: u32, output: usize): usize {
  if (length === 0) return start;
  const controlEnd = start + ((length + 3) >> 2);
  let data = controlEnd;
  const firstGap = load<u32>(data) & (u32(0xffffffff) >> (24 - 8 * (u32(load<u8>(start)) & 3)));
  // The running sum adds the first gap as it is coded, so it starts that much below the first entry.
  let last = i32x4.splat(row + ((firstGap >> 1) ^ (0 - (firstGap & 1))) - firstGap);
  for (let control = start, to = output; control < controlEnd; control++, to += 16) {
    const gaps = inline.always(readGroup(control, data));
    data += groupBytes(control);
    last = inline.always(runningSums(gaps, last));
    v128.store(to, last);
  }
  // The unused lanes of the last group were counted as a byte each.
  return data - ((0 - length) & 3);
}

/**
 * Decodes into CSR arrays the `blocks` blocks at `input`, whose entries start at `table`. The offsets start from
 * `base`. Returns -1, or where a block that fails its checksum starts in the partition's data.
 */
export function decode(
  first: u32,
  table: usize,
  blocks: u32,
  input: usize,
  base: u32,
  offsets: usize,
  targets: usize,
): f64 {
  const data = input - load<u32>(table, 4);
  let entries: u32 = 0;
  let offset = offsets;
  store<u32>(offset, base);
  for (let block = table; block < table + 12 * blocks; block += 12) {
    let at = data + load<u32>(block, 4);
    let row = first + load<u32>(block);
    if (!isIntact(at, data + load<u32>(block, 16), row)) return f64(load<u32>(block, 4));
    for (const end = first + load<u32>(block, 12); row < end; row++) {
      at = inline.always(readLength(at));
      const length = rowLength;
      at = inline.always(decodeGaps(row, at, length, targets + 4 * entries));
      entries += length;
      offset += 4;
      store<u32>(offset, base + entries);
    }
  }
  return -1;
}

/** Where the row starts that comes `rows` after the one at `start`. */
function skipRows(start: usize, rows: u32): usize {
  let end = start;
  for (let skipped: u32 = 0; skipped < rows; skipped++) {
    let at = readLength(end);
    const controlEnd = at + ((rowLength + 3) >> 2);
    end = controlEnd - ((0 - rowLength) & 3);
    for (; at < controlEnd; at++) end += groupBytes(at);
  }
  return end;
}

/** Decodes `row`, which follows `before` other rows in the block at `input`. */
export function decodeRow(row: u32, before: u32, input: usize, output: usize): void {
  const at = readLength(skipRows(input, before));
  decodeGaps(row, at, rowLength, output);
}

/**
 * Decodes into CSR arrays the `count` rows whose ascending numbers are at `wanted`. Only their blocks are checked.
 * Returns -1, or where a block that fails its checksum starts in the input.
 */
export function decodeSome(
  first: u32,
  wanted: usize,
  count: u32,
  table: usize,
  input: usize,
  offsets: usize,
  targets: usize,
): f64 {
  let entries: u32 = 0;
  store<u32>(offsets, 0);
  // The row `next` starts at `at`. Its block ends before the row `end`, whose entry in the table is at `following`.
  let following = table;
  let at = input;
  for (let k: u32 = 0, next: u32 = 0, end: u32 = 0; k < count; k++) {
    const r = load<u32>(wanted + 4 * k) - first;
    if (r >= end) {
      do following += 12;
      while (load<u32>(following) <= r);
      end = load<u32>(following);
      next = load<u32>(following - 12);
      at = input + load<u32>(following - 8);
      if (!isIntact(at, input + load<u32>(following, 4), first + next)) return f64(at - input);
    }
    at = readLength(skipRows(at, r - next));
    at = decodeGaps(first + r, at, rowLength, targets + 4 * entries);
    entries += rowLength;
    store<u32>(offsets + 4 * k, entries, 4);
    next = r + 1;
  }
  return -1;
}
