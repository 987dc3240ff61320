// Tells cheaply whether some rows lie in a dense block, by comparing a few pairs of them. It is a heuristic that only
// decides how much the sieve tests: either answer gives a right result.
import { bytesOf, endOf, startOf } from './neighbour-rows';

const PROBES: u32 = 4;
/** All pairs but one must have one in so many of their links in common. Rows of a random graph have a few in a hundred. */
const DENSE_OVERLAP: u32 = 3;

export function isDense(spans: usize, rows: u32): bool {
  let misses: u32 = 0;
  for (let probe: u32 = 0; probe < PROBES && misses < 2; probe++) {
    const one = spans + 8 * ((probe * rows) / (2 * PROBES));
    if (!overlap(one, one + 8 * (rows >> 1))) misses++;
  }
  return misses < 2;
}

/** Whether 2 * common links >= both rows' links / DENSE_OVERLAP. The merge ends as soon as that is decided. */
function overlap(one: usize, other: usize): bool {
  const links = (bytesOf(one) + bytesOf(other)) >> 2;
  let missing = (links + 2 * DENSE_OVERLAP - 1) / (2 * DENSE_OVERLAP);
  const aEnd = endOf(one);
  const bEnd = endOf(other);
  for (let a = startOf(one), b = startOf(other); missing > 0; ) {
    if (min(aEnd - a, bEnd - b) < 4 * missing) return false;
    const x = load<u32>(a);
    const y = load<u32>(b);
    missing -= u32(x === y);
    a += 4 * u32(x <= y);
    b += 4 * u32(x >= y);
  }
  return true;
}
