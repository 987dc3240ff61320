// Finds affiliates. A page that is in no topical community is an affiliate of community c if
//   score = links(page, members of c) / links(page) > 1/2,
// counting its endorsements in both directions. Of several such communities, that with most links wins, then the best.
// A page whose only link is with a member of several communities has no clear tie, and stays out.
import { get, newList, set } from '../../../core/assembly/stack';
import * as batch from './batch';
import { CHOSEN_BYTES, Chosen, MOST_VOTERS, strideFor } from './batch';
import { hasCommunity } from './host';
import {
  countMembers,
  findMemberships,
  listCommunities,
  MEMBER_BYTES,
  Member,
  MOST_SIDES,
  members,
  openMembers,
  unpack,
} from './members';
import * as votes from './votes';

const MOST_VOTES = 2 * MOST_VOTERS * MOST_SIDES;

let ballots: usize = 0;

export function openAffiliates(): void {
  votes.openVotes(MOST_VOTES);
  openMembers(2 * MOST_VOTERS);
  ballots = newList(MOST_VOTES + MOST_SIDES);
}

/** The batch's words are memberships. It writes the entries of affiliates only. */
export function findAffiliates(communities: usize, scores: usize, fullScore: f64): void {
  batch.choose(true, true);
  findMemberships(batch.neighbours, batch.neighbourCount);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    const vote = batch.isCountedInFull(one) ? electByAll(one) : electBySome(one);
    const degree = one.aDegree + one.bDegree;
    if (votes.sumOf(vote) <= degree / 2) continue;
    const place = one.page - batch.rangeFrom;
    set(communities, place, votes.labelOf(vote));
    store<u8>(scores + place, u8(Math.floor((fullScore * votes.sumOf(vote)) / degree + 0.5)));
  }
}

/** As `votes.winner`, with the links to that community as the sum; or less, if they are no majority. */
function electByAll(one: Chosen): u64 {
  const degree = one.aDegree + one.bDegree;
  if (countMembers(one.start, one.end) <= degree / 2) return 0;
  const end = unpack(one.start, one.end, members);
  const ballotsEnd = listCommunities(members, end, ballots);
  votes.resetVotes(u32(ballotsEnd - ballots) >> 2);
  votes.addVotes(ballots, ballotsEnd, 1);
  if (degree === 1 && votes.size > 1) return 0;
  const vote = votes.winner();
  const best = votes.labelOf(vote);
  let unsure: u32 = 0;
  for (let at = members; at < end; at += MEMBER_BYTES) unsure += mayHaveUnvoted(Member.at(at), best);
  if (unsure === 0 || votes.sumOf(vote) + unsure <= degree / 2) return vote;
  let more: u64 = 0;
  for (let at = members; at < end; at += MEMBER_BYTES) {
    const member = Member.at(at);
    if (mayHaveUnvoted(member, best)) more += u64(hasCommunity(member.membership, best));
  }
  return vote + (more << 32);
}

/** 1 if the community may be among those that the member has no vote for. */
function mayHaveUnvoted(member: Member, community: u32): u32 {
  return u32(member.sides > MOST_SIDES) & u32(member.fourth >> 1 < community);
}

/** The same for a page with a long row. It uses up the page's rows. */
function electBySome(one: Chosen): u64 {
  const a = membershipsIn(batch.aTargets + 4 * get(batch.aOffsets, one.page), one.aDegree);
  const b = membershipsIn(batch.bTargets + 4 * get(batch.bOffsets, one.page), one.bDegree);
  const withMembers = countMembers(a, a + 4 * one.aDegree) + countMembers(b, b + 4 * one.bDegree);
  if (withMembers <= (one.aDegree + one.bDegree) / 2) return 0;
  votes.resetVotes(MOST_VOTES);
  vote(one.start, one.middle, strideFor(one.aDegree));
  vote(one.middle, one.end, strideFor(one.bDegree));
  if (votes.size === 0) return 0;
  const best = votes.labelOf(votes.winner());
  return (u64(linksTo(best, a, one.aDegree) + linksTo(best, b, one.bDegree)) << 32) | u64(~best);
}

function membershipsIn(row: usize, degree: u32): usize {
  findMemberships(row, degree);
  return row;
}

function vote(start: usize, end: usize, weight: u32): void {
  votes.addVotes(ballots, listCommunities(members, unpack(start, end, members), ballots), weight);
}

function linksTo(community: u32, memberships: usize, length: u32): u32 {
  let count: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const membership = get(memberships, k);
    count += u32(i32(membership) < -1 ? hasCommunity(membership, community) : membership >> 1 === community);
  }
  return count;
}
