// Minimises a smooth convex function by limited-memory BFGS with backtracking (Nocedal and Wright, Numerical
// Optimization, algorithm 7.5). It stops when a step gains less than `tolerance` of the value, or after `maxRounds`.
import { addScaled, dot } from '../rank/index.js';

/** Returns the value at `point`, and overwrites `gradient`. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface Minimum {
  readonly point: Float64Array;
  readonly rounds: number;
  /** What the last step gained, as a share of the value. */
  readonly residual: number;
  readonly converged: boolean;
}

interface Step {
  readonly move: Float64Array;
  readonly turn: Float64Array;
  readonly curvature: number;
}

const REMEMBERED_STEPS = 8;
const ARMIJO = 1e-4;
const SHORTEST_STEP = 1e-10;

/** `vector + factor * other`, as a new vector. */
function plus(vector: Float64Array, factor: number, other: Float64Array): Float64Array {
  const sum = vector.slice();
  addScaled(sum, factor, other);
  return sum;
}

function descent(gradient: Float64Array, steps: Step[], hessianDiagonal: Float64Array): Float64Array {
  const direction = plus(new Float64Array(gradient.length), -1, gradient);
  const shares = steps.map(() => 0);
  for (let k = steps.length - 1; k >= 0; k--) {
    shares[k] = dot(steps[k].move, direction) / steps[k].curvature;
    addScaled(direction, -shares[k], steps[k].turn);
  }
  const last = steps.at(-1);
  const scale = last
    ? last.curvature / last.turn.reduce((sum, turn, k) => sum + (turn * turn) / hessianDiagonal[k], 0)
    : 1;
  for (let k = 0; k < direction.length; k++) direction[k] *= scale / hessianDiagonal[k];
  for (const [k, { move, turn, curvature }] of steps.entries()) {
    addScaled(direction, shares[k] - dot(turn, direction) / curvature, move);
  }
  return direction;
}

/** `hessianDiagonal` is a positive guess at the Hessian's diagonal; a good one saves most of the rounds. */
export function minimise(
  objective: Objective,
  start: Float64Array,
  hessianDiagonal: Float64Array,
  { tolerance, maxRounds }: { tolerance: number; maxRounds: number },
): Minimum {
  let point = start;
  let gradient = new Float64Array(start.length);
  let value = objective(point, gradient);
  let residual = Number.POSITIVE_INFINITY;
  let rounds = 0;
  const steps: Step[] = [];
  for (; rounds < maxRounds && residual > tolerance; rounds++) {
    const direction = descent(gradient, steps, hessianDiagonal);
    const slope = dot(direction, gradient);
    const nextGradient = new Float64Array(start.length);
    let next = point;
    let nextValue = value;
    for (let length = 1; ; length /= 3) {
      if (length < SHORTEST_STEP) return { point, rounds, residual: 0, converged: true };
      next = plus(point, length, direction);
      nextValue = objective(next, nextGradient);
      if (nextValue <= value + ARMIJO * length * slope) break;
    }
    const move = plus(next, -1, point);
    const turn = plus(nextGradient, -1, gradient);
    const curvature = dot(move, turn);
    if (curvature > 0 && steps.push({ move, turn, curvature }) > REMEMBERED_STEPS) steps.shift();
    residual = (value - nextValue) / Math.max(1, value);
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return { point, rounds, residual, converged: residual <= tolerance };
}
