// Each theme's leading pages: those with the largest score^2 * (1 + in-links + sqrt(out-links)), as a 32-bit float, and
// among equals the first. That is about the links inside the theme times their share, so a page that everything cites
// leads no theme. A parent's leaders are the strongest of its children's.
import type { Adjacency } from '../../core/csr.js';
import { offsetsOf } from './labels.js';
import type { Links } from './sweep.js';
import type { ThemeItems, ThemeTree } from './tree.js';

export const LEADERS = 32;
/** So many candidates are weighed in one loop, in which the processor can wait for many reads at once. */
const CHUNK = 256;

export interface ScoredPages {
  readonly links: Links;
  /** `levels` for each page. */
  readonly scores: Uint8Array;
  readonly levels: number;
}

export function leadersOf({ level, firstChild, size }: ThemeTree, pages: ThemeItems, scored: ScoredPages): Adjacency {
  const offsets = offsetsOf(size.map((own) => Math.min(LEADERS, own)));
  const targets = new Uint32Array(offsets[size.length]);
  const strengths = new Float32Array(CHUNK);
  const best = new Float32Array(LEADERS);
  const choose = (theme: number, candidates: Uint32Array, from: number, to: number) => {
    best.fill(0);
    for (let start = from; start < to; start += CHUNK) {
      const count = Math.min(CHUNK, to - start);
      weigh(scored, level[theme], candidates, start, count, strengths);
      for (let k = 0; k < count; k++) {
        if (!(strengths[k] > best[LEADERS - 1])) continue;
        const last = Math.min(start + k - from, LEADERS - 1);
        insert(best, targets, offsets[theme], last, strengths[k], candidates[start + k]);
      }
    }
  };
  for (let theme = size.length - 1; theme >= 0; theme--) {
    if (level[theme] === 1) choose(theme, pages.items, pages.start[theme], pages.start[theme] + size[theme]);
    else choose(theme, targets, offsets[firstChild[theme]], offsets[firstChild[theme + 1]]);
  }
  return { offsets, targets };
}

function weigh(
  { links, scores, levels }: ScoredPages,
  level: number,
  pages: Uint32Array,
  from: number,
  count: number,
  into: Float32Array,
) {
  for (let k = 0; k < count; k++) {
    const page = pages[from + k];
    const score = scores[page * levels + level - 1];
    into[k] = score * score * (1 + links.in.degree(page) + Math.sqrt(links.out.degree(page)));
  }
}

/** Into the sorted `strengths[0, last]` and the pages beside them, which start at `first`. The last gives way. */
function insert(
  strengths: Float32Array,
  pages: Uint32Array,
  first: number,
  last: number,
  strength: number,
  page: number,
) {
  let at = last;
  for (; at > 0 && strengths[at - 1] < strength; at--) {
    strengths[at] = strengths[at - 1];
    pages[first + at] = pages[first + at - 1];
  }
  strengths[at] = strength;
  pages[first + at] = page;
}
