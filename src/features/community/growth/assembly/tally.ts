// One page's links, counted by the community at their far end, and the evidence that they give for each.
//
// A link gives a vote for each membership of its far end, and a vote is a copy of that membership's record. Each
// community that the votes reach has a slot, from 1, which takes the community's place in them. Most slots have a
// single vote, and so cannot be joined. The others are the candidates, and only their votes are weighed.
import { allocate, get, newList, set } from '../../../../core/assembly/stack';
import { floatOf, IS_FIRST, MOST_LINKS, SHARE_SHIFT, step } from './step';

/** What is known of a candidate. */
@unmanaged
export class Candidate {
  /** The share of the page's other links, the weight of a far end's share, and the product of the votes' terms. */
  rest: f64;
  weight: f64;
  product: f64;
  evidence: f64;
  /** The votes that are not explained. */
  unexplained: u32;
  /** If so, the page's own link is taken from each far end's share, so that no member vouches for itself. */
  wasMember: u32;
}

const CANDIDATE_BYTES: usize = offsetof<Candidate>();
const VOTE_BYTES: usize = 8;
/** The slot of a vote that repeats a site. */
const REPEAT: u32 = 0;
/** Beside IS_FIRST: the vote's link is explained. */
const IS_EXPLAINED: u32 = 1 << 26;

const TABLED_LOGS: u32 = 1024;
const logs = memory.data(8 * TABLED_LOGS, 8);
for (let n: u32 = 1; n < TABLED_LOGS; n++) store<f64>(logs + 8 * n, Math.log(f64(n)));

/**
 * With many communities, `step.slotOf` is too large for the processor's cache. A page with few votes then finds its
 * slots in this hash table, which it leaves so empty that a probe seldom goes on.
 */
const HASH_BITS: u32 = 14;
const MOST_HASHED_VOTES: u32 = 1 << (HASH_BITS - 3);
const MOST_CACHED_COMMUNITIES: u32 = 1 << 17;
/** Probes run on past the last place, and so need not wrap round. */
const hashedSlots = memory.data(4 * ((1 << HASH_BITS) + MOST_HASHED_VOTES), 4);
let isHashed = false;
/** By slot: its address in `step.slotOf`, or in the hash table. */
let places: usize = 0;

/** The last slot. */
export let slots: u32 = 0;
/** By slot: its community, and its votes, which are its links less those that repeat a site. */
export let communities: usize = 0;
export let votes: usize = 0;
/** By slot: the site of its last vote; and later, after `countShared`, its shared votes. */
export let shared: usize = 0;
let repeats: usize = 0;
let states: usize = 0;
/** The slots with enough unexplained votes, in ascending order. */
export let candidates: usize = 0;
export let candidateCount: u32 = 0;
/** The addresses of the candidates' unexplained votes. */
let live: usize = 0;
let liveCount: u32 = 0;
/** The page's votes, its links, and those of them that vote and are not explained. */
let from: usize = 0;
let to: usize = 0;
let degree: u32 = 0;
let openLinks: u32 = 0;

/** Makes room for pages with up to so many votes. */
export function reserveTally(mostVotes: u32): void {
  const most = min(mostVotes, step.communities) + 1;
  communities = newList(most);
  votes = newList(most);
  shared = newList(most);
  repeats = newList(most);
  places = newList(most);
  candidates = newList(most);
  states = allocate(CANDIDATE_BYTES * u64(most));
  live = newList(mostVotes + 1);
}

export function stateOf(slot: u32): Candidate {
  return changetype<Candidate>(states + CANDIDATE_BYTES * slot);
}

/** Tallies the votes `[start, end)` of `voters` out of `links` links. `sites` has each voter's site, if sites count. */
export function count(start: usize, end: usize, voters: u32, links: u32, sites: usize): void {
  from = start;
  to = end;
  degree = links;
  openLinks = voters;
  isHashed = step.communities > MOST_CACHED_COMMUNITIES && end - start <= VOTE_BYTES * MOST_HASHED_VOTES;
  giveSlots();
  if (step.countsSites) dropRepeats(sites);
  findCandidates();
  if (candidateCount > 0) findLiveVotes();
}

