// A sample of the edges of the graph that is clustered, from the links of a range of pages. assembly/edges.ts has the
// rule for each kind of node. The sample has room for `capacity` edges.
import type { Rows } from '../../core/rows.js';
import type { Edges } from './graph/weighted-graph.js';
import type { Memberships } from './memberships.js';
import { forBatches, type PassKernel, type Tables, withKernel } from './pass-kernel.js';
import type { Links, Range } from './sweep.js';

export function sampled(tables: Tables, capacity: number, addEdges: (kernel: PassKernel) => void): Edges {
  return withKernel(tables, (kernel) => {
    kernel.wasm.openSample(capacity);
    addEdges(kernel);
    const size = kernel.wasm.sampleSize();
    const weights = kernel.copy(Float32Array, kernel.wasm.sampleWeights(), size);
    return { ends: kernel.copy(Uint32Array, kernel.wasm.sampleEnds(), 2 * size), weights };
  });
}

export interface EdgeSource {
  readonly nodeOf: Uint32Array;
  readonly memberships: Memberships;
}

/** `all` holds every link of `endorsements`, and may be the same rows. */
export function pageEdges(all: Rows, endorsements: Rows, source: EdgeSource, range: Range, capacity: number): Edges {
  const { nodeOf, memberships } = source;
  return sampled({ labels: nodeOf, memberships }, capacity, (kernel) =>
    forBatches(kernel, { out: all, in: endorsements }, memberships.ofPage, range, kernel.wasm.pageEdges),
  );
}

export function clusterEdges(out: Rows, nodeOf: Uint32Array, range: Range, capacity: number): Edges {
  return sampled({ labels: nodeOf }, capacity, (kernel) => {
    kernel.wasm.openClusterEdges();
    forBatches(kernel, { out }, nodeOf, range, kernel.wasm.clusterEdges);
    kernel.wasm.endRun();
  });
}

export function communityEdges(links: Links, memberships: Memberships, range: Range, capacity: number): Edges {
  return sampled({ memberships, inRows: links.in }, capacity, (kernel) => {
    kernel.wasm.openCommunityEdges();
    forBatches(kernel, { out: links.out }, memberships.ofPage, range, kernel.wasm.communityEdges);
  });
}
