// The authorities and hubs of a set of pages that is known beforehand, such as a category.
//
// Result: a member's authority is the number of other sites that link to it, a site counting in full if its link
//   comes from a member and a little if not. This is SALSA's answer on one component (Lempel and Moran 2001), with
//   weights. HITS would give a broad category to its densest corner. A hub is any page that links to two or more of the
//   best members; its score is their authority, once for each site, scaled by how much of the page is about the set.
// Input: `members` is sorted. Nothing iterates.
import { lowerBound } from '../../core/arrays.js';
import { topIndices } from '../../core/top.js';
import type { LinkSource } from '../rank/index.js';

export interface Scored {
  readonly page: number;
  readonly score: number;
}

const OUTSIDER = 0.1;
/** Enough to order the pages of a crawl of one site, and too little to outweigh a link between sites. */
const OWN_SITE = 0.001;
/** Hubs are sought among the pages that link to this many of the best members. */
const LEADERS = 200;
/** Links read for a page; the rest of a very popular page's are taken to be like them. */
const MAX_CITING = 2000;

const placeIn = (sorted: Uint32Array, page: number): number => {
  const at = lowerBound(sorted, page);
  return sorted[at] === page ? at : -1;
};

/** The pages that endorse this one, and how many links each stands for. */
function endorsers(links: LinkSource, page: number): { citing: Uint32Array; scale: number } {
  const all = links.citing(page);
  const step = Math.ceil(all.length / MAX_CITING);
  const endorses = (source: number) => !links.marked(source)?.[lowerBound(links.cited(source), page)];
  return { citing: all.filter((source, k) => k % step === 0 && endorses(source)), scale: step };
}

/** The authority of each of `pages`, which are some or all of the members. */
export function authorityIn(links: LinkSource, members: Uint32Array, pages: readonly number[]): Scored[] {
  return pages.map((page) => {
    const { citing, scale } = endorsers(links, page);
    const ownSite = links.site(page);
    const voices = new Map<number, number>();
    let score = 0;
    for (const source of citing) {
      const [site, weight] = [links.site(source), placeIn(members, source) >= 0 ? 1 : OUTSIDER];
      if (site === ownSite) score += OWN_SITE * weight;
      else voices.set(site, Math.max(weight, voices.get(site) ?? 0));
    }
    for (const weight of voices.values()) score += weight;
    return { page, score: score * scale };
  });
}

export function hubsIn(links: LinkSource, members: Uint32Array, authorities: readonly Scored[]): Scored[] {
  const scores = authorities.map(({ score }) => score);
  const leaders = topIndices(scores, LEADERS).map((k) => authorities[k]);
  const citedBy = new Map<number, Scored[]>();
  for (const leader of leaders) {
    for (const hub of endorsers(links, leader.page).citing) {
      if (!citedBy.get(hub)?.push(leader)) citedBy.set(hub, [leader]);
    }
  }
  return [...citedBy]
    .filter(([, cited]) => cited.length >= 2)
    .map(([page, cited]) => {
      const sites = new Set([links.site(page)]);
      let sum = 0;
      for (const leader of cited) {
        const site = links.site(leader.page);
        sum += Math.sqrt(leader.score) * (sites.has(site) ? OWN_SITE : 1);
        sites.add(site);
      }
      const all = links.cited(page);
      return { page, score: (sum * all.filter((target) => placeIn(members, target) >= 0).length) / all.length };
    });
}

export const bestFirst = (scored: readonly Scored[]): Scored[] =>
  scored.toSorted((a, b) => b.score - a.score || a.page - b.page);
