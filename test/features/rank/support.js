// Small graphs, and dense references that share no code with the sparse methods.
import fc from 'fast-check';
import { buildAdjacency, graphOf } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { takeBlocks } from '../../../src/features/rank/kernels.js';
import { UNLIMITED } from '../../../src/features/rank/spill.js';
import { wholeGraph } from '../../../src/features/rank/whole-graph.js';

export const range = (count, from = 0) => Array.from({ length: count }, (_, k) => from + k);

export const complete = (fans, centers) => fans.flatMap((fan) => centers.map((center) => [fan, center]));

export const graphFrom = (pages, links) =>
  graphOf(buildAdjacency(pages, (visit) => visit(Uint32Array.from(links.filter(([a, b]) => a !== b).flat()))));

/** A square matrix of weights as a Subgraph in which page p is row p and column p. */
export function subgraphFrom(matrix) {
  const rows = matrix.map((row) => range(row.length).filter((column) => row[column] > 0));
  const offsets = [0];
  for (const row of rows) offsets.push(offsets.at(-1) + row.length);
  return {
    hubs: Uint32Array.from(matrix.keys()),
    authorities: Uint32Array.from(matrix.keys()),
    offsets: Uint32Array.from(offsets),
    columns: Uint32Array.from(rows.flat()),
    weights: Float64Array.from(matrix.flat().filter((weight) => weight > 0)),
  };
}

export function matrixFrom(pages, links) {
  const matrix = range(pages).map(() => Array(pages).fill(0));
  for (const [source, target, weight = 1] of links) if (source !== target) matrix[source][target] = weight;
  return matrix;
}

/** `{pages, links}`, each link a source and a target, and with `weighted` a weight. */
export const anyLinks = ({ maxPages = 14, weighted = false } = {}) =>
  fc.integer({ min: 1, max: maxPages }).chain((pages) => {
    const page = fc.nat(pages - 1);
    const link = weighted ? fc.tuple(page, page, fc.constantFrom(0.25, 1, 1, 3)) : fc.tuple(page, page);
    return fc.record({ pages: fc.constant(pages), links: fc.array(link, { maxLength: 4 * pages, size: 'max' }) });
  });

export const inner = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);
export const times = (matrix, vector) => matrix.map((row) => inner(row, vector));
export const transposed = (matrix) => matrix.map((_, column) => matrix.map((row) => row[column]));
export const unit = (vector) => vector.map((value) => value / (Math.sqrt(inner(vector, vector)) || 1));
export const distance = (a, b) => Math.max(0, ...Array.from(a, (value, k) => Math.abs(value - b[k])));

/** The eigenvalues and eigenvectors of AᵀA, largest first, by one-sided Jacobi rotations of A's columns. */
export function denseEigenvectors(matrix) {
  const columns = transposed(matrix);
  const vectors = columns.map((_, k) => columns.map((_, other) => (k === other ? 1 : 0)));
  for (let sweep = 0, turned = true; turned && sweep < 60; sweep++) {
    turned = false;
    for (const p of columns.keys()) {
      for (let q = p + 1; q < columns.length; q++) {
        const overlap = inner(columns[p], columns[q]);
        if (Math.abs(overlap) < 1e-14) continue;
        turned = true;
        const angle = Math.atan((2 * overlap) / (inner(columns[p], columns[p]) - inner(columns[q], columns[q]))) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const set of [columns, vectors]) {
          const [a, b] = [set[p], set[q]];
          set[p] = a.map((value, k) => cos * value + sin * b[k]);
          set[q] = a.map((value, k) => cos * b[k] - sin * value);
        }
      }
    }
  }
  return vectors
    .map((vector, k) => ({ vector, value: inner(columns[k], columns[k]) }))
    .sort((a, b) => b.value - a.value);
}

/** Kleinberg's limit: the in-degrees, projected on the top eigenspace. */
export function denseHits(matrix) {
  const all = denseEigenvectors(matrix);
  const start = transposed(matrix).map((column) => column.reduce((total, weight) => total + weight, 0));
  const top = all.filter(({ value }) => value > all[0].value * (1 - 1e-11)).map(({ vector }) => vector);
  const authorities = unit(start.map((_, k) => top.reduce((total, v) => total + inner(v, start) * v[k], 0)));
  return { authorities, hubs: unit(times(matrix, authorities)) };
}

/** Rows in memory, cut into partitions of `size` rows. */
function partitioned(location, { offsets, targets }, size) {
  const count = offsets.length - 1;
  const cuts = [...range(Math.ceil(count / size)).map((k) => k * size), count];
  const partition = (k) => ({
    first: cuts[k],
    offsets: offsets.slice(cuts[k], cuts[k + 1] + 1).map((offset) => offset - offsets[cuts[k]]),
    targets: targets.subarray(offsets[cuts[k]], offsets[cuts[k + 1]]),
  });
  return { ...rowsInMemory({ offsets, targets }), location, cuts, partition, start: (r) => offsets[r] };
}

/** It has three partitions, and a pass takes the last block first: no result may depend on their order. */
export function wholeGraphFrom(pages, links, rules, space = UNLIMITED) {
  const graph = graphFrom(pages, links);
  const rows = Object.fromEntries(
    ['out', 'in'].map((name) => [name, partitioned(name, graph[name], Math.ceil(pages / 3))]),
  );
  const run = async (pass) => {
    for (let block = pass.cuts.length - 2; block >= 0; block--)
      takeBlocks({ ...pass, cuts: pass.cuts.slice(0, block + 2) }, Int32Array.of(block), (name) => rows[name]);
  };
  return wholeGraph({ ...rows, run, space }, rules);
}

const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Each row scaled to sum to 1; a row of zeros becomes `deadEnd`. */
export const stochastic = (matrix, deadEnd) =>
  matrix.map((row) => (total(row) > 0 ? row.map((weight) => weight / total(row)) : (deadEnd ?? row)));

export const product = (a, b) => {
  const columns = transposed(b);
  return a.map((row) => times(columns, row));
};

/** Where a Markov chain is after 2^16 steps. */
export function simulate(transitions, start) {
  let power = transitions;
  for (let k = 0; k < 16; k++) power = stochastic(product(power, power));
  return times(transposed(power), start);
}

/** The chain of a walker who follows `links` with chance `damping`, and otherwise jumps to a chosen state. */
export function surf(links, chosen, damping) {
  const jump = chosen.map((one) => one / total(chosen));
  const steps = stochastic(links, jump).map((row) =>
    row.map((chance, k) => damping * chance + (1 - damping) * jump[k]),
  );
  return simulate(steps, jump);
}

/** The two-level walker's forward visits and backward visits. */
export function surfBothWays(matrix, chosen, damping) {
  const none = matrix.map(() => 0);
  const links = [...transposed(matrix).map((row) => [...none, ...row]), ...matrix.map((row) => [...row, ...none])];
  const visits = surf(links, [...chosen, ...chosen], damping);
  return { authorities: visits.slice(0, matrix.length), hubs: visits.slice(matrix.length) };
}
