// Places in themes what the clustered graph did not hold, and scores every page.
import { NONE } from '../../core/arrays.js';
import { gather } from '../../core/gather.js';
import type { Partition } from '../../core/rows.js';
import { FULL_SCORE } from './stored.js';
import { type Block, blocksOf, type Links, type Range } from './sweep.js';
import type { Hierarchy } from './tree.js';
import { degreeIn, MOST_VOTERS, Votes } from './votes.js';
import { identity } from './weighted-graph.js';

/** `ancestors[leaf * levels + l]` is the leaf's group at level l + 1. */
export function ancestorsOf({ counts, above }: Hierarchy): Uint32Array {
  const ancestors = new Uint32Array(counts[0] * counts.length);
  let groups = identity(counts[0]);
  for (let l = 0; l < counts.length; l++) {
    for (let leaf = 0; leaf < groups.length; leaf++) ancestors[leaf * counts.length + l] = groups[leaf];
    if (l < above.length) groups = groups.map((g) => above[l][g]);
  }
  return ancestors;
}

/** Each page's level-1 group or NONE, and the groups above those. */
export type Placement = { readonly leafOf: Uint32Array; readonly ancestors: Uint32Array };

/** Chooses from votes for leaves: the top group with most votes, then its child with most, and so on down. */
export class LeafElection {
  readonly votes = new Votes();
  /** The share of the votes that the last winner's top group had. */
  topShare = 0;
  private readonly groups = new Votes();
  private readonly ancestors: Uint32Array;
  private readonly levels: number;

  constructor(ancestors: Uint32Array, levels: number) {
    this.ancestors = ancestors;
    this.levels = levels;
  }

  /** NONE if there is no vote. */
  winner(): number {
    const { votes, groups, ancestors, levels } = this;
    this.topShare = 1;
    if (votes.size < 2) return votes.size === 0 ? NONE : votes.labels[0];
    let chosen = NONE;
    for (let l = levels - 1; l >= 0; l--) {
      groups.reset(votes.size);
      let total = 0;
      for (let k = 0; k < votes.size; k++) {
        const at = votes.labels[k] * levels + l;
        if (chosen !== NONE && ancestors[at + 1] !== chosen) continue;
        groups.add(ancestors[at], votes.sums[k]);
        total += votes.sums[k];
      }
      const best = groups.winner();
      if (chosen === NONE) this.topShare = groups.sums[best] / total;
      chosen = groups.labels[best];
    }
    return chosen;
  }
}

/** Gives each unplaced page the leaf that its placed neighbours elect, if more than half of them are in its top group. */
export function attachPages(links: Links, { leafOf, ancestors }: Placement, levels: number, range: Range): Uint32Array {
  const next = leafOf.slice(range.from, range.to);
  if (!next.includes(NONE)) return next;
  const election = new LeafElection(ancestors, levels);
  for (const { from, to, a, b } of blocksOf(links.out, links.in, range)) {
    for (let page = from; page < to; page++) {
      if (leafOf[page] !== NONE) continue;
      election.votes.reset(Math.min(degreeIn(a, page) + degreeIn(b, page), 2 * MOST_VOTERS));
      election.votes.addRow(a, page, leafOf);
      election.votes.addRow(b, page, leafOf);
      const leaf = election.winner();
      if (election.topShare > 1 / 2) next[page - range.from] = leaf;
    }
  }
  return next;
}

/**
 * For each page and level, (links inside its group + 1) / (links + 2): the share of its links that stay inside, drawn
 * towards 1/2 where it has few.
 */
export function scorePages(links: Links, placement: Placement, levels: number, range: Range): Uint8Array {
  const scores = new Uint8Array((range.to - range.from) * levels);
  const scorer = new PageScorer(placement, levels);
  for (const block of blocksOf(links.out, links.in, range))
    scorer.score(block, scores.subarray((block.from - range.from) * levels));
  return scores;
}

/** The leaves at the far ends of so many links are looked up together. */
const CHUNK = 1024;

/** The leaves at the far ends of a partition's links, for a caller that goes through them in order. */
class FarLeaves {
  readonly leaves = new Uint32Array(CHUNK);
  first = -CHUNK;
}

class PageScorer {
  private readonly leafOf: Uint32Array;
  private readonly ancestors: Uint32Array;
  private readonly levels: number;
  /** Each leaf's top group. Most links that leave a leaf leave that too, and this table is the smaller. */
  private readonly topOf: Uint32Array;
  /** The page's links, by the lowest level at which their two ends are together. */
  private readonly meeting: Uint32Array;

  constructor({ leafOf, ancestors }: Placement, levels: number) {
    this.leafOf = leafOf;
    this.ancestors = ancestors;
    this.levels = levels;
    this.topOf = new Uint32Array(ancestors.length / levels).map((_, leaf) => ancestors[(leaf + 1) * levels - 1]);
    this.meeting = new Uint32Array(levels);
  }

  score({ from, to, a, b }: Block, scores: Uint8Array): void {
    const { leafOf, levels, meeting } = this;
    const [ofA, ofB] = [new FarLeaves(), new FarLeaves()];
    for (let page = from; page < to; page++) {
      if (leafOf[page] === NONE) continue;
      this.count(a, page, ofA);
      this.count(b, page, ofB);
      const unit = FULL_SCORE / (degreeIn(a, page) + degreeIn(b, page) + 2);
      for (let l = 0, inside = 1; l < levels; l++) {
        inside += meeting[l];
        meeting[l] = 0;
        scores[(page - from) * levels + l] = (inside * unit + 0.5) | 0 || 1;
      }
    }
  }

  private count({ first, offsets, targets }: Partition, page: number, far: FarLeaves): void {
    const { leafOf, ancestors, levels, topOf, meeting } = this;
    const { leaves } = far;
    const leaf = leafOf[page] | 0;
    const top = topOf[leaf];
    let same = 0;
    for (let e = offsets[page - first] | 0, end = offsets[page - first + 1] | 0; e < end; e++) {
      if (e >= far.first + CHUNK) {
        far.first = e;
        gather(leafOf, targets, e, Math.min(targets.length, e + CHUNK), leaves);
      }
      // As a signed number, NONE is -1.
      const other = leaves[e - far.first] | 0;
      if (other === leaf) same++;
      else if (other >= 0 && topOf[other] === top) {
        let l = levels - 1;
        while (ancestors[other * levels + l - 1] === ancestors[leaf * levels + l - 1]) l--;
        meeting[l]++;
      }
    }
    meeting[0] += same;
  }
}
