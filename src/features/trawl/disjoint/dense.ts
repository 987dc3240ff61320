// Tells cheaply whether some rows lie in a dense block, by comparing a few pairs of them. It is a heuristic that only
// decides how much the sieve tests: either answer gives a right result.

const PROBES = 4;
/** All pairs but one must have this share of their links in common. Rows of a random graph have a few in a hundred. */
const DENSE_OVERLAP = 1 / 3;

/** `spans[first, last)` has the `start, end` of each row in `targets`. */
export function isDense(targets: Uint32Array, spans: Uint32Array, first: number, last: number): boolean {
  const rows = (last - first) >> 1;
  let misses = 0;
  for (let probe = 0; probe < PROBES && misses < 2; probe++) {
    const row = Math.floor((probe * rows) / (2 * PROBES));
    const one = first + 2 * row;
    const other = first + 2 * (row + (rows >> 1));
    let common = 0;
    for (let a = spans[one], b = spans[other]; a < spans[one + 1] && b < spans[other + 1]; ) {
      const order = targets[a] - targets[b];
      common += +(order === 0);
      a += +(order <= 0);
      b += +(order >= 0);
    }
    if (2 * common < DENSE_OVERLAP * (spans[one + 1] - spans[one] + spans[other + 1] - spans[other])) misses++;
  }
  return misses < 2;
}
