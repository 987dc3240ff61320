// Where a page whose links are tallied belongs.
//
// It joins the community whose evidence most exceeds its threshold. The links that this explains are set aside, and
// the page may join another on those that are left. So communities compete for links, and a page is in two only if it
// has separate links for each.
// biome-ignore-all lint/style/useImportType: AssemblyScript has no type imports
import { get } from '../../../../core/assembly/stack';
import { Candidate, candidateAt, candidateCount, explain, leading, leadingCount, voters, weigh } from './evidence';
import { addCrossLinks, addRival, putMembership } from './output';
import { IS_CLEAR, MOST_LINKS, SHARE_SHIFT, shareCode } from './records';
import { communityAt, NONE, pairBit, step } from './step';
import { clearMarks, countMarked, lastSlot, markVoters, SLOT_BYTES, Slot, slots } from './tally';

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

@unmanaged
class Joined {
  density: f64;
  candidate: Candidate;
  detail: u32;
}

const joinedList = memory.data(i32(offsetof<Joined>() * MOST_MEMBERSHIPS), 8);
let joinedCount: u32 = 0;

/** The codes of the shares `links / degree`, for degrees under TABLED_DEGREES. */
const TABLED_DEGREES: u32 = 64;
const shareCodes = memory.data(TABLED_DEGREES * TABLED_DEGREES);
for (let degree: u32 = 1; degree < TABLED_DEGREES; degree++)
  for (let links: u32 = 1; links <= degree; links++)
    store<u8>(shareCodes + TABLED_DEGREES * degree + links, shareCode(f64(links) / f64(degree)));

function joinedAt(k: u32): Joined {
  return changetype<Joined>(joinedList + offsetof<Joined>() * k);
}

/** Chooses among the candidates. */
export function join(): void {
  let count: u32 = 0;
  while (candidateCount > 0 && count < MOST_MEMBERSHIPS) {
    const best = bestCandidate(count > 0);
    if (changetype<usize>(best) === 0) break;
    const joined = joinedAt(count++);
    joined.candidate = best;
    joined.density = f64(best.unexplained) / f64(best.community.opposite);
    explain(best);
  }
  joinedCount = count;
  if (count > 1 && step.choosesAuthorities) dropStrays();
  for (let k: u32 = 0; k < joinedCount; k++) joinedAt(k).detail = detailOf(joinedAt(k));
}

/** By how much its evidence, or the bound on that, is over its threshold. */
function marginOf(candidate: Candidate): f64 {
  return candidate.evidence - f64(candidate.threshold);
}

function mayJoinAgain(candidate: Candidate): bool {
  const links = candidate.unexplained;
  return links > step.leastLinks && !(f64(links) < AGAIN * f64(candidate.community.meanLinks));
}

/**
 * The first of those with the widest margin, or one at address 0. By branch and bound: the one with the highest bound
 * is weighed, and then only those that could beat it.
 */
function bestCandidate(isAgain: bool): Candidate {
  let best = changetype<Candidate>(0);
  let bestMargin: f64 = 0;
  let secondMargin: f64 = 0;
  for (let k: u32 = 0; k < candidateCount; k++) {
    const candidate = candidateAt(k);
    const margin = marginOf(candidate);
    if (margin <= secondMargin || (isAgain && !mayJoinAgain(candidate))) continue;
    secondMargin = margin > bestMargin ? bestMargin : margin;
    if (margin <= bestMargin) continue;
    best = candidate;
    bestMargin = margin;
  }
  if (bestMargin === 0) return best;
  weigh(best);
  const least = marginOf(best);
  if (least > secondMargin) return best;
  best = changetype<Candidate>(0);
  bestMargin = 0;
  for (let k: u32 = 0; k < candidateCount; k++) {
    const candidate = candidateAt(k);
    if (marginOf(candidate) < least || marginOf(candidate) <= bestMargin) continue;
    if (isAgain && !mayJoinAgain(candidate)) continue;
    weigh(candidate);
    if (marginOf(candidate) <= bestMargin) continue;
    best = candidate;
    bestMargin = marginOf(candidate);
  }
  return best;
}

