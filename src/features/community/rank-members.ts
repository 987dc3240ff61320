// Ranks a community's members by weighted HITS on the links between them, where the links between two sites count as
// one (Bharat and Henzinger 1998).
//
// A community is one dense block, so a few rounds of power iteration nearly always settle it, in memory that is reused.
// The general solver, whose setting up takes ten times as long as that, gets those that are slow to converge.
import { Uint32List } from '../../core/arrays.js';
import { hits, normalise, type Scores, type Subgraph, sumAuthorities, sumHubs } from '../rank/index.js';
import type { CoreList } from '../trawl/index.js';
import type { Members } from './community.js';

/** Scores are stored as 32-bit numbers. */
const TOLERANCE = 1e-7;
const PLAIN_ROUNDS = 24;
/** Up to this many are put in order by insertion. */
const FEW = 32;

/** Each side best first. */
export interface RankedMembers extends Members {
  readonly authorityScores: Float32Array;
}

/** Ranks one community after another, and keeps the list of them. */
export class MemberRanker {
  private readonly vectors: Float64Array[];
  private readonly offsets = new Uint32List();
  private readonly pages: Uint32Array;
  private readonly memberScores: Float32Array;

  /** `members` is the most that the communities have in all. */
  constructor(members: number) {
    this.vectors = [0, 1, 2].map(() => new Float64Array(members));
    this.pages = new Uint32Array(members);
    this.memberScores = new Float32Array(members);
    this.offsets.push(0);
  }

  /** Adds a community to the list, and returns its members best first. */
  rank(subgraph: Subgraph): RankedMembers {
    const scores = this.plainHits(subgraph) ?? hits(subgraph, { tolerance: TOLERANCE });
    const hubs = this.list(subgraph.hubs, scores.hubs);
    const authorities = this.list(subgraph.authorities, scores.authorities);
    const end = this.offsets.array[this.offsets.length - 1];
    return { hubs, authorities, authorityScores: this.memberScores.subarray(end - authorities.length, end) };
  }

  /** Each side's scores have unit length. */
  ranked(): CoreList & { memberScores: Float32Array } {
    const end = this.offsets.array[this.offsets.length - 1];
    return {
      offsets: this.offsets.view(),
      pages: this.pages.subarray(0, end),
      memberScores: this.memberScores.subarray(0, end),
    };
  }

  private plainHits(subgraph: Subgraph): Pick<Scores, 'hubs' | 'authorities'> | undefined {
    const { vectors } = this;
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
