// The links from a community's hubs to its authorities, and the sums over them that it is judged by.
import { lowerBound, Uint32List } from '../../core/arrays.js';
import type { Rows } from '../../core/rows.js';
import { type Subgraph, SubgraphBuilder } from '../rank/index.js';
import { densityOf, type Members } from './community.js';

/** The graph on which communities grow. */
export interface ExpansionGraph {
  readonly out: Rows;
  readonly in: Rows;
  /** Absent if every page counts as a site of its own. */
  readonly siteOf: Uint32Array | undefined;
}

/** Members with no link in it are left out. Each of k links between two sites has the weight 1/√k. */
export interface CommunityBlock extends Required<Subgraph> {
  /** Its pages, each counted once. */
  readonly size: number;
  readonly links: number;
  /** The pairs of sites that are linked. */
  readonly siteLinks: number;
  readonly density: number;
  /** All out-links of the hubs, and all in-links of the authorities. */
  readonly hubVolume: number;
  readonly authorityVolume: number;
  /** The sum over its links of ln(out-degree of the hub * in-degree of the authority). */
  readonly logDegreeProducts: number;
  /** How many equal members would spread the links as these do: (sum of links)² / sum of (links²). */
  readonly effectiveHubs: number;
  readonly effectiveAuthorities: number;
}

export class BlockReader {
  private readonly graph: ExpansionGraph;
  private readonly builder: SubgraphBuilder;
  private readonly citations = new Uint32List();

  constructor(graph: ExpansionGraph) {
    const { siteOf } = graph;
    this.graph = graph;
    this.builder = new SubgraphBuilder({
      cited: (page) => graph.out.row(page),
      citing: (page) => graph.in.row(page),
      site: (page) => (siteOf ? siteOf[page] : page),
      marked: () => undefined,
    });
  }

  /** Each side must be in ascending order. The next block overwrites this one. */
  read(members: Members): CommunityBlock {
    const subgraph = this.builder.between(members.hubs, members.authorities, { insideSite: 0, siteVoice: 'hits' });
    const { hubs, authorities, offsets, columns, weights } = subgraph;
    const links = columns.length;
    this.citations.reserve(authorities.length);
    const citations = this.citations.array.fill(0, 0, authorities.length);
    let siteLinks = 0;
    for (let k = 0; k < links; k++) {
      siteLinks += weights[k] * weights[k];
      citations[columns[k]]++;
    }
    const ofHubs = sideSums(hubs, this.graph.out, (k) => offsets[k + 1] - offsets[k]);
    const ofAuthorities = sideSums(authorities, this.graph.in, (k) => citations[k]);
    let both = 0;
    for (let k = 0; k < authorities.length; k++) if (hubs[lowerBound(hubs, authorities[k])] === authorities[k]) both++;
    const size = hubs.length + authorities.length - both;
    return {
      hubs,
      authorities,
      offsets,
      columns,
      weights,
      size,
      links,
      siteLinks,
      density: densityOf(links, hubs.length, authorities.length, size),
      hubVolume: ofHubs.volume,
      authorityVolume: ofAuthorities.volume,
      logDegreeProducts: ofHubs.logDegrees + ofAuthorities.logDegrees,
      effectiveHubs: (links * links) / ofHubs.squares,
      effectiveAuthorities: (links * links) / ofAuthorities.squares,
    };
  }
}

function sideSums(pages: Uint32Array, rows: Rows, internalDegree: (place: number) => number) {
  let volume = 0;
  let logDegrees = 0;
  let squares = 0;
  for (let k = 0; k < pages.length; k++) {
    const degree = rows.degree(pages[k]);
    const inside = internalDegree(k);
    volume += degree;
    logDegrees += inside * Math.log(degree);
    squares += inside * inside;
  }
  return { volume, logDegrees, squares };
}