function dropStrays(): void {
  let densest: f64 = 0;
  for (let k: u32 = 0; k < joinedCount; k++) if (joinedAt(k).density > densest) densest = joinedAt(k).density;
  let kept: u32 = 0;
  for (let k: u32 = 0; k < joinedCount; k++) {
    if (joinedAt(k).density < STRAY * densest) continue;
    joinedAt(kept).density = joinedAt(k).density;
    joinedAt(kept++).candidate = joinedAt(k).candidate;
  }
  joinedCount = kept;
}

function detailOf(joined: Joined): u32 {
  const candidate = joined.candidate;
  const links = candidate.unexplained;
  const degree = candidate.degree;
  const code =
    degree < TABLED_DEGREES
      ? u32(load<u8>(shareCodes + TABLED_DEGREES * degree + links))
      : shareCode(f64(links) / f64(degree));
  const isClear = joined.density >= 0.5 || (!isSlight(candidate) && outweighsRivals(candidate.evidence));
  return min(MOST_LINKS, links) | (code << SHARE_SHIFT) | (isClear ? IS_CLEAR : 0);
}

function isSlight(candidate: Candidate): bool {
  const threshold = f64(candidate.threshold);
  return (
    candidate.evidence < threshold + SURE &&
    threshold > CROWDED &&
    f64(candidate.unexplained) < SLIGHT * f64(candidate.community.meanLinks)
  );
}

/** The rivals are the candidates that are left. They are weighed only if their bounds do not settle it. */
function outweighsRivals(evidence: f64): bool {
  let sum: f64 = 0;
  for (let k: u32 = 0; k < candidateCount; k++) if (candidateAt(k).evidence > 0) sum += candidateAt(k).evidence;
  if (evidence >= CLEAR * sum) return true;
  sum = 0;
  for (let k: u32 = 0; k < candidateCount && evidence >= CLEAR * sum; k++) {
    const rival = candidateAt(k);
    if (rival.evidence > 0) weigh(rival);
    if (rival.evidence > 0) sum += rival.evidence;
  }
  return evidence >= CLEAR * sum;
}

/** Puts out the last choice as this page's. It serves any number of pages with the same tally. */
export function place(page: u32): void {
  if (joinedCount === 0) return;
  for (let k: u32 = 0; k < joinedCount; k++)
    putMembership(page, joinedAt(k).candidate.slot.community, joinedAt(k).detail);
  const own = joinedAt(0).candidate;
  if (!step.choosesAuthorities) noteRival(own.slot);
  else if (own.community.pairs !== 0) countCrossLinks(own);
}

function noteRival(own: Slot): void {
  let rival = NONE;
  let most: u32 = 1;
  for (let k: u32 = 0; k < leadingCount; k++) {
    const slot = changetype<Slot>(get(leading, k));
    if (slot.votes <= most || slot === own) continue;
    rival = slot.community;
    most = slot.votes;
  }
  if (rival !== NONE) addRival(own.community, rival, most);
}

function countCrossLinks(joined: Candidate): void {
  const own = joined.slot.community;
  const partner = joined.community.partner;
  const pairs = joined.community.pairs;
  /** Then every vote is shared. */
  const hasAll = joined.slot.votes === voters;
  let isMarked = hasAll;
  for (let at = slots + SLOT_BYTES, last = lastSlot; at <= last; at += SLOT_BYTES) {
    const slot = changetype<Slot>(at);
    const other = slot.community;
    if ((pairs & pairBit(other)) === 0 || (partner !== other && communityAt(other).partner !== own)) continue;
    if (!isMarked) {
      clearMarks(voters);
      markVoters(joined.slot);
      isMarked = true;
    }
    addCrossLinks(partner === other ? 2 * own : 2 * other + 1, slot.votes, hasAll ? slot.votes : countMarked(slot));
  }
}
