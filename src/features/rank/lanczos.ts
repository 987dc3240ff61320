// The top eigenvector of a symmetric matrix M with no negative eigenvalue, by Lanczos iteration.
//
// Result: the unit vector that power iteration from the same start tends to, in about the square root of its
//   rounds. If the top eigenvalue is repeated, that is the start's projection on its eigenspace.
// Input: M is never seen. The iteration yields each product that it needs, so the caller may work it out on
//   this thread or on many.
// Stops when |Mx - λx| <= tolerance * λ. The error in x is at most that over the gap to the next eigenvalue.
// The basis is not orthogonalised again: by Paige's analysis it loses orthogonality only towards vectors that
//   have converged, and the iteration ends when the wanted one has.
import type { Convergence, StoppingRule } from './convergence.js';
import { KrylovBasis } from './krylov-basis.js';
import { addScaled, dot, normalise } from './vectors.js';

/** Asks for `to = M * from`. */
export interface Product {
  readonly from: Float64Array;
  readonly to: Float64Array;
}

export interface Eigenvector extends Convergence {
  readonly value: number;
  readonly vector: Float64Array;
}

type Found = Pick<Eigenvector, 'value' | 'vector'>;

export interface LanczosOptions extends StoppingRule {
  /** Eigenvectors already found. The result is the top one of the rest. */
  readonly found?: readonly Found[];
  /** Holds the vectors after the start. */
  readonly basis?: KrylovBasis;
}

/**
 * The iteration restarts from its best vector when the basis would outgrow these. A restart loses convergence. They do
 * not follow the memory budget, since the rounding would then depend on it.
 */
const BASIS_BYTES = 2 ** 29;
const MIN_BASIS = 12;
const MAX_BASIS = 150;
/** An eigenvalue this far below the largest is rounding error. */
const NEGLIGIBLE = 1e-12;

/** The projection of M on the Krylov basis. */
class Tridiagonal {
  readonly diagonal: number[] = [];
  readonly offDiagonal: number[] = [];
  private readonly pivots: number[] = [];
  /** The largest eigenvalue, from just above. */
  value = 0;

  /** Adds a row, and returns the unit eigenvector of `value`. */
  extend(entry: number): number[] {
    this.diagonal.push(entry);
    // The new row moves no eigenvalue by more than its coupling; from above, Newton's method never overshoots.
    let above = (Math.max(this.value, entry) + (this.offDiagonal.at(-1) ?? 0)) * (1 + 1e-14);
    if (!(above > 0)) return this.diagonal.map(() => 1);
    for (let step = this.newtonStep(above); step > 1e-14 * above; step = this.newtonStep(above)) above -= step;
    this.value = above;
    this.newtonStep(above * (1 + 1e-14));
    return this.solve(this.solve(this.diagonal.map(() => 1)));
  }

  /** Factors `shift - T` into `pivots`, and returns its determinant over that determinant's slope. */
  private newtonStep(shift: number): number {
    let pivot = 1;
    let slope = 0;
    let total = 0;
    for (let k = 0; k < this.diagonal.length; k++) {
      const coupling = k > 0 ? this.offDiagonal[k - 1] ** 2 / pivot : 0;
      slope = 1 + (coupling * slope) / pivot;
      pivot = Math.max(shift - this.diagonal[k] - coupling, 1e-17 * shift);
      this.pivots[k] = pivot;
      total += slope / pivot;
    }
    return 1 / total;
  }

  /** One step of inverse iteration. Every term is positive, so even the smallest entries are accurate. */
  private solve(x: number[]): number[] {
    const { pivots, offDiagonal } = this;
    const last = x.length - 1;
    for (let k = 1; k <= last; k++) x[k] += (offDiagonal[k - 1] * x[k - 1]) / pivots[k - 1];
    x[last] /= pivots[last];
    for (let k = last - 1; k >= 0; k--) x[k] = (x[k] + offDiagonal[k] * x[k + 1]) / pivots[k];
    const length = Math.sqrt(x.reduce((total, entry) => total + entry * entry, 0));
    for (let k = 0; k <= last; k++) x[k] /= length;
    return x;
  }
}

function deflate(vector: Float64Array, found: readonly Found[]): void {
  for (const other of found) addScaled(vector, -dot(vector, other.vector), other.vector);
}

/** `start` becomes the result's vector. It is all 0, with value 0, if M has nothing in the start's direction. */
export function* topEigenvector(start: Float64Array, options: LanczosOptions): Generator<Product, Eigenvector> {
  const { tolerance, maxIterations, found = [], basis = new KrylovBasis(start.length) } = options;
  const room = Math.max(MIN_BASIS, Math.min(MAX_BASIS, Math.floor(BASIS_BYTES / (8 * start.length))));
  const floor = NEGLIGIBLE * (found[0]?.value ?? 0);
  let iterations = 0;
  const nothing = () => ({ value: 0, vector: start.fill(0), iterations, residual: 0, converged: true });
  if (normalise(start) === 0) return nothing();
  // What one deflation leaves may be mostly rounding error, which a second removes.
  for (let pass = 0; pass < 2 && found.length > 0; pass++) {
    deflate(start, found);
    if (normalise(start) ** 2 < NEGLIGIBLE) return nothing();
  }

  for (;;) {
    const matrix = new Tridiagonal();
    let mix: number[];
    let residual: number;
    let [previous, current] = [start, start];
    basis.clear();
    do {
      const step = matrix.diagonal.length;
      const next = basis.add();
      yield { from: current, to: next };
      iterations++;
      if (step > 0) addScaled(next, -matrix.offDiagonal[step - 1], previous);
      const entry = dot(next, current);
      addScaled(next, -entry, current);
      [previous, current] = [current, next];
      deflate(next, found);
      mix = matrix.extend(entry);
      matrix.offDiagonal.push(normalise(next));
      if (matrix.value + matrix.offDiagonal[step] <= floor) return nothing();
      residual = (matrix.offDiagonal[step] * mix[step]) / matrix.value;
    } while (residual > tolerance && iterations < maxIterations && mix.length < room);

    for (let k = 1; k < mix.length; k++) basis.addTo(start, mix[k] / mix[0], k - 1);
    normalise(start);
    const converged = residual <= tolerance;
    if (converged || iterations >= maxIterations)
      return { value: matrix.value, vector: start, iterations, residual, converged };
  }
}