/** Call it before the next page. */
export function forget(): void {
  for (let at = places + 4, end = at + 4 * slots; at < end; at += 4) store<u32>(load<u32>(at), 0);
}

/** The address in the hash table that has a community's slot, or would have. */
function placeOf(community: u32, communityOf: usize): usize {
  let place = hashedSlots + 4 * ((community * 0x9e3779b1) >> (32 - HASH_BITS));
  while (u32(load<u32>(place) !== 0) & u32(get(communityOf, load<u32>(place)) !== community)) place += 4;
  return place;
}

/** 0 if no vote reaches it. */
function slotOfCommunity(community: u32): u32 {
  return isHashed ? load<u32>(placeOf(community, communities)) : get(step.slotOf, community);
}

export function noteMembership(community: u32): void {
  stateOf(slotOfCommunity(community)).wasMember = 1;
}

/** The page's links, less those that repeat a site of this slot's. */
export function degreeFor(slot: u32): u32 {
  return step.countsSites ? degree - get(repeats, slot) : degree;
}

/** Branch-free: whether a community is new cannot be predicted. */
function giveSlots(): void {
  const slotOf = step.slotOf;
  const communityOf = communities;
  const votesOf = votes;
  const placeOfSlot = places;
  const hashes = isHashed;
  let last: u32 = 0;
  set(votesOf, REPEAT, 0);
  for (let vote = from, end = to; vote < end; vote += VOTE_BYTES) {
    const community = load<u32>(vote);
    const place = hashes ? inline.always(placeOf(community, communityOf)) : slotOf + 4 * community;
    const known = load<u32>(place);
    const ifNew = u32(i32(known - 1) >> 31);
    last -= ifNew;
    const slot = known | (last & ifNew);
    store<u32>(place, slot);
    store<u32>(vote, slot);
    set(placeOfSlot, slot, u32(place));
    set(communityOf, slot, community);
    set(votesOf, slot, get(votesOf, known) + 1);
  }
  slots = last;
}

/** Pages are numbered by name, so those of a host are neighbours in a row. */
function dropRepeats(sites: usize): void {
  for (let slot: u32 = 1; slot <= slots; slot++) {
    set(shared, slot, u32(-1));
    set(repeats, slot, 0);
  }
  for (let vote = from, site = sites - 4; vote < to; vote += VOTE_BYTES) {
    site += 4 * u32((load<u32>(vote, 4) & IS_FIRST) !== 0);
    const slot = load<u32>(vote);
    if (get(shared, slot) === load<u32>(site)) {
      store<u32>(vote, REPEAT);
      set(repeats, slot, get(repeats, slot) + 1);
      set(votes, slot, get(votes, slot) - 1);
    }
    set(shared, slot, load<u32>(site));
  }
}

function findCandidates(): void {
  const least = step.leastLinks;
  const list = candidates;
  const votesOf = votes;
  let found: u32 = 0;
  for (let slot: u32 = 1, last = slots; slot <= last; slot++) {
    set(list, found, slot);
    found += u32(get(votesOf, slot) >= least);
  }
  for (let k: u32 = 0; k < found; k++) {
    const state = stateOf(get(list, k));
    state.unexplained = get(votesOf, get(list, k));
    state.wasMember = 0;
  }
  candidateCount = found;
}

function findLiveVotes(): void {
  const least = step.leastLinks;
  const list = live;
  const votesOf = votes;
  let found: u32 = 0;
  for (let vote = from, end = to; vote < end; vote += VOTE_BYTES) {
    set(list, found, u32(vote));
    found += u32(get(votesOf, load<u32>(vote)) >= least);
  }
  liveCount = found;
}

function logOf(n: u32): f64 {
  return n < TABLED_LOGS ? load<f64>(logs + 8 * n) : Math.log(f64(n));
}

