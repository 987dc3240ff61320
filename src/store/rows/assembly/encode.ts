// Writes the blocks that rows.wasm.ts describes.
import { differences, firstLanes, writeGroup } from '../../../core/assembly/stream-vbyte';
import { checksum } from './checksum';

function encodeRow(row: u32, values: usize, length: u32, start: usize): usize {
  let control = start;
  let rest = length;
  for (; rest >= 0x80; rest >>= 7) store<u8>(control++, rest | 0x80);
  store<u8>(control++, rest);
  if (length === 0) return control;
  let data = control + ((length + 3) >> 2);
  const distance = i32(load<u32>(values) - row);
  let last = i32x4.splat(load<u32>(values) - ((distance << 1) ^ (distance >> 31)));
  let from = values;
  for (rest = length; rest > 4; rest -= 4, from += 16) {
    const entries = v128.load(from);
    data = inline.always(writeGroup(differences(entries, last), control++, data));
    last = entries;
  }
  const gaps = v128.and(differences(v128.load(from), last), firstLanes(rest));
  // The unused lanes are counted as a byte each.
  return inline.always(writeGroup(gaps, control, data)) - (4 - rest);
}

/**
 * Encodes CSR arrays at `output`, and returns the number of blocks. `table` gets three words for each block and for
 * the end: its first row, byte and entry, all counted within these rows. A block is closed before a row that is
 * likely to take it past `blockBytes`, so that a short row never shares one with a long row.
 */
export function encode(
  first: u32,
  rows: u32,
  offsets: usize,
  targets: usize,
  blockBytes: u32,
  output: usize,
  table: usize,
): u32 {
  let at = output;
  let blocks: u32 = 0;
  for (let r: u32 = 0; ; blocks++) {
    store<u32>(table + 12 * blocks, r);
    store<u32>(table + 12 * blocks, at - output, 4);
    store<u32>(table + 12 * blocks, load<u32>(offsets + 4 * r), 8);
    if (r === rows) break;
    const start = at;
    const seed = first + r;
    for (; r < rows; r++) {
      const offset = load<u32>(offsets + 4 * r);
      const length = load<u32>(offsets + 4 * r, 4) - offset;
      if (at > start && u32(at - start) + 2 * length >= blockBytes) break;
      at = encodeRow(first + r, targets + 4 * offset, length, at);
    }
    store<u32>(at, checksum(start, at, seed));
    at += 4;
  }
  return blocks;
}
