// Grows a core into a community.
//
// The first round looks at the core's base set (Kumar et al. 1999): the pages that cite two of its centers, and the
// pages that its fans cite. Hubs and authorities then choose each other in turn, as in HITS, and the base set moves
// with them. Two things depart from the paper, which runs HITS on the whole base set and so drifts to whatever is
// densest in it. Only pages tied to the other side beyond chance are candidates (candidates.ts). And a candidate's
// score is divided by its own degree, so the pages of a denser neighbour, whose links mostly lead elsewhere, score
// low however many they are. The best candidates are the nucleus.
//
// Stops when the nucleus stays the same, when a round would lose the core, or after ROUNDS. Then the rim joins, and
// recruits nobody: candidates that are devoted to the community, or as well tied to it as is typical.
//
// A small core may be too little evidence for any one page, though its community is plain. So if nothing grows, the
// first round is taken on trust. And a community that is much of the snapshot is itself what sets the odds, so no part
// of it looks beyond chance: there all rounds are. What grew on trust stands only if it holds much of its members' links.
import type { Graph } from '../../core/csr.js';
import { CandidateFinder, type Field, fieldOf, linkSurprise, type Role, volume } from './candidates.js';
import { SMALLEST_SIDE } from './community.js';
import { Side } from './side.js';

const ROUNDS = 8;
/** The nucleus has this share of the typical score, or more. */
const NUCLEUS = 0.6;
/** The scores of fewer pages than this say little, so this many candidates are in the nucleus unless they are strays. */
const FEW = 10;
/**
 * A score is about the share of a page's links that stay inside. A page this far below the typical one belongs
 * elsewhere, and would bring in the rest of its own community.
 */
const STRAY_GAP = 1 / 2;
/** A base set with this share of all links may be grown on trust, while it keeps this density. */
const DOMINANT = 1 / 5;
const DENSE = 1 / 5;
/** The share of its members' links that a community must hold, by how much of its growth was on trust. */
const INSIDE = { firstRound: 1 / 3, allRounds: 1 / 2 };

/** When candidates must be beyond chance. */
type Strictness = 'always' | 'after the first round' | 'never';

export class CommunityGrower {
  /** The community that was last grown. */
  readonly hubs = new Side();
  readonly authorities = new Side();
  score = 0;
  private readonly graph: Graph;
  private readonly finders: Record<Role, CandidateFinder>;
  private readonly core = sides();
  /** Those that choose the other side, those that were just chosen, and the last choice that held the core. */
  private readonly voters = sides();
  private readonly chosen = sides();
  private readonly nucleus = sides();
  private isDominant = false;

  /** Without `siteOf`, each page is a voice of its own. */
  constructor(graph: Graph, siteOf?: Uint32Array, field: Field = fieldOf(graph)) {
    this.graph = graph;
    this.finders = {
      hub: new CandidateFinder(graph, 'hub', field),
      authority: new CandidateFinder(graph, 'authority', field, siteOf),
    };
  }

  /** False if the core is no more than chance would give. */
  grow(fans: Uint32Array, centers: Uint32Array): boolean {
    this.core.hub.become(fans);
    this.core.authority.become(centers);
    const judged = () =>
      this.attempt('always') || (this.attempt('after the first round') && this.shareInside() > INSIDE.firstRound);
    const grew = judged();
    if (!this.isDominant || (grew && this.shareInside() > INSIDE.allRounds)) return grew;
    return (this.attempt('never') && this.shareInside() > INSIDE.allRounds) || judged();
  }

  private attempt(strictness: Strictness): boolean {
    const { nucleus, finders, hubs, authorities } = this;
    const outcome = this.findNucleus(strictness);
    if (outcome === 'none') return false;
    const isStale = outcome === 'moving' || strictness === 'never';
    withRim(nucleus.hub, isStale ? finders.hub.opposite(nucleus.authority) : finders.hub.found, hubs);
    const hasMoved = isStale || hubs.length > nucleus.hub.length;
    withRim(nucleus.authority, hasMoved ? finders.authority.opposite(hubs) : finders.authority.found, authorities);
    this.score = linkSurprise(this.graph, hubs, authorities, authorities.allTies());
    return true;
  }

  /** The share of the hubs' links, or of the authorities' if that is less, that stay in the community. */
  private shareInside(): number {
    const { graph, hubs, authorities } = this;
    return authorities.allTies() / Math.max(volume(graph.out, hubs), volume(graph.in, authorities));
  }

  /** If it has settled, the finders hold the candidates opposite it. */
  private findNucleus(strictness: Strictness): 'none' | 'moving' | 'settled' {
    const { core, voters, chosen, nucleus, finders } = this;
    const few = strictness === 'never' ? SMALLEST_SIDE : FEW;
    let outcome: 'none' | 'moving' = 'none';
    voters.authority.copy(core.authority);
    for (let round = 0; round < ROUNDS; round++) {
      const isTrial = strictness === 'after the first round' && round === 0;
      const strict = strictness !== 'never' && !isTrial;
      strongest(finders.hub.opposite(voters.authority, strict), few, chosen.hub);
      if (round === 0) this.isDominant = finders.hub.reach >= DOMINANT * this.graph.out.targets.length;
      // Three centers say little about a hub, so at first the fans all keep their say.
      if (round === 0) voters.hub.join(core.hub, chosen.hub);
      else voters.hub.copy(chosen.hub);
      strongest(finders.authority.opposite(voters.hub, strict), few, chosen.authority);
      if (strictness === 'never' && chosen.authority.allTies() < DENSE * voters.hub.length * chosen.authority.length)
        return 'none';
      if (!holds(chosen.authority, core.authority)) break;
      if (!isTrial && holds(chosen.hub, core.hub)) {
        nucleus.hub.copy(chosen.hub);
        nucleus.authority.copy(chosen.authority);
        if (chosen.authority.equals(voters.authority) && chosen.hub.length === voters.hub.length) return 'settled';
        outcome = 'moving';
      } else if (round > 0) break;
      voters.authority.copy(chosen.authority);
    }
    return outcome;
  }
}

const sides = (): Record<Role, Side> => ({ hub: new Side(), authority: new Side() });

/** The mean in which each value counts by its size, so that a crowd of weak candidates does not lower it. */
function typical(values: Uint32Array | Float64Array, length: number): number {
  let sum = 0;
  let squares = 0;
  for (let k = 0; k < length; k++) {
    sum += values[k];
    squares += values[k] * values[k];
  }
  return squares / sum;
}

/** Whether a side is large enough, and has kept some of the core's pages. */
const holds = (side: Side, core: Side): boolean =>
  side.length >= Math.min(SMALLEST_SIDE, core.length) && side.sharedWith(core) > 0;

/** The nucleus among the candidates, scaled so that the typical score is 1. */
function strongest(candidates: Side, few: number, into: Side): void {
  const { scores, length } = candidates;
  const unit = typical(scores, length);
  const fill = (least: number) => {
    into.reset(length);
    for (let k = 0; k < length; k++) if (scores[k] >= least) into.take(candidates, k, scores[k] / unit);
  };
  const stray = unit - STRAY_GAP;
  fill(length <= few ? stray : NUCLEUS * unit);
  if (into.length < few && length > few) fill(Math.max(stray, scores.slice(0, length).sort()[length - few]));
}

function withRim(nucleus: Side, candidates: Side, into: Side): void {
  const enough = typical(candidates.ties, candidates.length);
  into.join(nucleus, candidates, (k) => candidates.devoted[k] === 1 || candidates.ties[k] >= enough);
}
