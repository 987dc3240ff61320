// The site rules of subgraph-builder.ts for a whole graph, as a weight beside each link.
import { Uint32List } from '../../core/arrays.js';
import { type Adjacency, findLink, type Graph } from '../../core/csr.js';
import { IdTable } from '../../core/id-table.js';
import { type LinkRules, shareOfVoice } from './subgraph-builder.js';

export interface SiteRules extends Pick<LinkRules, 'insideSite' | 'siteVoice'> {
  readonly siteOf: Uint32Array;
  /** Beside `out.targets`: 1 for a link that does not count. */
  readonly marked?: Uint8Array;
}

interface WeighSites extends SiteRules {
  readonly graph: Graph;
  readonly direction: 'out' | 'in';
  readonly pagesOfSite: Adjacency;
  readonly weights: Float32Array;
}

const otherSites = new IdTable();
const linksToSite = new Uint32List();
/** For each link of the site at hand that leads elsewhere: its place, and its number in `otherSites`. */
const crossing = new Uint32List();

/** Weights the rows of sites `from` to `to`. A link gets the same weight from either direction. */
export function weighSites(input: WeighSites, from: number, to: number): void {
  const { graph, direction, pagesOfSite, siteOf, marked, insideSite, siteVoice, weights } = input;
  const { offsets, targets } = graph[direction];
  for (let site = from; site < to; site++) {
    for (let at = pagesOfSite.offsets[site]; at < pagesOfSite.offsets[site + 1]; at++) {
      const page = pagesOfSite.targets[at];
      for (let k = offsets[page]; k < offsets[page + 1]; k++) {
        if (marked?.[direction === 'out' ? k : findLink(graph.out, targets[k], page)]) continue;
        const other = siteOf[targets[k]];
        weights[k] = other === site ? insideSite : 1;
        if (!siteVoice || other === site) continue;
        const id = otherSites.intern(other);
        if (id === linksToSite.length) linksToSite.push(0);
        linksToSite.array[id]++;
        crossing.push(k);
        crossing.push(id);
      }
    }
    for (let k = 0; siteVoice && k < crossing.length; k += 2)
      weights[crossing.array[k]] = shareOfVoice(siteVoice, linksToSite.array[crossing.array[k + 1]]);
    otherSites.clear();
    linksToSite.length = crossing.length = 0;
  }
}
