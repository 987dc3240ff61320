// The matrix A of link weights, as all that the ranking methods ask of it. A base set answers on this thread, and
// a whole snapshot on every core.
import { singletons } from '../../core/union-find.js';
import { joinCoCited } from './components.js';
import { sumAuthorities, sumHubs } from './hits.js';
import type { SpillSpace } from './spill.js';
import type { Subgraph } from './subgraph.js';

export interface LinkMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Where vectors that can wait on disk go. Absent if all fit in memory. */
  readonly space?: SpillSpace;
  /** Zeros. Only vectors from here may be multiplied. */
  vector(length: number): Float64Array;
  /** `hubs = A * authorities` */
  toHubs(authorities: Float64Array, hubs: Float64Array): void | Promise<void>;
  /** `authorities = Aᵀ * hubs` */
  toAuthorities(hubs: Float64Array, authorities: Float64Array): void | Promise<void>;
  /** A forest as `joinCoCited` leaves it. */
  components(): Uint32Array | Promise<Uint32Array>;
}

export const matrixOf = (graph: Subgraph): LinkMatrix => ({
  rows: graph.hubs.length,
  columns: graph.authorities.length,
  vector: (length) => new Float64Array(length),
  toHubs: (authorities, hubs) => sumAuthorities(graph, authorities, hubs),
  toAuthorities: (hubs, authorities) => sumHubs(graph, hubs, authorities),
  components() {
    const columns = graph.authorities.length;
    const parents = singletons(new Uint32Array(columns + graph.hubs.length));
    joinCoCited({ first: 0, offsets: graph.offsets, targets: graph.columns }, parents, columns);
    return parents;
  },
});

/** The total weight of each authority's links. */
export async function inWeights(matrix: LinkMatrix): Promise<Float64Array> {
  const totals = matrix.vector(matrix.columns);
  await matrix.toAuthorities(matrix.vector(matrix.rows).fill(1), totals);
  return totals;
}

/** The total weight of each hub's links. */
export async function outWeights(matrix: LinkMatrix): Promise<Float64Array> {
  const totals = matrix.vector(matrix.rows);
  await matrix.toHubs(matrix.vector(matrix.columns).fill(1), totals);
  return totals;
}
