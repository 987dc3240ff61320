// Hubs and authorities (Kleinberg 1998), with weighted links (Chakrabarti et al. 1999).
//
// Result: with A the matrix of weights, authorities are the principal eigenvector of AᵀA and hubs are A times that,
//   each of unit length and never negative. Where the top eigenvalue is repeated, it is the limit of Kleinberg's
//   iteration from equal hubs, so equal parts of a graph score equally. With no links, all is 0.
// Stops as lanczos.ts does. The paper uses power iteration, which has the same limit and needs more rounds.
import { type Convergence, DEFAULT_STOP, type StoppingRule } from './convergence.js';
import { type LanczosOptions, type Product, topEigenvector } from './lanczos.js';
import type { Subgraph } from './subgraph.js';
import { normalise } from './vectors.js';

export interface Scores extends Convergence {
  /** One for each row. */
  readonly hubs: Float64Array;
  /** One for each column. */
  readonly authorities: Float64Array;
}

export interface HitsScores extends Scores {
  /** The eigenvalue: a complete core of i fans and j centers has i * j. */
  readonly strength: number;
}

export interface HitsOptions extends Partial<StoppingRule> {
  /** Authority scores to start from, none negative. Parts of the graph that they do not touch score 0. */
  readonly start?: Float64Array;
}

/** Sets each hub to the weighted sum of its authorities. */
export function sumAuthorities(graph: Subgraph, authorities: Float64Array, hubs: Float64Array): void {
  const { offsets, columns, weights } = graph;
  for (let r = 0, k = 0; r < hubs.length; r++) {
    let total = 0;
    for (const end = offsets[r + 1]; k < end; k++) total += (weights ? weights[k] : 1) * authorities[columns[k]];
    hubs[r] = total;
  }
}

/** Sets each authority to the weighted sum of its hubs. */
export function sumHubs(graph: Subgraph, hubs: Float64Array, authorities: Float64Array): void {
  const { offsets, columns, weights } = graph;
  authorities.fill(0);
  for (let r = 0, k = 0; r < hubs.length; r++) {
    const hub = hubs[r];
    for (const end = offsets[r + 1]; k < end; k++) authorities[columns[k]] += (weights ? weights[k] : 1) * hub;
  }
}

/** Runs an iteration to its end on this thread, with AᵀA as its matrix. */
function iterateOn<T>(graph: Subgraph, iteration: Generator<Product, T>): T {
  const hubs = new Float64Array(graph.hubs.length);
  for (let step = iteration.next(); ; step = iteration.next()) {
    if (step.done) return step.value;
    sumAuthorities(graph, step.value.from, hubs);
    sumHubs(graph, hubs, step.value.to);
  }
}

/** The principal vector from `start`. What is within the residual of 0, and so may be of either sign, becomes 0. */
export function* principalVector(start: Float64Array, options: LanczosOptions): ReturnType<typeof topEigenvector> {
  const result = yield* topEigenvector(start, options);
  const { vector } = result;
  const noise = Math.max(1e-14, Math.min(result.residual, options.tolerance));
  for (let k = 0; k < vector.length; k++) if (vector[k] < noise) vector[k] = 0;
  normalise(vector);
  return result;
}

/** The authority scores that equal hubs give. */
function weightedInDegrees(graph: Subgraph): Float64Array {
  const degrees = new Float64Array(graph.authorities.length);
  sumHubs(graph, new Float64Array(graph.hubs.length).fill(1), degrees);
  return degrees;
}

/** The hub scores of unit length that go with these authority scores. */
function hubsOf(graph: Subgraph, authorities: Float64Array): Float64Array {
  const hubs = new Float64Array(graph.hubs.length);
  sumAuthorities(graph, authorities, hubs);
  normalise(hubs);
  return hubs;
}

export function hits(graph: Subgraph, options: HitsOptions = {}): HitsScores {
  const { tolerance = DEFAULT_STOP.tolerance, maxIterations = DEFAULT_STOP.maxIterations } = options;
  const start = options.start?.slice() ?? weightedInDegrees(graph);
  const { vector, value, iterations, residual, converged } = iterateOn(
    graph,
    principalVector(start, { tolerance, maxIterations }),
  );
  return { hubs: hubsOf(graph, vector), authorities: vector, strength: value, iterations, residual, converged };
}
