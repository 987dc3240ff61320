// The checksum that ends each block of rows.

// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers in AssemblyScript
const MULTIPLIER: u64 = 0x9e3779b185ebca87;

export function checksum(start: usize, end: usize, seed: u32): u32 {
  let hash: u64 = ((u64(seed) << 32) | u64(end - start)) * MULTIPLIER;
  let at = start;
  for (; at + 8 <= end; at += 8) hash = (rotl<u64>(hash, 29) ^ load<u64>(at)) * MULTIPLIER;
  hash = (rotl<u64>(hash, 29) ^ (load<u64>(at) & ((u64(1) << (8 * u64(end - at))) - 1))) * MULTIPLIER;
  return u32(((hash ^ (hash >> 32)) * MULTIPLIER) >> 32);
}

export function isIntact(start: usize, end: usize, firstRow: u32): bool {
  return checksum(start, end - 4, firstRow) === load<u32>(end - 4);
}
