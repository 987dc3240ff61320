// Compresses sorted rows as gaps in Stream VByte (Lemire, Kurz and Rupp 2018), which decodes four gaps at a time.
//
//   block   rows, then a 32-bit checksum of them that is seeded with the number of the block's first row
//   row     its length as a varint, a control byte for every four gaps, then the gaps in 1 to 4 bytes each
//
// A row's first gap is its first entry less the row's own number, zigzag-coded. Reads and writes may run up to 16
// bytes past their data, so the caller leaves that much room after each area.

// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers in AssemblyScript
const MULTIPLIER: u64 = 0x9e3779b185ebca87;

/** For each control byte, the shuffle that widens its four gaps to 32 bits, and how many bytes they take. */
const shuffles = memory.data(256 * 16, 16);
const lengths = memory.data(256);
for (let control: usize = 0; control < 256; control++) {
  let from: usize = 0;
  for (let lane: usize = 0; lane < 4; lane++) {
    const size = ((control >> (2 * lane)) & 3) + 1;
    for (let k: usize = 0; k < 4; k++) store<u8>(shuffles + 16 * control + 4 * lane + k, k < size ? from++ : 0x80);
  }
  store<u8>(lengths + control, from);
}

export const heap: usize = (__heap_base + 15) & ~15;

/** The length of the row that `readLength` last read. */
let rowLength: u32 = 0;

function checksum(start: usize, end: usize, seed: u32): u32 {
  let hash: u64 = ((u64(seed) << 32) | u64(end - start)) * MULTIPLIER;
  let at = start;
  for (; at + 8 <= end; at += 8) hash = (rotl<u64>(hash, 29) ^ load<u64>(at)) * MULTIPLIER;
  hash = (rotl<u64>(hash, 29) ^ (load<u64>(at) & ((u64(1) << (8 * u64(end - at))) - 1))) * MULTIPLIER;
  return u32(((hash ^ (hash >> 32)) * MULTIPLIER) >> 32);
}

export function isIntact(start: usize, end: usize, firstRow: u32): bool {
  return checksum(start, end - 4, firstRow) === load<u32>(end - 4);
}

function encodeRow(row: u32, values: usize, length: u32, start: usize): usize {
  let control = start;
  let rest = length;
  for (; rest >= 0x80; rest >>= 7) store<u8>(control++, rest | 0x80);
  store<u8>(control++, rest);
  if (length === 0) return control;
  let data = control + ((length + 3) >> 2);
  let last = load<u32>(values);
  const distance = i32(last - row);
  let gap = u32((distance << 1) ^ (distance >> 31));
  let codes: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const code = (31 - clz<u32>(gap | 1)) >> 3;
    store<u32>(data, gap);
    data += code + 1;
    codes = select<u32>(codes, 0, k & 3) | (code << ((2 * k) & 7));
    store<u8>(control + (k >> 2), codes);
    const next = load<u32>(values + 4 * k, 4);
    gap = next - last;
    last = next;
  }
  return data;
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
  const zero = i32x4.splat(0);
  for (let control = start, to = output; control < controlEnd; control++, to += 16) {
    const codes = usize(load<u8>(control));
    let sums = i8x16.swizzle(v128.load(data), v128.load(shuffles + 16 * codes));
    data += load<u8>(lengths + codes);
    sums = i32x4.add(sums, v128.shuffle<u32>(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(i32x4.add(sums, v128.shuffle<u32>(zero, sums, 2, 3, 4, 5)), last);
    v128.store(to, sums);
    last = v128.shuffle<u32>(sums, sums, 3, 3, 3, 3);
  }
  // The unused lanes of the last group were counted as a byte each.
  return data - ((0 - length) & 3);
}

/** Decodes all blocks into CSR arrays. */
export function decode(first: u32, blocks: u32, table: usize, input: usize, offsets: usize, targets: usize): void {
  let entries: u32 = 0;
  store<u32>(offsets, 0);
  for (let block: u32 = 0, r: u32 = 0; block < blocks; block++) {
    let at = input + load<u32>(table + 12 * block, 4);
    for (const end = load<u32>(table + 12 * block, 12); r < end; r++) {
      at = readLength(at);
      at = decodeGaps(first + r, at, rowLength, targets + 4 * entries);
      entries += rowLength;
      store<u32>(offsets + 4 * r, entries, 4);
    }
  }
}

/** Where the row starts that comes `rows` after the one at `start`. */
function skipRows(start: usize, rows: u32): usize {
  let end = start;
  for (let skipped: u32 = 0; skipped < rows; skipped++) {
    let at = readLength(end);
    const controlEnd = at + ((rowLength + 3) >> 2);
    end = controlEnd - ((0 - rowLength) & 3);
    for (; at < controlEnd; at++) end += load<u8>(lengths + load<u8>(at));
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
