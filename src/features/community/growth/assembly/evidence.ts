// The candidates of a page whose votes are tallied, which are the slots with enough votes, and the evidence for each.
//
// The evidence is the log-likelihood ratio, in nats, of "a share s of the page's links is drawn from this community"
// against "all are drawn by degree": the sum over its links of ln(1 - s + s * lift * share(far end)), where a far end
// that is no member, or whose link is explained, has the share 0. Until a candidate is weighed it has an upper bound
// instead, which takes every other share as 1, and so needs only the number of votes.
// biome-ignore-all lint/style/useImportType: AssemblyScript has no type imports
import { allocate, get, newList, set } from '../../../../core/assembly/stack';
import { MOST_LINKS, SHARE_SHIFT } from './records';
import { Community, communityAt, communityCount, step } from './step';
import {
  clearMarks,
  countMarked,
  dropRepeats,
  lastSlot,
  marks,
  markVoters,
  SLOT_BYTES,
  Slot,
  slots,
  toLinks,
} from './tally';

@unmanaged
export class Candidate {
  evidence: f64;
  /** The share of the page's other links, the weight of a far end's share, and the evidence of those other links. */
  rest: f64;
  weight: f64;
  against: f64;
  slot: Slot;
  community: Community;
  /** The page's links, less those that repeat a site of this slot's. */
  degree: u32;
  /** The votes that are not explained. */
  unexplained: u32;
  isWeighed: u32;
  threshold: f32;
}

const CANDIDATE_BYTES: u32 = offsetof<Candidate>();

const TABLED_LOGS: u32 = 1024;
const logs = memory.data(8 * TABLED_LOGS, 8);
for (let n: u32 = 1; n < TABLED_LOGS; n++) store<f64>(logs + 8 * n, Math.log(f64(n)));

/** The addresses of the slots that had enough votes before any was dropped or explained, in order. */
export let leading: usize = 0;
export let leadingCount: u32 = 0;
/** The addresses of the candidates that have enough unexplained votes, in order of slot. */
let candidates: usize = 0;
export let candidateCount: u32 = 0;
let states: usize = 0;
/** The page's voters, and those of them that are not explained. Explained ones are marked. */
export let voters: u32 = 0;
let openLinks: u32 = 0;

/** Makes room for pages with up to so many votes. */
export function reserveCandidates(mostVotes: u32): void {
  const most = min(mostVotes / step.leastLinks, communityCount) + 1;
  leading = newList(most);
  candidates = newList(most);
  states = allocate(CANDIDATE_BYTES * u64(most));
}

export function candidateAt(k: u32): Candidate {
  return changetype<Candidate>(get(candidates, k));
}

/** The tally is of `voterCount` out of `links` links. `sites` has each voter's site, if sites count. */
export function findCandidates(voterCount: u32, links: u32, sites: usize): void {
  const least = step.leastLinks;
  const list = leading;
  let found: u32 = 0;
  for (let slot = slots + SLOT_BYTES, last = lastSlot; slot <= last; slot += SLOT_BYTES) {
    set(list, found, u32(slot));
    found += u32(changetype<Slot>(slot).votes >= least);
  }
  leadingCount = found;
  voters = openLinks = voterCount;
  let kept: u32 = 0;
  for (let k: u32 = 0; k < found; k++) {
    const slot = changetype<Slot>(get(list, k));
    const repeats = step.countsSites ? dropRepeats(slot, sites) : 0;
    const votes = slot.votes;
    if (votes < least) continue;
    const candidate = changetype<Candidate>(states + CANDIDATE_BYTES * kept);
    set(candidates, kept++, changetype<u32>(candidate));
    slot.wasMember = 0;
    candidate.slot = slot;
    candidate.community = communityAt(slot.community);
    candidate.threshold = candidate.community.threshold;
    candidate.degree = links - repeats;
    inline.always(bound(candidate, votes));
  }
  candidateCount = kept;
}

function logOf(n: u32): f64 {
  return n < TABLED_LOGS ? load<f64>(logs + 8 * n) : Math.log(f64(n));
}

/** Over ln(x) by 0.0006 to 0.07. A float's bits, read as an integer, are at most 0.0861 under its binary logarithm. */
function overLog(x: f64): f64 {
  return f64(reinterpret<i64>(x)) * (Math.LN2 / 4503599627370496.0) + Math.LN2 * (0.087 - 1023);
}

function bound(candidate: Candidate, unexplained: u32): void {
  const links = candidate.degree;
  const others = links - unexplained;
  const rest = f64(others) / f64(links);
  const weight = (1 - rest) * f64(candidate.community.lift);
  const against = f64(others) * (inline.always(logOf(others)) - inline.always(logOf(links)));
  candidate.unexplained = unexplained;
  candidate.rest = rest;
  candidate.weight = weight;
  candidate.against = against;
  candidate.evidence = against + f64(unexplained) * inline.always(overLog(rest + weight));
  candidate.isWeighed = 0;
}

/** Replaces the bound by the evidence. One logarithm serves many votes. */
export function weigh(candidate: Candidate): void {
  if (candidate.isWeighed) return;
  const shareOfCode = step.shareOfCode;
  const distance = toLinks;
  const slot = candidate.slot;
  const isPartial = candidate.unexplained !== slot.votes;
  const wasMember = slot.wasMember;
  const rest = candidate.rest;
  const weight = candidate.weight;
  let evidence = candidate.against;
  let vote = slot.last;
  let isFull = false;
  do {
    let product: f64 = 1;
    for (isFull = false; vote !== 0 && !isFull; vote = load<u32>(vote + distance)) {
      if (isPartial && load<u8>(marks + load<u32>(vote + distance, 4)) !== 0) continue;
      const detail = load<u32>(vote, 4);
      let theirs = load<f64>(shareOfCode + 8 * ((detail >> SHARE_SHIFT) & 0xff));
      const links = i32(detail & MOST_LINKS);
      if (wasMember && links > 1) theirs *= f64(links - 1) / (f64(links) - theirs);
      product *= rest + weight * theirs;
      isFull = product >= 1e200 || product <= 1e-200;
    }
    evidence += Math.log(product);
  } while (vote !== 0);
  candidate.evidence = evidence;
  candidate.isWeighed = 1;
}

/** The links that reach this candidate give no more evidence, for it or for any other. */
export function explain(joined: Candidate): void {
  const least = step.leastLinks;
  const isFirst = openLinks === voters;
  openLinks -= joined.unexplained;
  if (candidateCount === 1 || openLinks < least) {
    candidateCount = 0;
    return;
  }
  if (isFirst) clearMarks(voters);
  markVoters(joined.slot);
  let kept: u32 = 0;
  for (let k: u32 = 0; k < candidateCount; k++) {
    const other = candidateAt(k);
    if (other === joined) continue;
    const slot = other.slot;
    const unexplained = slot.votes - inline.always(countMarked(slot));
    if (unexplained < least) continue;
    if (unexplained !== other.unexplained) bound(other, unexplained);
    set(candidates, kept++, changetype<u32>(other));
  }
  candidateCount = kept;
}
