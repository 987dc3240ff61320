// Finds the link farms of one site: FARM_PAGES or more pages that repeat a block of FARM_TARGETS or more links.
//
// Result: farms whose targets are each cited by at least half of the farm's candidates, and whose pages each cite at
// least half of its targets. A site can hold any number of farms, and a page can be in several.
// Method: each target in turn, most cited first, is the lead. Its candidates are the pages that still cite it. When a
// farm is found its links are taken out, so the site's footer does not hide the blogroll of one of its sections.
// Stops: after the last lead, or when leads that gave no farm have cost EFFORT steps for each link.
import { type Adjacency, degree, row, rowCount } from '../../../core/csr.js';

/** Fewer pages than this often share links by chance, as a personal page and its list of bookmarks do. */
export const FARM_PAGES = 5;
/** The centers of the smallest core worth faking. */
export const FARM_TARGETS = 3;
/** Keeps the time linear on a site whose long lists overlap at random. */
const EFFORT = 64;
/** Below a site's most cited target, a block's target must be on this share of the candidates... */
const NEARLY_ALL = 0.9;
/** ...or this many times as frequent among them as on the site. Else popular pages would make farms by chance. */
const LIFT = 2;

/**
 * `links` lead from the site's pages to targets, both numbered from 0; `citers` is their transpose. `found` gets each
 * farm, led by the page with the most of the block, which is to keep its links.
 */
export function findFarms(
  links: Adjacency,
  citers: Adjacency,
  isEligible: (target: number) => boolean,
  found: (pages: Uint32Array, block: Uint32Array) => void,
): void {
  const { offsets, targets } = links;
  const live = new Uint32Array(rowCount(citers)).map((_, id) => (isEligible(id) ? degree(citers, id) : 0));
  const leads = live.map((_, id) => id).filter((id) => live[id] >= FARM_PAGES);
  if (leads.length < FARM_TARGETS) return;
  leads.sort((a, b) => live[b] - live[a] || a - b);
  const taken = new Uint8Array(targets.length);
  const counts = new Uint32Array(live.length);
  const inBlock = new Uint8Array(live.length);
  let effort = EFFORT * targets.length;

  const eachLink = (page: number, visit: (target: number, k: number) => void) => {
    for (let k = offsets[page]; k < offsets[page + 1]; k++) if (taken[k] === 0) visit(targets[k], k);
  };
  const blockOf = (candidates: Uint32Array, isFirst: boolean): number[] => {
    const needed = Math.max(FARM_PAGES, Math.ceil(candidates.length / 2));
    const cited: number[] = [];
    for (const page of candidates) {
      for (let k = offsets[page], end = offsets[page + 1]; k < end; k++) {
        if (taken[k] === 0 && counts[targets[k]]++ === 0) cited.push(targets[k]);
      }
    }
    const block = cited.filter((target) => {
      if (counts[target] < needed || live[target] === 0) return false;
      const share = counts[target] / candidates.length;
      return isFirst || share >= NEARLY_ALL || share >= (LIFT * live[target]) / rowCount(links);
    });
    for (const target of cited) counts[target] = 0;
    return block;
  };

  for (let next = 0; next < leads.length && effort > 0; next++) {
    const lead = leads[next];
    if (live[lead] < FARM_PAGES) continue;
    const isUntouched = live[lead] === degree(citers, lead);
    const candidates = row(citers, lead).filter((page) => isUntouched || !taken[targets.indexOf(lead, offsets[page])]);
    const block = blockOf(candidates, next === 0);
    let pages = candidates.subarray(0, 0);
    if (block.length >= FARM_TARGETS) {
      for (const target of block) inBlock[target] = 1;
      const shares = candidates.map((page) => {
        let share = 0;
        eachLink(page, (target) => (share += inBlock[target]));
        return share;
      });
      pages = candidates.filter((_, k) => shares[k] >= Math.max(FARM_TARGETS, block.length / 2));
      if (pages.length >= FARM_PAGES) {
        const keeper = candidates[shares.indexOf(shares.reduce((most, share) => Math.max(most, share)))];
        pages.copyWithin(1, 0, pages.indexOf(keeper))[0] = keeper;
        for (const page of pages) {
          eachLink(page, (target, k) => {
            taken[k] = inBlock[target];
            live[target] -= inBlock[target];
          });
        }
        found(pages, Uint32Array.from(block));
      }
      for (const target of block) inBlock[target] = 0;
    }
    if (pages.length < FARM_PAGES) for (const page of candidates) effort -= degree(links, page);
  }
}
