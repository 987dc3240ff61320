// Finds the pages that are no real hubs: those that have links, but to fewer than `minSites` sites.
// Kumar, Raghavan, Rajagopalan and Tomkins (1999) ask for six.
import { type Adjacency, rowCount } from '../../core/csr.js';
import type { Flagged } from './filter.js';

export function findWeakHubs(links: Adjacency, siteOf: Uint32Array, minSites: number): Flagged {
  const { offsets, targets } = links;
  const seen = new Uint32Array(Math.min(minSites, targets.length));
  const flags = new Uint8Array(rowCount(links));
  let count = 0;
  for (let fan = 0; fan < flags.length; fan++) {
    const end = offsets[fan + 1];
    if (offsets[fan] === end) continue;
    let sites = 0;
    for (let k = end - offsets[fan] < minSites ? end : offsets[fan]; k < end && sites < minSites; k++) {
      const site = siteOf[targets[k]];
      let at = 0;
      while (at < sites && seen[at] !== site) at++;
      if (at === sites) seen[sites++] = site;
    }
    if (sites >= minSites) continue;
    flags[fan] = 1;
    count++;
  }
  return { flags, count };
}
