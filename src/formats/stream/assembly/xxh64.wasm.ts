// XXH64 with seed 0, whose low half is the checksum of a zstd frame (RFC 8878, 3.1.1). fzstd does not check it.

// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers in AssemblyScript
const P1: u64 = 0x9e3779b185ebca87;
const P2: u64 = 0xc2b2ae3d27d4eb4f;
const P3: u64 = 0x165667b19e3779f9;
const P4: u64 = 0x85ebca77c2b2ae63;
const P5: u64 = 0x27d4eb2f165667c5;
const STRIPE: usize = 32;

/** The bytes that did not fill a stripe, followed by room for one zstd block. */
const held = memory.data(32 + (1 << 17), 16);
const lanes = memory.data(32, 8);
let heldBytes: usize = 0;
let total: u64 = 0;

function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * P2, 31) * P1;
}

export function begin(): void {
  store<u64>(lanes, P1 + P2);
  store<u64>(lanes, P2, 8);
  store<u64>(lanes, 0, 16);
  store<u64>(lanes, 0 - P1, 24);
  heldBytes = 0;
  total = 0;
}

/** Where to put the bytes for `add`. */
export function place(): usize {
  return held + heldBytes;
}

export function add(length: usize): void {
  const whole = (heldBytes + length) & ~(STRIPE - 1);
  for (let at: usize = 0; at < whole; at += 8) {
    const lane = lanes + (at & (STRIPE - 1));
    store<u64>(lane, round(load<u64>(lane), load<u64>(held + at)));
  }
  total += length;
  heldBytes += length - whole;
  memory.copy(held, held + whole, heldBytes);
}

function mergedLanes(): u64 {
  let hash = rotl<u64>(load<u64>(lanes), 1) + rotl<u64>(load<u64>(lanes, 8), 7);
  hash += rotl<u64>(load<u64>(lanes, 16), 12) + rotl<u64>(load<u64>(lanes, 24), 18);
  for (let at: usize = 0; at < STRIPE; at += 8) hash = (hash ^ round(0, load<u64>(lanes + at))) * P1 + P4;
  return hash;
}

export function checksum(): i32 {
  let hash = (total >= STRIPE ? mergedLanes() : P5) + total;
  let at: usize = 0;
  for (; at + 8 <= heldBytes; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(held + at)), 27) * P1 + P4;
  for (; at + 4 <= heldBytes; at += 4) hash = rotl<u64>(hash ^ ((load<u32>(held + at) as u64) * P1), 23) * P2 + P3;
  for (; at < heldBytes; at++) hash = rotl<u64>(hash ^ ((load<u8>(held + at) as u64) * P5), 11) * P1;
  hash = (hash ^ (hash >> 33)) * P2;
  hash = (hash ^ (hash >> 29)) * P3;
  return (hash ^ (hash >> 32)) as i32;
}