/**
 * Gives each candidate the log-likelihood ratio, in nats, of "a share s of the page's links is drawn from this
 * community" against "all are drawn by degree": the sum over its links of ln(1 - s + s * lift * share(far end)),
 * where a far end that is no member, or whose link is explained, has the share 0.
 */
export function weigh(): void {
  for (let k: u32 = 0; k < candidateCount; k++) {
    const slot = get(candidates, k);
    const state = stateOf(slot);
    const links = degreeFor(slot);
    const others = links - state.unexplained;
    state.rest = f64(others) / f64(links);
    state.weight = (1 - state.rest) * floatOf(step.lifts, get(communities, slot));
    state.product = 1;
    state.evidence = others > 0 ? f64(others) * (logOf(others) - logOf(links)) : 0;
  }
  multiply();
  for (let k: u32 = 0; k < candidateCount; k++) {
    const state = stateOf(get(candidates, k));
    state.evidence += Math.log(state.product);
  }
}

/** One logarithm serves many votes. */
function multiply(): void {
  const shareOfCode = step.shareOfCode;
  const first = states;
  for (let start = live, at = start + 4 * liveCount; at > start; at -= 4) {
    const vote = load<u32>(at - 4);
    const state = changetype<Candidate>(first + CANDIDATE_BYTES * load<u32>(vote));
    const detail = load<u32>(vote, 4);
    let theirs = load<f64>(shareOfCode + 8 * ((detail >> SHARE_SHIFT) & 0xff));
    const links = i32(detail & MOST_LINKS);
    if (state.wasMember & u32(links > 1)) theirs *= f64(links - 1) / (f64(links) - theirs);
    const product = state.product * (state.rest + state.weight * theirs);
    state.product = product;
    if (product < 1e200 && product > 1e-200) continue;
    state.evidence += Math.log(product);
    state.product = 1;
  }
}

/** The links that reach this candidate give no more evidence, for it or for any other. */
export function explain(slot: u32): void {
  const least = step.leastLinks;
  openLinks -= stateOf(slot).unexplained;
  if (candidateCount === 1 || openLinks < least) {
    candidateCount = 0;
    return;
  }
  for (let k: u32 = 0; k < liveCount; k++) if (load<u32>(get(live, k)) === slot) explainLinkOf(get(live, k));
  let kept: u32 = 0;
  for (let k: u32 = 0; k < candidateCount; k++) {
    const other = get(candidates, k);
    set(candidates, kept, other);
    kept += u32(stateOf(other).unexplained >= least);
  }
  candidateCount = kept;
  if (kept === 0) return;
  kept = 0;
  for (let k: u32 = 0; k < liveCount; k++) {
    const vote = get(live, k);
    set(live, kept, vote);
    kept += u32((load<u32>(vote, 4) & IS_EXPLAINED) === 0) & u32(stateOf(load<u32>(vote)).unexplained >= least);
  }
  liveCount = kept;
}

/** The states of slots that are no candidates are changed too, and never read. */
function explainLinkOf(known: usize): void {
  let vote = known;
  while ((load<u32>(vote, 4) & IS_FIRST) === 0) vote -= VOTE_BYTES;
  do {
    stateOf(load<u32>(vote)).unexplained--;
    store<u32>(vote, load<u32>(vote, 4) | IS_EXPLAINED, 4);
    vote += VOTE_BYTES;
  } while (vote < to && (load<u32>(vote, 4) & IS_FIRST) === 0);
}

/** Fills `shared`: each slot's votes whose far end votes for `community` too. */
export function countShared(community: u32): void {
  const own = slotOfCommunity(community);
  for (let slot: u32 = 0; slot <= slots; slot++) set(shared, slot, 0);
  for (let first = from, end = first; first < to; first = end) {
    let isOwn: u32 = 0;
    do {
      isOwn |= u32(load<u32>(end) === own);
      end += VOTE_BYTES;
    } while (end < to && (load<u32>(end, 4) & IS_FIRST) === 0);
    for (let vote = first; vote < end; vote += VOTE_BYTES)
      set(shared, load<u32>(vote), get(shared, load<u32>(vote)) + isOwn);
  }
}
