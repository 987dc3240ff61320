// Random walks with jumps: PageRank, and the two reputation models of Rafiei and Mendelzon 2000.
//
// At each step the walker follows a link, chosen by weight, with chance `damping`; otherwise, or where there is no
// link, it jumps to any of the chosen pages. With all pages chosen that is PageRank, and with those that contain a
// term it is one-level reputation. The two-level walker follows links forward and backward in turn.
// Result: the share of its time that the walker spends at each page. Input: at least one page is chosen.
// Every jump lands alike, so that share is in proportion to the visits between one jump and the next. Those solve a
// linear system in which dead ends need no special care. It stops as fixed-point.ts does.
import { sharedFloat64 } from '../../core/arrays.js';
import type { Convergence, StoppingRule } from './convergence.js';
import { cutEvenly, fixedPoint } from './fixed-point.js';
import type { Scores } from './hits.js';
import { spillable64 } from './spill.js';
import type { WholeGraph } from './whole-graph.js';

export interface Walk extends StoppingRule {
  readonly damping: number;
  /** On shared memory: 1 for each page that a jump may land on. */
  readonly jumps: Uint8Array;
}

/** Returns what moves the visits one link on. If `shares` has room for two vectors, new values are used at once. */
async function stepper(graph: WholeGraph, along: 'out' | 'in', { damping, jumps }: Walk, shares: Float64Array) {
  const { rows, cuts } = along === 'out' ? graph.in : graph.out;
  // What each page passes along a link of weight 1, for each visit that it gets.
  const factors = spillable64(graph.space, graph.rows);
  const leaving = graph[along];
  await graph.run({
    kernel: 'invertWeights',
    input: { rows: leaving.rows, factor: damping, result: factors },
    cuts: leaving.cuts,
  });
  const inPlace = shares.length > graph.rows;
  return async (visits: Float64Array, result: Float64Array) => {
    await graph.run({ kernel: 'times', input: { a: visits, b: factors, result: shares }, cuts: cutEvenly(graph.rows) });
    await graph.run({
      kernel: 'sweep',
      input: { rows, shares, jumps, factors: inPlace ? factors : undefined, result },
      cuts,
    });
  };
}

/** Scales the vectors to sum to 1 together. Extrapolation may leave a score just below 0, where none can be. */
function toShares(...vectors: Float64Array[]): void {
  let total = 0;
  for (const vector of vectors) for (let k = 0; k < vector.length; k++) total += Math.max(0, vector[k]);
  for (const vector of vectors) for (let k = 0; k < vector.length; k++) vector[k] = Math.max(0, vector[k]) / total;
}

function startOf({ jumps }: Walk): Float64Array {
  const start = sharedFloat64(jumps.length);
  start.set(jumps);
  return start;
}

export async function oneLevelWalk(graph: WholeGraph, walk: Walk): Promise<Convergence & { scores: Float64Array }> {
  const step = await stepper(graph, 'out', walk, sharedFloat64(2 * graph.rows));
  const { vector, ...convergence } = await fixedPoint(graph, startOf(walk), step, walk);
  toShares(vector);
  return { scores: vector, ...convergence };
}

/** Authorities are the forward visits and hubs the backward ones. Together they sum to 1. */
export async function twoLevelWalk(graph: WholeGraph, walk: Walk): Promise<Scores> {
  const shares = sharedFloat64(graph.rows);
  const forward = await stepper(graph, 'out', walk, shares);
  const backward = await stepper(graph, 'in', walk, shares);
  const authorities = sharedFloat64(graph.rows);
  const step = async (hubs: Float64Array, next: Float64Array) => {
    await forward(hubs, authorities);
    await backward(authorities, next);
  };
  const { vector: hubs, ...convergence } = await fixedPoint(graph, startOf(walk), step, walk);
  toShares(hubs, authorities);
  return { hubs, authorities, ...convergence };
}
