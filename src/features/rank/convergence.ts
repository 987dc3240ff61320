/** How an iteration ended. */
export interface Convergence {
  readonly iterations: number;
  /** Relative to the size of the answer, so that it means the same on a graph of any size. */
  readonly residual: number;
  readonly converged: boolean;
}

export interface StoppingRule {
  /** The residual at which to stop. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

export const DEFAULT_STOP: StoppingRule = { tolerance: 1e-10, maxIterations: 1000 };

/** For an answer in closed form. */
export const EXACT: Convergence = { iterations: 0, residual: 0, converged: true };
