// Ranks a community's members by weighted HITS on the links between them, where the links between two sites count as
// one (Bharat and Henzinger 1998).
//
// A community is one dense block, so a few rounds of power iteration nearly always settle it, in memory that is reused.
// The general solver, whose setting up takes ten times as long as that, gets those that are slow to converge.
import { Uint32List } from '../../core/arrays.js';
import { hits } from '../rank/index.js';
import type { CoreList } from '../trawl/index.js';
import type { BlockReader, CommunityBlock } from './block.js';
import type { Members } from './community.js';

/** Scores are stored as 32-bit numbers. */
const TOLERANCE = 1e-7;
const PLAIN_ROUNDS = 24;

/** Each side best first. */
export interface RankedMembers extends Members {
  readonly authorityScores: Float32Array;
}

/** Ranks one community after another, and keeps the list of them. */
export class MemberRanker {
  private readonly reader: BlockReader;
  private readonly offsets = new Uint32List();
  private readonly pages: Uint32Array;
  private readonly memberScores: Float32Array;
  private readonly scoreBits: Uint32Array;

  /** `members` is the most that the communities have in all. */
  constructor(reader: BlockReader, members: number) {
    this.reader = reader;
    this.pages = new Uint32Array(members);
    this.memberScores = new Float32Array(members);
    this.scoreBits = new Uint32Array(this.memberScores.buffer);
    this.offsets.push(0);
  }

  /** Adds the block that the reader read last to the list, and returns its members best first. */
  rank({ hubs, authorities }: CommunityBlock): RankedMembers {
    const { kernel } = this.reader;
    const hubScores = kernel.wasm.newList(2 * hubs.length);
    const authorityScores = kernel.wasm.newList(2 * authorities.length);
    if (!kernel.wasm.iterate(hubScores, authorityScores, PLAIN_ROUNDS, TOLERANCE)) {
      const scores = hits(this.reader.subgraph(), { tolerance: TOLERANCE });
      kernel.view(Float64Array, hubScores, hubs.length).set(scores.hubs);
      kernel.view(Float64Array, authorityScores, authorities.length).set(scores.authorities);
    }
    const start = this.offsets.array[this.offsets.length - 1];
    const middle = this.list(hubs, hubScores, start);
    const end = this.list(authorities, authorityScores, middle);
    return {
      hubs: this.pages.subarray(start, middle),
      authorities: this.pages.subarray(middle, end),
      authorityScores: this.memberScores.subarray(middle, end),
    };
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

  /** Lists a side from `start` on, and returns where it ends. */
  private list({ byteOffset, length }: Uint32Array, scores: number, start: number): number {
    const { pages, scoreBits } = this;
    const { kernel } = this.reader;
    const at = kernel.wasm.newList(2 * length) >>> 2;
    kernel.wasm.listByScore(byteOffset, scores, length, 4 * at, 4 * (at + length));
    const words = kernel.wordsUpTo(at + 2 * length);
    for (let k = 0; k < length; k++) {
      pages[start + k] = words[at + k];
      scoreBits[start + k] = words[at + length + k];
    }
    this.offsets.push(start + length);
    return start + length;
  }
}
