// The link model of HyperClass (Chakrabarti, Dom and Indyk, "Enhanced hypertext categorization using hyperlinks",
// 1998): a Markov random field of radius one. Given a page's category, its text and the categories of the pages that
// link to it and that it links to are independent. Where the paper sums over the likeliest joint assignments of the
// unlabelled neighbours, each neighbour is summed out by itself here, which takes linear time.
import type { Adjacency } from '../../../core/csr.js';
import { categoryIn, isEmpty, shareIn, shareOfRest, softmax, WIDTH } from '../beliefs.js';
import type { Field } from './field.js';

/** Pr(the neighbour's category | the page's), as `[neighbour's * categories + page's]`. */
export interface LinkStatistics {
  readonly ofSources: Float32Array;
  readonly ofTargets: Float32Array;
  /** Pr(category), for a page whose text says nothing. */
  readonly prior: Float32Array;
}

/** Counts the links between the field's known pages, with Laplace's smoothing. */
export function countLinks({ web, known, beliefs, categories }: Field): LinkStatistics {
  const eachKnown = (page: number, visit: (category: number, share: number) => void) => {
    for (let at = page * WIDTH; known[page] && at < (page + 1) * WIDTH && beliefs[at] !== 0; at++) {
      visit(categoryIn(beliefs[at]), shareIn(beliefs[at]));
    }
  };
  const statistics = ({ offsets, targets }: Adjacency) => {
    const counts = new Float32Array(categories * categories).fill(1);
    const totals = new Float64Array(categories).fill(categories);
    for (let page = 0; page < known.length; page++) {
      eachKnown(page, (own, ownShare) => {
        for (let k = offsets[page]; k < offsets[page + 1]; k++) {
          eachKnown(targets[k], (other, share) => {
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
    ofSources: statistics(web.graph.in),
    ofTargets: statistics(web.graph.out),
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
export function markovBelief(field: Field, statistics: LinkStatistics, page: number, scores: Float64Array): boolean {
  const { web, text, beliefs, categories } = field;
  let informed = !isEmpty(text, page);
  const rest = shareOfRest(text, page, categories);
  for (let c = 0; c < categories; c++) scores[c] = informed ? 0 : Math.log(statistics.prior[c]);
  for (let at = page * WIDTH; at < (page + 1) * WIDTH; at++) {
    if (shareIn(text[at]) > rest) scores[categoryIn(text[at])] = Math.log(shareIn(text[at]) / rest);
  }
  const addNeighbours = ({ offsets, targets }: Adjacency, table: Float32Array) => {
    for (let k = offsets[page]; k < offsets[page + 1]; k++) {
      if (isEmpty(beliefs, targets[k])) continue;
      informed = true;
      for (let c = 0; c < categories; c++) scores[c] += Math.log(likelihood(table, categories, beliefs, targets[k], c));
    }
  };
  addNeighbours(web.graph.in, statistics.ofSources);
  addNeighbours(web.graph.out, statistics.ofTargets);
  softmax(scores);
  return informed;
}
