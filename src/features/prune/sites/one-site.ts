// Decides whether a snapshot is in effect one site, so that the links between sites could hold next to no core.
//
// A core's fans come from three sites, so every core has a fan outside the two sites with the most links. With L links,
// of which I are inside those two sites, the snapshot is one site if
//   - the two are the source of MAIN_SHARE * L links or more,
//   - I >= max(FEWEST_INTERNAL, INTERNAL_SHARE * L), and
//   - at most min(MOST_STRAY, STRAY_SHARE * I) links lead from a third site to a page that three other sites cite.
import { NONE } from '../../../core/arrays.js';
import type { Rows } from '../../../core/rows.js';
import type { LoadedLinks } from '../exclusions.js';

const MAIN_SHARE = 0.9;
/** With fewer, the snapshot is a list of outside links, or too small to tell. The trawl then gives advice instead. */
const INTERNAL_SHARE = 0.25;
const FEWEST_INTERNAL = 100;
/** A crawl of one site strays onto a few others. Past this many links, those may hold communities of their own. */
const STRAY_SHARE = 0.005;
const MOST_STRAY = 1000;
const CORE_SITES = 3;

/**
 * The site that the snapshot in effect is, and the runner-up if it takes both to make MAIN_SHARE. Else none.
 * `linksOf` is `SiteCensus.links`.
 */
export function findMainSites({ outRows, sites, siteOf }: LoadedLinks, linksOf: Float64Array): number[] {
  const { links, count } = outRows;
  if (links < FEWEST_INTERNAL) return [];
  let [first, second] = [sites, sites];
  for (let site = 0; site < sites; site++) {
    if (linksOf[site] > linksOf[first]) [first, second] = [site, first];
    else if (linksOf[site] > linksOf[second]) second = site;
  }
  if (linksOf[first] + linksOf[second] < MAIN_SHARE * links) return [];

  const isMain = (site: number) => site === first || site === second;
  const lastSite = new Uint32Array(count).fill(NONE);
  // A site's pages are mostly adjacent. Where they are not, it counts again, which errs towards "many sites".
  const citingSites = new Uint8Array(count);
  let internal = 0;
  eachLink(outRows, siteOf, (site, target) => {
    if (siteOf[target] === site) internal += +isMain(site);
    else if (lastSite[target] !== site && citingSites[target] < CORE_SITES) {
      lastSite[target] = site;
      citingSites[target]++;
    }
  });
  if (internal < Math.max(FEWEST_INTERNAL, INTERNAL_SHARE * links)) return [];
  let stray = 0;
  eachLink(outRows, siteOf, (site, target) => {
    if (!isMain(site) && siteOf[target] !== site && citingSites[target] === CORE_SITES) stray++;
  });
  if (stray > Math.min(MOST_STRAY, STRAY_SHARE * internal)) return [];
  return linksOf[first] >= MAIN_SHARE * links ? [first] : [first, second];
}

function eachLink(rows: Rows, siteOf: Uint32Array, visit: (site: number, target: number) => void): void {
  for (let k = 0; k < rows.cuts.length - 1; k++) {
    const { first, offsets, targets } = rows.partition(k);
    for (let r = 0; r < offsets.length - 1; r++) {
      for (let at = offsets[r]; at < offsets[r + 1]; at++) visit(siteOf[first + r], targets[at]);
    }
  }
}
