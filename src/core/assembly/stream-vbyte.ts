// Stream VByte (Lemire, Kurz and Rupp 2018): four 32-bit numbers take 1 to 4 bytes each, and a control byte has two
// bits for each one's size. Reads and writes run up to 16 bytes past their data.

/** For each control byte: the shuffles that widen its numbers to 32 bits and narrow them again, and their bytes. */
const widening = memory.data(256 * 16, 16);
const narrowing = memory.data(256 * 16, 16);
const sizes = memory.data(256);
/** Half a control byte, given a bit for each byte of two numbers that is zero. */
const codesOfZeros = memory.data(256);
for (let control: u32 = 0; control < 256; control++) {
  let from: u32 = 0;
  for (let byte: u32 = 0; byte < 16; byte++) {
    const isUsed = (byte & 3) <= ((control >> (2 * (byte >> 2))) & 3);
    store<u8>(widening + 16 * control + byte, isUsed ? from : 0x80);
    if (isUsed) store<u8>(narrowing + 16 * control + from++, byte);
  }
  store<u8>(sizes + control, from);
  store<u8>(codesOfZeros + control, (31 - clz((~control & 15) | 1)) | ((31 - clz(((~control >> 4) & 15) | 1)) << 2));
}

const laneMasks = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0], 16);

/** All ones in the first `count` lanes, for a count of up to 4. */
function firstLanes(count: u32): v128 {
  return v128.load(laneMasks + 16 - 4 * count);
}

function groupBytes(control: usize): usize {
  return load<u8>(usize(load<u8>(control)), sizes);
}

function readGroup(control: usize, data: usize): v128 {
  return i8x16.swizzle(v128.load(data), v128.load(16 * usize(load<u8>(control)), widening));
}

/** Returns where the data ends. */
function writeGroup(numbers: v128, control: usize, data: usize): usize {
  const zeros = i8x16.bitmask(i8x16.eq(numbers, i32x4.splat(0)));
  const codes = usize(load<u8>(zeros & 255, codesOfZeros)) | (usize(load<u8>(zeros >> 8, codesOfZeros)) << 4);
  store<u8>(control, codes);
  v128.store(data, i8x16.swizzle(numbers, v128.load(16 * codes, narrowing)));
  return data + load<u8>(codes, sizes);
}

/** Each number less the one before it. The last lane of `before` comes before the first. */
function differences(numbers: v128, before: v128): v128 {
  return i32x4.sub(numbers, v128.shuffle<u32>(before, numbers, 3, 4, 5, 6));
}

/** The inverse of `differences`. */
function runningSums(gaps: v128, before: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(gaps, v128.shuffle<u32>(zero, gaps, 3, 4, 5, 6));
  const sums = i32x4.add(pairs, v128.shuffle<u32>(zero, pairs, 2, 3, 4, 5));
  return i32x4.add(sums, v128.shuffle<u32>(before, before, 3, 3, 3, 3));
}

// The compiler warns of vectors in the signature of an `export function`.
export { differences, firstLanes, groupBytes, readGroup, runningSums, writeGroup };
