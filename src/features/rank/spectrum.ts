// HITS and its non-principal vectors (Kleinberg 1998, section 3), on any LinkMatrix.
//
// Result: eigenvectors of AᵀA by falling eigenvalue, each with its hubs, all of unit length. The first is that of
//   hits.ts. Each other is signed so that its largest authority is positive (the first, if several tie). Vectors
//   with eigenvalue 0 say nothing, and are left out.
// Each is found by its own Lanczos iteration, at right angles to those before. One iteration for all would be
//   quicker, but would see a repeated eigenvalue only once, and so miss one of two equally strong communities.
import type { StoppingRule } from './convergence.js';
import { type HitsScores, principalVector } from './hits.js';
import { KrylovBasis } from './krylov-basis.js';
import { type Eigenvector, type Product, topEigenvector } from './lanczos.js';
import { inWeights, type LinkMatrix } from './link-matrix.js';
import { normalise, scale, scramble } from './vectors.js';

/** Entries this close, relatively, count as equal in size. */
const TIE = 1e-6;

async function iterate(matrix: LinkMatrix, iteration: Generator<Product, Eigenvector>): Promise<HitsScores> {
  const hubs = matrix.vector(matrix.rows);
  let step = iteration.next();
  for (; !step.done; step = iteration.next()) {
    await matrix.toHubs(step.value.from, hubs);
    await matrix.toAuthorities(hubs, step.value.to);
  }
  const { vector: authorities, value: strength, ...convergence } = step.value;
  await matrix.toHubs(authorities, hubs);
  normalise(hubs);
  return { hubs, authorities, strength, ...convergence };
}

/** Every iteration on a matrix uses the memory of the one before. `hitsAmong`'s matrices share their `toHubs`. */
const bases = new WeakMap<LinkMatrix['toHubs'], KrylovBasis>();

function basisOf({ toHubs, columns, vector, space }: LinkMatrix): KrylovBasis {
  if (!bases.has(toHubs)) bases.set(toHubs, new KrylovBasis(columns, vector, space));
  return bases.get(toHubs) as KrylovBasis;
}

function clearNoise(vector: Float64Array, noise: number): void {
  for (let k = 0; k < vector.length; k++) if (Math.abs(vector[k]) < noise) vector[k] = 0;
}

function fixSign({ authorities, hubs }: HitsScores): void {
  const largest = authorities.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
  if ((authorities.find((score) => Math.abs(score) >= largest * (1 - TIE)) as number) > 0) return;
  scale(authorities, -1);
  scale(hubs, -1);
}

/** The principal vector, always, and then up to `others` more. */
export async function spectrum(matrix: LinkMatrix, others: number, stop: StoppingRule): Promise<HitsScores[]> {
  const basis = basisOf(matrix);
  const degrees = await inWeights(matrix);
  const cited = others > 0 ? degrees.slice() : degrees;
  const vectors = [await iterate(matrix, principalVector(degrees, { ...stop, basis }))];
  while (vectors.length <= others && vectors[0].strength > 0) {
    const start = matrix.vector(matrix.columns);
    const seed = scramble(vectors.length);
    for (let k = 0; k < start.length; k++) if (cited[k] > 0) start[k] = scramble(seed + k) / 2 ** 32 - 0.5;
    const found = vectors.map(({ authorities, strength }) => ({ vector: authorities, value: strength }));
    const next = await iterate(matrix, topEigenvector(start, { ...stop, found, basis }));
    if (next.strength === 0) break;
    fixSign(next);
    vectors.push(next);
  }
  for (const { authorities, hubs } of vectors.slice(1)) {
    for (const vector of [authorities, hubs]) clearNoise(vector, 10 * stop.tolerance);
  }
  return vectors;
}

/** HITS among some of the authorities: those for which `isMember` holds. */
export async function hitsAmong(
  matrix: LinkMatrix,
  isMember: (column: number) => boolean,
  stop: StoppingRule,
): Promise<HitsScores> {
  const confine = (authorities: Float64Array) => {
    for (let k = 0; k < authorities.length; k++) if (!isMember(k)) authorities[k] = 0;
    return authorities;
  };
  const toAuthorities = async (hubs: Float64Array, authorities: Float64Array) => {
    await matrix.toAuthorities(hubs, authorities);
    confine(authorities);
  };
  return (await spectrum({ ...matrix, toAuthorities }, 0, stop))[0];
}
