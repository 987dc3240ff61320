// The pages from which one page gets its reputation (Rafiei and Mendelzon 2000, algorithms 3 and 4).
//
// Result: a weight for each page within `depth` links, such that the page's reputation on a term is the weight of
//   the pages that contain it, over the number of all that do. It tends to the walk of walks.ts as depth grows. But
//   it cannot see walkers who jump early from a dead end elsewhere, so where there are dead ends it is lower than
//   the walk, by a factor that depends on the term and not on the page.
// The paper lists paths one by one. Here those that end in the same page are added up at each level, and a level
// is cut to its `width` heaviest pages.
import { IdTable } from '../../core/id-table.js';
import { topIndices } from '../../core/top.js';

interface RowReader {
  row(page: number): Uint32Array;
  degree(page: number): number;
}

export interface InfluenceRules {
  /** One-level reputation, or the authority or hub reputation of the two-level model. */
  readonly kind: 'one-level' | 'authority' | 'hub';
  readonly damping: number;
  readonly depth: number;
  readonly width: number;
}

export class PageWeights {
  readonly pages = new IdTable();
  readonly values: number[] = [];

  add(page: number, weight: number): void {
    const id = this.pages.intern(page);
    this.values[id] = (this.values[id] ?? 0) + weight;
  }

  /** Heaviest first. */
  top(count: number): { page: number; weight: number }[] {
    return topIndices(this.values, count).map((id) => ({ page: this.pages.keys.array[id], weight: this.values[id] }));
  }
}

/** A level ends once it has read this many links for each page that it may keep. */
const LINKS_PER_PAGE = 20;

/** `complete` is false if a level was cut. */
export function influenceOn(
  subject: number,
  links: { readonly outRows: RowReader; readonly inRows: RowReader },
  { kind, damping, depth, width }: InfluenceRules,
): { weights: PageWeights; complete: boolean } {
  const weights = new PageWeights();
  let complete = true;
  let level = [{ page: subject, weight: kind === 'one-level' ? 1 : 1 / 2 }];
  for (let distance = 0; distance < depth && level.length > 0; distance++) {
    const arrivedForward = kind === 'one-level' || (kind === 'authority') === (distance % 2 === 0);
    const [back, onward] = arrivedForward ? [links.inRows, links.outRows] : [links.outRows, links.inRows];
    const next = new PageWeights();
    let budget = LINKS_PER_PAGE * width;
    for (const { page, weight } of level) {
      weights.add(page, (1 - damping) * weight);
      const row = budget > 0 ? back.row(page) : [];
      const taken = Math.min(row.length, budget);
      for (let k = 0; k < taken; k++) next.add(row[Math.floor((k * row.length) / taken)], damping * weight);
      complete &&= taken === back.degree(page);
      budget -= taken;
    }
    for (let id = 0; id < next.values.length; id++) next.values[id] /= onward.degree(next.pages.keys.array[id]);
    complete &&= next.values.length <= width;
    level = next.top(width);
  }
  // The last level stands for all that lies beyond it, and so is not discounted by the chance of a jump.
  for (const { page, weight } of level) weights.add(page, weight);
  return { weights, complete };
}
