// The state of a relaxation, all on shared memory, so that threads can each sweep a range of the pages.
import { sharedFloat32, sharedUint8 } from '../../../core/arrays.js';
import { type Adjacency, row } from '../../../core/csr.js';
import { type Beliefs, newBeliefs, setKnown } from '../beliefs.js';
import type { WeightedGraph } from './weighted-graph.js';

/** A weighted mean of beliefs for each page, with the sum of its weights. */
export interface Means {
  readonly beliefs: Beliefs;
  readonly weight: Float32Array;
}

export interface RelaxationState {
  readonly graph: WeightedGraph;
  readonly categories: number;
  /** What each page's own words say. */
  readonly text: Beliefs;
  /** 1 for a page whose belief is its label, and stays so. */
  readonly known: Uint8Array;
  beliefs: Beliefs;
  /** A sweep reads `beliefs` and writes these, so the order of the pages does not matter. */
  next: Beliefs;
  /** Labels and guesses, smoothed over many links. */
  spread: Means;
  /** Over the pages that link to a page, and over those that it links to. */
  sources: Means;
  targets: Means;
}

/** Pages with labels: row `k` of `labels` is that of `pages[k]`. */
export interface Labelled {
  readonly pages: Uint32Array;
  readonly labels: Adjacency;
}

export function newRelaxationState(
  graph: WeightedGraph,
  categories: number,
  text: Beliefs,
  { pages, labels }: Labelled,
): RelaxationState {
  const count = graph.pages;
  const beliefs = newBeliefs(count);
  const known = sharedUint8(count);
  for (const [k, page] of pages.entries()) {
    known[page] = 1;
    setKnown(beliefs, page, row(labels, k));
  }
  const means = (): Means => ({ beliefs: newBeliefs(count), weight: sharedFloat32(count) });
  return {
    graph,
    categories,
    text,
    known,
    beliefs,
    next: newBeliefs(count),
    spread: means(),
    sources: means(),
    targets: means(),
  };
}
