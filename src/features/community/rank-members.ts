// Ranks a community's members by weighted HITS on the links between them, with each site as one voice (Bharat and
// Henzinger 1998), and measures it. A member that merging left without a link is dropped.
//
// A community has one dense block, so a few rounds of Kleinberg's own iteration nearly always settle it, in memory that
// is reused. The general solver, whose setting up takes ten times as long as that, gets those that are slow to settle.
import { lowerBound, Uint32List } from '../../core/arrays.js';
import type { Graph } from '../../core/csr.js';
import type { Subgraph } from '../rank/index.js';
import {
  hits,
  linksInMemory,
  normalise,
  type Scores,
  SubgraphBuilder,
  sumAuthorities,
  sumHubs,
} from '../rank/index.js';
import type { CoreList } from '../trawl/index.js';
import { linkSurprise } from './candidates.js';
import { densityOf, type Members } from './community.js';

/** Scores are stored as 32-bit numbers. */
const TOLERANCE = 1e-7;
const PLAIN_ROUNDS = 24;
/** Up to this many are put in order by insertion. */
const FEW = 32;

export interface Measures {
  /** Its pages, each counted once. */
  readonly size: number;
  readonly links: number;
  readonly density: number;
  readonly score: number;
}

/** Measures one community after another, and ranks and lists those that it is told to keep. */
export class MemberRanker {
  private readonly graph: Graph;
  private readonly builder: SubgraphBuilder;
  private subgraph!: Subgraph;
  private readonly vectors: Float64Array[];
  private readonly offsets = new Uint32List();
  private readonly pages: Uint32Array;
  private readonly memberScores: Float32Array;

  /** Without `siteOf`, each page is a voice of its own. `members` is the most that the communities have in all. */
  constructor(graph: Graph, siteOf: Uint32Array | undefined, members: number) {
    this.graph = graph;
    this.builder = new SubgraphBuilder(linksInMemory(graph, siteOf));
    this.vectors = [0, 1, 2].map(() => new Float64Array(members));
    this.pages = new Uint32Array(members);
    this.memberScores = new Float32Array(members);
    this.offsets.push(0);
  }

  /** Each side must be in ascending order. */
  measure(members: Members): Measures {
    const subgraph = this.builder.between(members.hubs, members.authorities, { insideSite: 0, siteVoice: 'hits' });
    const { hubs, authorities, weights } = subgraph;
    this.subgraph = subgraph;
    // A weight is 1/√k for each of k links between two sites, so its square counts them once.
    let voices = 0;
    for (let k = 0; k < weights.length; k++) voices += weights[k] * weights[k];
    let both = 0;
    for (let k = 0; k < authorities.length; k++) if (hubs[lowerBound(hubs, authorities[k])] === authorities[k]) both++;
    const size = hubs.length + authorities.length - both;
    return {
      size,
      links: weights.length,
      density: densityOf(weights.length, hubs.length, authorities.length, size),
      score: linkSurprise(
        this.graph,
        { pages: hubs, length: hubs.length },
        { pages: authorities, length: authorities.length },
        voices,
      ),
    };
  }

  /** Adds the community that was last measured to the list, and returns its members best first. */
  keep(): Members {
    const scores = this.plainHits() ?? hits(this.subgraph, { tolerance: TOLERANCE });
    return {
      hubs: this.list(this.subgraph.hubs, scores.hubs),
      authorities: this.list(this.subgraph.authorities, scores.authorities),
    };
  }

  /** Each side's scores have unit length. */
  kept(): CoreList & { memberScores: Float32Array } {
    const end = this.offsets.array[this.offsets.length - 1];
    return {
      offsets: this.offsets.view(),
      pages: this.pages.subarray(0, end),
      memberScores: this.memberScores.subarray(0, end),
    };
  }

  private plainHits(): Pick<Scores, 'hubs' | 'authorities'> | undefined {
    const { subgraph, vectors } = this;
    const hubs = vectors[0].subarray(0, subgraph.hubs.length).fill(1);
    const authorities = vectors[1].subarray(0, subgraph.authorities.length);
    const before = vectors[2];
    for (let round = 0; round < PLAIN_ROUNDS; round++) {
      sumHubs(subgraph, hubs, authorities);
      normalise(authorities);
      sumAuthorities(subgraph, authorities, hubs);
      let change = round === 0 ? 1 : 0;
      for (let k = 0; k < authorities.length; k++) {
        change += (authorities[k] - before[k]) ** 2;
        before[k] = authorities[k];
      }
      if (change > TOLERANCE ** 2) continue;
      normalise(hubs);
      return { hubs, authorities };
    }
    return undefined;
  }

  /** Among equal scores, pages keep their order. */
  private list(side: Uint32Array, exact: Float64Array): Uint32Array {
    const { pages, memberScores } = this;
    const start = this.offsets.array[this.offsets.length - 1];
    const order =
      side.length > FEW && side.map((_, k) => k).sort((a, b) => Math.fround(exact[b]) - Math.fround(exact[a]) || a - b);
    for (let next = 0; next < side.length; next++) {
      const member = order ? order[next] : next;
      const score = Math.fround(exact[member]);
      let at = start + next;
      for (; at > start && memberScores[at - 1] < score; at--) {
        pages[at] = pages[at - 1];
        memberScores[at] = memberScores[at - 1];
      }
      pages[at] = side[member];
      memberScores[at] = score;
    }
    this.offsets.push(start + side.length);
    return pages.subarray(start, start + side.length);
  }
}
