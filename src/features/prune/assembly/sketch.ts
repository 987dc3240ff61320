// The min-wise sketches of ../mirrors/candidates.ts.
import { get, set } from '../../../core/assembly/stack';
import { MIN_LINKS, SAME_SKETCH, SKETCH_WORDS } from './limits';

/** How many pages `sketchRows` last listed. */
export let sketchedPages: u32 = 0;

export function mix(value: u32): u32 {
  const product = (value + 1) * 0x21f0aaad;
  return product ^ (product >> 15);
}

function key(a: u32, b: u32): u32 {
  return mix(mix(a >> 2) + (b >> 2));
}

function sketch(links: usize, length: u32, into: usize): void {
  const firstMultipliers = i32x4(0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f);
  const lastMultipliers = i32x4(0x165667b1, 0x2c1b3c6d, 0, 0);
  let first = i32x4.splat(-1);
  let last = first;
  let parity: u64 = 0;
  for (let at = links, end = links + 4 * length; at < end; at += 4) {
    const hash = mix(load<u32>(at));
    parity ^= u64(1) << u64(hash >> 26);
    const hashes = i32x4.splat(hash);
    first = i32x4.min_u(first, i32x4.mul(hashes, firstMultipliers));
    last = i32x4.min_u(last, i32x4.mul(hashes, lastMultipliers));
  }
  set(into, 0, key(i32x4.extract_lane(first, 0), i32x4.extract_lane(first, 1)));
  set(into, 1, key(i32x4.extract_lane(first, 2), i32x4.extract_lane(first, 3)));
  set(into, 2, key(i32x4.extract_lane(last, 0), i32x4.extract_lane(last, 1)));
  store<u64>(into, parity, 12);
  set(into, 5, length);
}

function areEqual(a: usize, b: usize): bool {
  return load<u64>(a) === load<u64>(b) && !v128.any_true(v128.xor(v128.load(a, 8), v128.load(b, 8)));
}

/** Writes the `Sketches` of CSR arrays to `pages` and `words`, and returns how many sketches there are. */
export function sketchRows(first: u32, rows: u32, offsets: usize, targets: usize, pages: usize, words: usize): u32 {
  let sketches: u32 = 0;
  let listed: u32 = 0;
  for (let r: u32 = 0; r < rows; r++) {
    const length = get(offsets, r + 1) - get(offsets, r);
    if (length < u32(MIN_LINKS)) continue;
    const at = words + 4 * SKETCH_WORDS * sketches;
    sketch(targets + 4 * get(offsets, r), length, at);
    const isSame = sketches > 0 && areEqual(at, at - 4 * SKETCH_WORDS);
    set(pages, listed++, (first + r) | (isSame ? SAME_SKETCH : 0));
    sketches += u32(!isSame);
  }
  sketchedPages = listed;
  return sketches;
}
