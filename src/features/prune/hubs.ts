// Finds the pages that are no real hubs: those that have links, but to fewer than `minSites` sites.
// Kumar, Raghavan, Rajagopalan and Tomkins (1999) ask for six.
import { type Adjacency, rowCount } from '../../core/csr.js';
import type { Rows } from '../../core/rows.js';
import { degreeClass, NO_FAN } from './link-filter.js';

export interface FanClasses {
  /** For each row, as in `LinkFilter`. */
  readonly classes: Uint8Array;
  /** The weak hubs, and their links. */
  readonly pages: number;
  readonly links: number;
}

/** For partition `k` of rows in which every page is a site. It reads no link. */
export function classifyByDegree(rows: Rows, k: number, minSites: number): FanClasses {
  const first = rows.cuts[k];
  const offsets = new Uint32Array(rows.cuts[k + 1] - first + 1);
  for (let r = 1; r < offsets.length; r++) offsets[r] = offsets[r - 1] + rows.degree(first + r - 1);
  return classifyFans({ offsets, targets: new Uint32Array(0) }, undefined, minSites);
}

/** Without `siteOf`, every page is a site. */
export function classifyFans(rows: Adjacency, siteOf: Uint32Array | undefined, minSites: number): FanClasses {
  const { offsets, targets } = rows;
  const seen = new Uint32Array(Math.min(minSites, targets.length));
  const classes = new Uint8Array(rowCount(rows));
  let [pages, links] = [0, 0];
  for (let fan = 0; fan < classes.length; fan++) {
    const end = offsets[fan + 1];
    const degree = end - offsets[fan];
    let sites = siteOf && degree >= minSites ? 0 : degree;
    for (let k = offsets[fan]; siteOf && degree >= minSites && k < end && sites < minSites; k++) {
      const site = siteOf[targets[k]];
      let at = 0;
      while (at < sites && seen[at] !== site) at++;
      if (at === sites) seen[sites++] = site;
    }
    const isWeak = degree > 0 && sites < minSites;
    classes[fan] = isWeak ? NO_FAN : degreeClass(degree);
    pages += +isWeak;
    links += isWeak ? degree : 0;
  }
  return { classes, pages, links };
}
