// Where a page whose links are tallied belongs.
//
// It joins the community whose evidence most exceeds its threshold. The links that this explains are set aside, and
// the page may join another on those that are left. So communities compete for links, and a page is in two only if it
// has separate links for each.
import { get } from '../../../../core/assembly/stack';
import { CROSS_LINKS, MEMBERSHIPS, put, RIVALS } from './output';
import { floatOf, IS_CLEAR, MOST_LINKS, SHARE_SHIFT, step } from './step';
import {
  candidateCount,
  candidates,
  communities,
  countShared,
  degreeFor,
  explain,
  shared,
  slots,
  stateOf,
  votes,
  weigh,
} from './tally';

/** Bounds the work and the memory for one page. */
const MOST_MEMBERSHIPS: u32 = 8;
/**
 * Page p stays an authority of c if density(p, c) >= STRAY * max over c' of density(p, c'), where the density is the
 * share of c's hubs that cite p. It keeps a large community from taking the leading authorities of a small neighbour.
 */
const STRAY: f64 = 1.0 / 3;
/**
 * A membership is clear if its evidence is CLEAR times that of all the communities that the page did not join, or if
 * the page is linked with half of the other side. A higher value gives purer communities that cover fewer pages.
 */
const CLEAR: f64 = 1.5;
/** Nor is it clear with under SLIGHT of a mean member's links, unless the odds for it are ten to one. */
const SLIGHT: f64 = 0.5;
const SURE = Math.LN10;
/** Below this threshold the side is over a third of all pages, and there is no crowd that chance could draw from. */
const CROWDED = Math.log(3);
/** A page's second community needs one link more than its first, and this share of a mean member's. */
const AGAIN: f64 = 0.5;
const NONE = u32(-1);

@unmanaged
class Joined {
  share: f64;
  evidence: f64;
  density: f64;
  community: u32;
  links: u32;
}

const joinedList = memory.data(i32(offsetof<Joined>() * MOST_MEMBERSHIPS), 8);
/** The evidence, in all, for the communities that the page did not join. */
let rivalEvidence: f64 = 0;

function joinedAt(k: u32): Joined {
  return changetype<Joined>(joinedList + offsetof<Joined>() * k);
}

/** The tally must have a candidate. */
export function place(page: u32): void {
  const count = join();
  if (count === 0) return;
  const own = record(page, count);
  if (!step.choosesAuthorities) noteRival(own);
  else if (load<u8>(step.isPaired + own) === 1) countCrossLinks(own);
}

/** Fills `joinedList`, and returns how many communities that is. */
function join(): u32 {
  let count: u32 = 0;
  for (rivalEvidence = 0; candidateCount > 0; rivalEvidence = 0) {
    weigh();
    const best = bestCandidate(count > 0);
    if (best === 0 || count === MOST_MEMBERSHIPS) break;
    const joined = joinedAt(count++);
    joined.community = get(communities, best);
    joined.links = stateOf(best).unexplained;
    joined.share = f64(joined.links) / f64(degreeFor(best));
    joined.density = f64(joined.links) / f64(get(step.opposite, joined.community));
    joined.evidence = stateOf(best).evidence;
    explain(best);
  }
  return count;
}

/** Its slot, or 0. Adds the evidence of all candidates to `rivalEvidence`. */
function bestCandidate(isAgain: bool): u32 {
  let best: u32 = 0;
  let bestMargin: f64 = 0;
  for (let k: u32 = 0; k < candidateCount; k++) {
    const slot = get(candidates, k);
    const state = stateOf(slot);
    if (state.evidence <= 0) continue;
    rivalEvidence += state.evidence;
    const community = get(communities, slot);
    const margin = state.evidence - floatOf(step.thresholds, community);
    const links = state.unexplained;
    if (margin <= bestMargin) continue;
    if (isAgain && (links <= step.leastLinks || f64(links) < AGAIN * floatOf(step.meanLinks, community))) continue;
    best = slot;
    bestMargin = margin;
  }
  return best;
}

/** As in assignment.ts. */
function shareCode(share: f64): u32 {
  return u32(min(255, i32(0.5 - (16 / Math.LN2) * Math.log(share))));
}

/** Returns the page's first community. */
function record(page: u32, count: u32): u32 {
  let densest: f64 = 0;
  for (let k: u32 = 0; k < count; k++) if (joinedAt(k).density > densest) densest = joinedAt(k).density;
  let own = NONE;
  for (let k: u32 = 0; k < count; k++) {
    const joined = joinedAt(k);
    if (step.choosesAuthorities && joined.density < STRAY * densest) continue;
    const threshold = floatOf(step.thresholds, joined.community);
    const isSlight =
      threshold > CROWDED &&
      f64(joined.links) < SLIGHT * floatOf(step.meanLinks, joined.community) &&
      joined.evidence < threshold + SURE;
    const isClear = joined.density >= 0.5 || (joined.evidence >= CLEAR * rivalEvidence && !isSlight);
    const detail = min(MOST_LINKS, joined.links) | (shareCode(joined.share) << SHARE_SHIFT) | (isClear ? IS_CLEAR : 0);
    put(MEMBERSHIPS, page, joined.community, detail);
    if (own === NONE) own = joined.community;
  }
  return own;
}

function noteRival(own: u32): void {
  let rival = NONE;
  let most: u32 = 1;
  for (let slot: u32 = 1; slot <= slots; slot++) {
    if (get(votes, slot) <= most || get(communities, slot) === own) continue;
    rival = get(communities, slot);
    most = get(votes, slot);
  }
  if (rival !== NONE) put(RIVALS, own, rival, most);
}

function countCrossLinks(own: u32): void {
  const partner = get(step.partners, own);
  let isCounted = false;
  for (let slot: u32 = 1; slot <= slots; slot++) {
    const other = get(communities, slot);
    if (partner !== other && get(step.partners, other) !== own) continue;
    if (!isCounted) countShared(own);
    isCounted = true;
    put(CROSS_LINKS, partner === other ? 2 * own : 2 * other + 1, get(votes, slot), get(shared, slot));
  }
}
