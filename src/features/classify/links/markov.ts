// The link model of HyperClass (Chakrabarti, Dom and Indyk, "Enhanced hypertext categorization using hyperlinks",
// 1998): a Markov random field of radius one. Given a page's category, its text and the categories of the pages that
// link to it and that it links to are independent. Where the paper sums over the likeliest joint assignments of the
// unlabelled neighbours, each neighbour is summed out by itself here, which takes linear time.

import { categoryIn, isEmpty, shareIn, shareOfRest, softmax, WIDTH } from '../beliefs.js';
import type { RowCursor } from './row-cursor.js';
import type { RelaxationState } from './state.js';

/** Pr(the neighbour's category | the page's), as `[neighbour's * categories + page's]`. */
export interface LinkStatistics {
  readonly ofSources: Float32Array;
  readonly ofTargets: Float32Array;
  /** Pr(category), for a page whose text says nothing. */
  readonly prior: Float32Array;
}

/** Counts the links between the labelled pages, with Laplace's smoothing. */
export function countLinks({ graph, known, beliefs, categories }: RelaxationState): LinkStatistics {
  const eachKnown = (page: number, visit: (category: number, share: number) => void) => {
    for (let at = page * WIDTH; known[page] && at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
      visit(categoryIn(beliefs[at]), shareIn(beliefs[at]));
    }
  };
  const statistics = (rows: RowCursor) => {
    const counts = new Float32Array(categories * categories).fill(1);
    const totals = new Float64Array(categories).fill(categories);
    for (let page = 0; page < known.length; page++) {
      eachKnown(page, (own, ownShare) => {
        for (let k = rows.seek(page); k < rows.end; k++) {
          eachKnown(rows.targets[k], (other, share) => {
            counts[other * categories + own] += ownShare * share;
            totals[own] += ownShare * share;
          });
        }
      });
    }
    return counts.map((count, at) => count / totals[at % categories]);
  };
  const pages = new Float32Array(categories).fill(1);
  for (let page = 0; page < known.length; page++) eachKnown(page, (category, share) => (pages[category] += share));
  const total = pages.reduce((sum, count) => sum + count);
  return {
    ofSources: statistics(graph.in),
    ofTargets: statistics(graph.out),
    prior: pages.map((count) => count / total),
  };
}

/** Pr(the belief in `neighbour` | the page is of `category`), by one of the two tables. */
export function likelihood(
  table: Float32Array,
  categories: number,
  beliefs: Uint32Array,
  neighbour: number,
  category: number,
): number {
  let sum = 0;
  for (let at = neighbour * WIDTH; at < (neighbour + 1) * WIDTH && beliefs[at] !== 0; at++) {
    sum += shareIn(beliefs[at]) * table[categoryIn(beliefs[at]) * categories + category];
  }
  return sum;
}

/** Overwrites `scores` with a page's probabilities. Returns false if neither its text nor a neighbour says anything. */
export function markovBelief(
  state: RelaxationState,
  statistics: LinkStatistics,
  page: number,
  scores: Float64Array,
): boolean {
  const { graph, text, beliefs, categories } = state;
  let informed = !isEmpty(text, page);
  const rest = shareOfRest(text, page, categories);
  for (let c = 0; c < categories; c++) scores[c] = informed ? 0 : Math.log(statistics.prior[c]);
  for (let at = page * WIDTH; at < (page + 1) * WIDTH; at++) {
    if (shareIn(text[at]) > rest) scores[categoryIn(text[at])] = Math.log(shareIn(text[at]) / rest);
  }
  const addNeighbours = (rows: RowCursor, table: Float32Array) => {
    for (let k = rows.seek(page); k < rows.end; k++) {
      if (isEmpty(beliefs, rows.targets[k])) continue;
      informed = true;
      for (let c = 0; c < categories; c++)
        scores[c] += Math.log(likelihood(table, categories, beliefs, rows.targets[k], c));
    }
  };
  addNeighbours(graph.in, statistics.ofSources);
  addNeighbours(graph.out, statistics.ofTargets);
  softmax(scores);
  return informed;
}
