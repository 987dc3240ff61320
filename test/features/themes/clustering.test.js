import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NONE } from '../../../src/core/arrays.js';
import { keepLargest } from '../../../src/features/themes/contraction.js';
import { sampled } from '../../../src/features/themes/edges.js';
import { absorbSmall } from '../../../src/features/themes/graph/absorb.js';
import { leiden } from '../../../src/features/themes/graph/leiden.js';
import { clusterLevels } from '../../../src/features/themes/graph/levels.js';
import { quotient, sumOf } from '../../../src/features/themes/graph/weighted-graph.js';
import { withKernel } from '../../../src/features/themes/pass-kernel.js';
import { numberThemes } from '../../../src/features/themes/tree.js';
import { range } from '../community/support.js';
import { graphOf } from './support.js';

const SEEDED = { seed: 1, numRuns: 100 };
const edgeLists = fc
  .array(fc.tuple(fc.nat(59), fc.nat(59), fc.integer({ min: 1, max: 4 })), { maxLength: 150, size: 'max' })
  .map((edges) => edges.filter(([a, b]) => a !== b));

/** Cliques of five, each with one edge to the next. */
const ring = (cliques) =>
  range(cliques).flatMap((c) => [
    ...range(5).flatMap((a) => range(a, (b) => [5 * c + a, 5 * c + b])),
    [5 * c, (5 * c + 6) % (5 * cliques)],
  ]);

test('Leiden finds the cliques of a ring, and merges them at a low resolution', () => {
  const graph = graphOf(50, ring(10));
  expect([...leiden(graph, 1 / 220).labels]).toEqual(range(50, (v) => Math.floor(v / 5)));
  expect(leiden(graph, 0.001 / 220).count).toBe(1);
  expect(leiden(graphOf(0, []), 1).count).toBe(0);
});

test('no two of Leiden’s groups would gain by merging', () => {
  const property = fc.property(edgeLists, (edges) => {
    const graph = graphOf(60, edges);
    const penalty = 1 / (sumOf(graph.volume) || 1);
    const { labels, count } = leiden(graph, penalty);
    const volume = range(count, (g) => sumOf(graph.volume.filter((_, v) => labels[v] === g)));
    const between = range(count, () => range(count, () => 0));
    for (const [a, b, weight] of edges)
      between[Math.min(labels[a], labels[b])][Math.max(labels[a], labels[b])] += weight;
    return between.every((row, g) =>
      row.every((weight, h) => h <= g || weight <= penalty * volume[g] * volume[h] + 1e-4),
    );
  });
  fc.assert(property, SEEDED);
});

test('a quotient sums the edges between labels, over many batches and a very long row', () => {
  const edges = range(12_000).flatMap((k) => [
    [0, k + 1, 1],
    [0, k + 1, 2],
    [k + 1, k + 2 + (k % 90), 4],
  ]);
  const labels = Uint32Array.from(range(12_100, (v) => (v % 7 === 3 ? NONE : 2 * (v % 5000))));
  const expected = new Map();
  for (const [a, b, weight] of edges.flatMap(([a, b, weight]) => [
    [labels[a], labels[b], weight],
    [labels[b], labels[a], weight],
  ]))
    if (a !== b && a !== NONE && b !== NONE) expected.set(`${a} ${b}`, (expected.get(`${a} ${b}`) ?? 0) + weight);
  const { offsets, targets, weights } = quotient(graphOf(12_100, edges), labels, 10_005);
  const found = range(10_005).flatMap((a) =>
    range(offsets[a + 1] - offsets[a], (k) => [`${a} ${targets[offsets[a] + k]}`, weights[offsets[a] + k]]),
  );
  expect(found.sort().join()).toBe([...expected].sort().join());
});

test('a small group joins its closest neighbour, and one with none stays', () => {
  const graph = graphOf(4, [
    [0, 1, 5],
    [2, 0, 1],
    [2, 1, 3],
  ]);
  expect([...absorbSmall(graph, Float64Array.of(50, 50, 2, 1), 10).labels]).toEqual([0, 1, 1, 2]);
});

test('the levels of any graph make a tree with at most 20 top themes and every node', () => {
  const property = fc.property(edgeLists, fc.boolean(), (edges, arePages) => {
    const levels = clusterLevels(graphOf(60, edges), new Float64Array(60).fill(3), arePages);
    const sizes = new Uint32Array(levels.counts[0]);
    for (const leaf of levels.leafOf) sizes[leaf] += 3;
    sizes[levels.spareLeaf]++;
    const { tree } = numberThemes(levels, sizes);
    expect(levels.counts.length).toBeLessThanOrEqual(5);
    expect(tree.firstChild[0]).toBeLessThanOrEqual(20);
    expect(sumOf(tree.size.subarray(0, tree.firstChild[0]))).toBe(181);
  });
  fc.assert(property, SEEDED);
});

test('thousands of groups get a level between them and the top', () => {
  const pairs = range(2000).flatMap((k) => [
    [2 * k, 2 * k + 1, 1e6],
    [2 * k, (2 * k + 3) % 4000, 1],
  ]);
  const { counts } = clusterLevels(graphOf(4000, pairs), new Float64Array(4000).fill(5), false);
  expect(counts.length).toBe(3);
  expect(counts[1] / counts[2]).toBeGreaterThan(4);
  expect(counts[0] / counts[1]).toBeGreaterThan(4);
});

test('a full sample of edges keeps heavy edges exactly, and the total weight nearly', () => {
  const { ends, weights } = sampled({}, 2000, ({ wasm }) => {
    wasm.addEdge(0, 1, 5000);
    for (let k = 2; k < 50_002; k++) wasm.addEdge(k, k + 1, 1);
  });
  expect([ends[0], ends[1], weights[0]]).toEqual([0, 1, 5000]);
  expect(weights.length).toBeLessThanOrEqual(2000);
  expect(sumOf(weights) / 55_000).toBeCloseTo(1, 1);
});

test('votes add up as in a Map', () => {
  withKernel({}, ({ wasm }) => {
    wasm.openVotes(1000);
    const property = fc.property(fc.array(fc.oneof(fc.nat(20), fc.nat(NONE - 1)), { size: 'large' }), (labels) => {
      const sums = new Map();
      wasm.resetVotes(new Set(labels).size);
      for (const label of labels) {
        wasm.addVote(label, 2);
        wasm.addVote(NONE, 1);
        sums.set(label, (sums.get(label) ?? 0) + 2);
      }
      expect(range(wasm.voteCount.value, (k) => [wasm.labelAt(k) >>> 0, wasm.sumAt(k)])).toEqual([...sums]);
    });
    fc.assert(property, SEEDED);
  });
});

test('only the largest clusters become nodes', () => {
  const labels = Uint32Array.of(0, 0, 0, 1, 2, 2, 3, 3, NONE);
  keepLargest(labels, 4, 2);
  expect([...labels]).toEqual([0, 0, 0, NONE, NONE, NONE, 3, 3, NONE]);
});
