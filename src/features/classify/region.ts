// Where cross-validation takes place: the held-out pages and, if links are used, the pages around them.

import { lowerBound } from '../../core/arrays.js';
import { row } from '../../core/csr.js';
import { NEVER_HELD } from './folds.js';
import type { HeldOutSet } from './held-out.js';
import type { TrainingSample } from './learn-text.js';
import type { Labelled } from './links/state.js';
import { chooseRegion, induce, type Subgraph, type WeightedGraph } from './links/weighted-graph.js';
import { shuffle } from './shuffle.js';
import { listsToRows, upTo } from './sparse.js';

export interface Region {
  /** Sorted. A page's place is its index here. */
  readonly pages: Uint32Array;
  readonly heldOutSet: HeldOutSet;
}

/** Each fold relaxes the whole region, so this bounds the cost of learning however large the snapshot is. */
const REGION_PAGES = 250_000;

/** A value's index in a sorted list, or -1. */
export function placeIn(sorted: Uint32Array, value: number): number {
  const at = lowerBound(sorted, value);
  return sorted[at] === value ? at : -1;
}

export function regionOf(sample: TrainingSample, graph: WeightedGraph | undefined): Region {
  const candidates = shuffle(upTo(sample.pages.length), 2).filter((r) => sample.foldOf[r] !== NEVER_HELD);
  const wanted = Uint32Array.from(candidates, (r) => sample.pages[r]);
  const { pages, surrounded } = graph
    ? chooseRegion(graph, wanted, REGION_PAGES)
    : { pages: wanted.slice().sort(), surrounded: wanted.length };
  const rows = candidates.slice(0, surrounded);
  const heldOutSet = {
    places: Uint32Array.from(rows, (r) => placeIn(pages, sample.pages[r])),
    labels: listsToRows(rows.map((r) => row(sample.labels, r))),
    foldOf: Uint8Array.from(rows, (r) => sample.foldOf[r]),
    hasText: Uint8Array.from(rows, (r) => sample.hasText[r]),
  };
  return { pages, heldOutSet };
}

/** The region's subgraph, and its labelled pages by their places. */
export function regionSubgraph(
  { pages }: Region,
  graph: WeightedGraph,
  labelled: Labelled,
): { subgraph: Subgraph; labelled: Labelled } {
  const rows = upTo(labelled.pages.length).filter((r) => placeIn(pages, labelled.pages[r]) >= 0);
  return {
    subgraph: induce(graph, pages),
    labelled: {
      pages: Uint32Array.from(rows, (r) => placeIn(pages, labelled.pages[r])),
      labels: listsToRows(rows.map((r) => row(labelled.labels, r))),
    },
  };
}
