// Cosine similarities of term vectors: along the links, and to each node's nearest neighbours. The neighbours are
// approximate: each term lists only the nodes in which it weighs most, which bounds the work.
import type { Adjacency } from '../../../core/csr.js';
import type { Edges } from '../graph/weighted-graph.js';
import type { Range } from '../sweep.js';
import type { TermVectors } from './vectors.js';

/** Term t is in `nodes[starts[t], starts[t + 1])`, with `impacts` beside them. */
export type Postings = { readonly starts: Uint32Array; readonly nodes: Uint32Array; readonly impacts: Float32Array };

/** Best from 15 to 30 on two wikis. */
export const NEAREST = 20;
/** The products that the search may take in all, and the bounds on a term's list that follow from it. */
const WORK = 2 ** 28;
const LIST = { least: 16, most: 300 };
/** A vector with so many terms is trusted by half. Two titles that share a word are often unrelated. */
const HALF_TRUSTED = 16;

export function trustOf({ offsets }: TermVectors, node: number): number {
  const terms = offsets[node + 1] - offsets[node];
  return terms / (terms + HALF_TRUSTED);
}

export function postingsOf({ offsets, terms, weights }: TermVectors, termCount: number): Postings {
  const starts = new Uint32Array(termCount + 2);
  for (let k = 0; k < terms.length; k++) starts[terms[k] + 2]++;
  for (let t = 0; t < termCount; t++) starts[t + 2] += starts[t + 1];
  const nodes = new Uint32Array(terms.length);
  const impacts = new Float32Array(terms.length);
  for (let v = 0, k = 0; k < terms.length; v++) {
    for (; k < offsets[v + 1]; k++) {
      nodes[starts[terms[k] + 1]] = v;
      impacts[starts[terms[k] + 1]++] = weights[k];
    }
  }
  const most = Math.max(LIST.least, Math.min(LIST.most, Math.floor(WORK / terms.length)));
  let size = 0;
  for (let t = 0, k = 0; t < termCount; t++) {
    const end = starts[t + 1];
    const least = end - k > most ? impacts.slice(k, end).sort()[end - k - most - 1] : 0;
    for (; k < end; k++) {
      if (impacts[k] <= least) continue;
      nodes[size] = nodes[k];
      impacts[size++] = impacts[k];
    }
    starts[t + 1] = size;
  }
  return { starts: starts.slice(0, termCount + 1), nodes: nodes.slice(0, size), impacts: impacts.slice(0, size) };
}

/**
 * An edge from each node to its `count` nearest, of weight cosine * trust(one end) * trust(other end). Nodes of one
 * site are not neighbours: they share its menus and small print.
 */
export function nearestEdges(
  vectors: TermVectors,
  { starts, nodes, impacts }: Postings,
  siteOf: Uint32Array,
  count: number,
  { from, to }: Range,
): Edges {
  const ends = new Uint32Array(2 * count * (to - from));
  const weights = new Float32Array(count * (to - from));
  const sums = new Float32Array(siteOf.length);
  const keys = new Uint32Array(siteOf.length + 1);
  const nearest = new Uint32Array(count);
  let size = 0;
  for (let v = from; v < to; v++) {
    let touched = 0;
    for (let k = vectors.offsets[v]; k < vectors.offsets[v + 1]; k++) {
      const weight = vectors.weights[k];
      for (let at = starts[vectors.terms[k]], end = starts[vectors.terms[k] + 1]; at < end; at++) {
        const u = nodes[at];
        const sum = sums[u];
        // Branch-free: whether a node is new cannot be predicted.
        keys[touched] = u;
        touched += +(sum === 0);
        sums[u] = sum + weight * impacts[at];
      }
    }
    let found = 0;
    for (let k = 0, floor = 0; k < touched; k++) {
      const u = keys[k];
      if (sums[u] <= floor || siteOf[u] === siteOf[v]) continue;
      let at = found < count ? found++ : count - 1;
      for (; at > 0 && sums[nearest[at - 1]] < sums[u]; at--) nearest[at] = nearest[at - 1];
      nearest[at] = u;
      if (found === count) floor = sums[nearest[count - 1]];
    }
    for (let k = 0; k < found; k++, size++) {
      ends[2 * size] = v;
      ends[2 * size + 1] = nearest[k];
      weights[size] = sums[nearest[k]] * trustOf(vectors, v) * trustOf(vectors, nearest[k]);
    }
    for (let k = 0; k < touched; k++) sums[keys[k]] = 0;
  }
  return { ends: ends.slice(0, 2 * size), weights: weights.slice(0, size) };
}

/** A link between unlike texts keeps this weight. Lower is better on wikis, and higher where there are only titles. */
const UNLIKE_LINK = 0.2;

/** The graph's edges from the range's nodes to lower ones, each weight multiplied by UNLIKE_LINK + cosine. */
export function reweighLinks(
  { offsets, terms, weights }: TermVectors,
  termCount: number,
  graph: Adjacency & { readonly weights: Float32Array },
  { from, to }: Range,
): Edges {
  const room = graph.offsets[to] - graph.offsets[from];
  const edges = { ends: new Uint32Array(2 * room), weights: new Float32Array(room) };
  const dense = new Float32Array(termCount);
  let size = 0;
  for (let v = from; v < to; v++) {
    for (let k = offsets[v]; k < offsets[v + 1]; k++) dense[terms[k]] = weights[k];
    for (let e = graph.offsets[v]; e < graph.offsets[v + 1]; e++) {
      const u = graph.targets[e];
      if (u > v) continue;
      let cosine = 0;
      for (let k = offsets[u], end = offsets[u + 1]; k < end; k++) cosine += dense[terms[k]] * weights[k];
      edges.ends[2 * size] = v;
      edges.ends[2 * size + 1] = u;
      edges.weights[size++] = graph.weights[e] * (UNLIKE_LINK + cosine);
    }
    for (let k = offsets[v]; k < offsets[v + 1]; k++) dense[terms[k]] = 0;
  }
  return { ends: edges.ends.slice(0, 2 * size), weights: edges.weights.slice(0, size) };
}
