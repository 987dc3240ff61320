// One bump allocator for all of the module's memory. Loads may run up to 64 bytes past what was allocated.

/** A processor can wait for many cache misses at once, so this many lookups are prefetched together. */
export const PREFETCHED: u32 = 64;

let top: usize = 0;
const sink = memory.data(4, 4);

/** Takes the bits of loads that only prefetch, so that the compiler keeps them. */
export function keep(bits: u32): void {
  store<u32>(sink, bits);
}

export function freeAll(): void {
  top = (__heap_base + 15) & ~15;
}

export function allocate(bytes: usize): usize {
  const address = top;
  const end = u64(address) + ((u64(bytes) + 7) & ~7);
  const missing = i32((end + 64) >> 16) + 1 - memory.size();
  // Memory that is never written costs nothing, and growing is slow.
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) unreachable();
  top = usize(end);
  return address;
}

/** `memory.fill` and `memory.copy` are slow on shared memory. `length` is a multiple of 8. */
export function fillZeros(to: usize, length: u32): void {
  for (let at: u32 = 0; at < length; at += 8) store<u64>(to + at, 0);
}

/** Writes up to 7 bytes past the end. */
export function copy(to: usize, from: usize, length: u32): void {
  for (let at: u32 = 0; at < length; at += 8) store<u64>(to + at, load<u64>(from + at));
}
