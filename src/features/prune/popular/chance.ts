// Chooses how many of a popular page's links the trawl can be shown without filling it with chance cores.
//
// In a random graph with the same degrees and L links, a fan with k links cites a page with d fans with probability
// k * d / L. So links to pages with over MANY_FANS fans are kept only if k * d <= B. With S(k) the sum of the cubed
// degrees of the fans up to k, and D(d) that of the centers up to d, the (3,3) cores that those links then add by chance
// number about
//   E(B) = sum over d > MANY_FANS of (D(d)^3 - D(d - 1)^3) * S(B / d)^3 / (36 * L^9).
// B is the largest bound with E(B) <= max(FEWEST_CORES, CORES_A_LINK * L). The trawl's time grows with B, so it is also
// at most max(LARGE_PRODUCT, MEAN_PRODUCTS * m^2), where m is the mean degree of the pages that have links.
import type { Rows } from '../../../core/rows.js';
import { MANY_FANS } from '../assembly/limits.js';
import { DEGREE_CLASSES, degreeClass } from '../link-filter.js';

// Growth rejects chance cores, so these trade time against communities of well-known pages. They were chosen on
// generated graphs with 20 and 100 links a page.
const CORES_A_LINK = 1 / 1000;
const FEWEST_CORES = 1000;
const LARGE_PRODUCT = 2 ** 15;
const MEAN_PRODUCTS = 32;

/** Rows shorter than this are counted by length, which is quicker than a sum for each. */
const SHORT_ROW = 1024;

function addCubes(sums: Float64Array, degree: number, rows: number): void {
  sums[degreeClass(degree)] += rows * degree * degree * degree;
}

function countDegrees(rows: Rows, from: number, to: number, counts: Uint32Array, sums: Float64Array): void {
  for (let r = from; r < to; r++) {
    const degree = rows.degree(r);
    if (degree < SHORT_ROW) counts[degree]++;
    else addCubes(sums, degree, 1);
  }
}

/** For each degree class, the sum of the cubed degrees of the rows up to it; and the rows that have links. */
function cubeSums(rows: Rows): { sums: Float64Array; linked: number } {
  const sums = new Float64Array(DEGREE_CLASSES);
  const counts = new Uint32Array(SHORT_ROW);
  for (let k = 1; k < rows.cuts.length; k++) countDegrees(rows, rows.cuts[k - 1], rows.cuts[k], counts, sums);
  for (let degree = 1; degree < SHORT_ROW; degree++) addCubes(sums, degree, counts[degree]);
  const linked = rows.count - counts[0];
  for (let k = 1; k < sums.length; k++) sums[k] += sums[k - 1];
  return { sums, linked };
}

/** The degree class of B. */
export function productBound(fanRows: Rows, centerRows: Rows): number {
  const { links } = fanRows;
  const { sums: fans, linked } = cubeSums(fanRows);
  const { sums: centers } = cubeSums(centerRows);
  const expectedCores = (bound: number) => {
    let sum = 0;
    for (let d = degreeClass(MANY_FANS + 1); d <= bound; d++)
      sum += (centers[d] ** 3 - centers[d - 1] ** 3) * fans[bound - d] ** 3;
    return sum / (36 * links ** 9);
  };
  let bound = Math.min(
    DEGREE_CLASSES - 1,
    degreeClass(Math.max(LARGE_PRODUCT, MEAN_PRODUCTS * (links / (linked || 1)) ** 2)),
  );
  while (expectedCores(bound) > Math.max(FEWEST_CORES, CORES_A_LINK * links)) bound--;
  return bound;
}
